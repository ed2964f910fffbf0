#!/usr/bin/env bash
# An outside project builds the library from a git URL, with no package but cJSON.
# shellcheck source=tests/install/scratch.sh
source "$(dirname "${BASH_SOURCE[0]}")/scratch.sh"

needs git
copy_checkout repository
git -C repository init -q -b main
git -C repository add -A
git -C repository -c user.name=test -c user.email=test@example.com commit -qm Test

mkdir packages
cp "$(pkg-config --variable pcfiledir libcjson)/libcjson.pc" packages
PKG_CONFIG_LIBDIR=$PWD/packages PKG_CONFIG_PATH='' cmake -G Ninja -B build \
    -S "$SOURCE_DIR/tests/install/outside" -DREPOSITORY="file://$PWD/repository" \
    -DEPDEMU_EXECUTABLE="$PREFIX/bin/epdemu"
if grep -iE '^[a-z0-9_]*(sdl|png|gif|zip|zlib|deflate|simavr)[a-z0-9_]*:' build/CMakeCache.txt |
    grep -v '^CPACK'; then
    fail "the library's build looked for a front end's packages"
fi
grep -qx 'CMAKE_BUILD_TYPE:STRING=' build/CMakeCache.txt || fail "it set the project's build type"

cmake --build build
cmake --install build --prefix installed
[[ ! -e installed ]] || fail "it added to what the project installs"
cd build
ctest --output-on-failure | tee log
grep -q '0 tests failed out of 4$' log || fail "the project's four tests, and no more, should run"
