#!/usr/bin/env bash
# Nothing changes in a locale with a decimal comma and a dotless i: not what the program writes,
# nor what the library reads inside a program that has taken up that locale.
# shellcheck source=tests/install/scratch.sh
source "$(dirname "${BASH_SOURCE[0]}")/scratch.sh"
needs localedef
[[ -f /usr/share/i18n/locales/tr_TR ]] || needs "Turkish locale"
localedef -i tr_TR -f ISO-8859-9 ./tr_TR

cp "$PREFIX/share/epdemu/panels/ed029tc1.json" panel.json
printf '%s\n' 'PANEL ED029TC1' 'TEMP 22.5' 'CLOCK 1.5MHZ' 'CMD 04' WAIT 'DELAY 0.5MIN' 'CMD 12' WAIT \
    'EXPECT FINDING RESOLUTION-MISMATCH' >script.epd
export PKG_CONFIG_PATH=$PREFIX/$LIBDIR/pkgconfig LD_LIBRARY_PATH=$PREFIX/$LIBDIR LOCPATH=$PWD
read -ra flags <<<"$(pkg-config --cflags --libs epdemu)"
cc "$SOURCE_DIR/tests/install/outside/in_locale.c" "${flags[@]}" -o in_locale

for locale in C tr_TR; do
    mkdir "from $locale"
    (
        cd "from $locale"
        run() { env LC_ALL=$locale "$@"; }
        run "$PREFIX/bin/epdemu" replay ../script.epd --panel ../panel.json --report report.json \
            --png picture.png --record recorded.epd 2>summary
        run "$PREFIX/bin/epdemu" lut ../script.epd --svg plot.svg >listing
        run ../in_locale "$(cat ../panel.json)" >"../decimal point in $locale"
    )
done
[[ $(cat "decimal point in tr_TR") == , ]] || fail "the locale was not in use"
diff -r "from C" "from tr_TR"
