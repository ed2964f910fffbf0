#!/usr/bin/env bash
# The shared library's name and symbols are released: they may grow, and never shrink.
# shellcheck source=tests/install/scratch.sh
source "$(dirname "${BASH_SOURCE[0]}")/scratch.sh"

library=$PREFIX/$LIBDIR/libepdemu.so
export LC_ALL=C

[[ $(readelf -d "$library") == *'soname: [libepdemu.so.1]'* ]] || fail "its name has changed"

# AddressSanitizer adds symbols of its own.
nm -D --defined-only "$library" | awk '$2 != "A" && $3 !~ /asan/ { sub(/@.*/, "", $3); print $3 }' |
    sort >exported
diff "$SOURCE_DIR/tests/install/exports.txt" exported || fail "the exports are not the list's"
grep '^EPDEMU_API' "$PREFIX/include/epdemu.h" | grep -oE 'epdemu_[a-z0-9_]+\(' | tr -d '(' |
    sort | diff - exported || fail "the exports are not the header's"

# A global name in the static library could clash with one in the firmware that links to it.
if nm --defined-only --extern-only "$PREFIX/$LIBDIR/libepdemu.a" | awk 'NF == 3 { print $3 }' |
    grep -vE '^(epdemu_|__|_GLOBAL_|DW\.ref)'; then
    fail "the static library has global names that do not start with epdemu_"
fi

if nm -D --undefined-only "$library" | grep -E \
    ' (__)?(f?open(64)?|f?read|f?write|f?printf|f?puts|getenv|time|clock_gettime|rand)(_chk)?(@|$)'; then
    fail "the library does I/O, or reads something that differs between runs"
fi

if readelf -d "$PREFIX/bin/epdemu" | grep -iE 'NEEDED.*(sdl|simavr)'; then
    fail "the program loads a library that a plain run does not need"
fi
