#!/usr/bin/env bash
# The Debian package holds what an installation does, names its needs, and runs unpacked.
# shellcheck source=tests/install/scratch.sh
source "$(dirname "${BASH_SOURCE[0]}")/scratch.sh"

# shellcheck source=tests/install/every_command.sh
source "$SOURCE_DIR/tests/install/every_command.sh"
needs dpkg-deb dpkg-shlibdeps avr-gcc

cpack --config "$BUILD_DIR/CPackConfig.cmake" -B .
deb=epdemu_${VERSION}_$(dpkg --print-architecture).deb
depends=$(dpkg-deb --field "$deb" Depends)
for package in libc6 libcjson libpng libsdl2 libsimavr fonts-; do
    [[ $depends == *"$package"* ]] || fail "it does not depend on $package: $depends"
done
if dpkg-deb --contents "$deb" | grep -vE '^(l.{9}|[-d]rw.r-.r-.) root/root'; then
    fail "those files have the wrong owner or mode"
fi

dpkg-deb --extract "$deb" unpacked
diff <(cd "$PREFIX" && find . | sort) <(cd unpacked/usr && find . | sort)
every_command "$PWD/unpacked/usr"
