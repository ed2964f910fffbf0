#!/usr/bin/env bash
# A tree runs every command from wherever it is moved to, and uses nothing outside itself.
# shellcheck source=tests/install/scratch.sh
source "$(dirname "${BASH_SOURCE[0]}")/scratch.sh"

# shellcheck source=tests/install/every_command.sh
source "$SOURCE_DIR/tests/install/every_command.sh"
needs avr-gcc

tree="$PWD/José's \"tools\": 1"
cp -a "$PREFIX" "$tree"
every_command "$tree"

# Through a link, the parts are beside the real program and not beside the link.
mkdir bin
ln -s "$tree/bin/epdemu" bin
PATH=$PWD/bin:$PATH epdemu run --panel ed029tc1 -- sh -c 'test -e /dev/spidev0.0'

# The checkout and the build are still there, and a program that fell back on them would succeed.
rm -r "$tree/libexec" "$tree/share"
refused() {
    local status=0
    "$tree/bin/epdemu" "$1" --panel ed029tc1 "${@:2}" || status=$?
    ((status == 2)) || fail "without its parts, '$1' ended with status $status"
}
refused run -- true
refused sketch "$SOURCE_DIR/frontends/arduino/example/Rings" --until 1s
refused avr ./*/*.elf --until 1s

if find "$PREFIX" -type f -exec readelf -d {} + 2>/dev/null | grep -E 'R(UN)?PATH'; then
    fail "an installed file looks for libraries in a fixed place"
fi
