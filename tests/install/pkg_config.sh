#!/usr/bin/env bash
# An outside program builds with pkg-config's flags for a moved tree, as C and as C++.
# shellcheck source=tests/install/scratch.sh
source "$(dirname "${BASH_SOURCE[0]}")/scratch.sh"

cp -a "$PREFIX" moved
export PKG_CONFIG_PATH=$PWD/moved/$LIBDIR/pkgconfig
source=$SOURCE_DIR/tests/install/outside/main.c
[[ $(pkg-config --modversion epdemu) == "$VERSION" ]] || fail "the version is wrong"

read -ra flags <<<"$(pkg-config --cflags --libs epdemu)"
[[ ${flags[*]} != *"$PREFIX"* ]] || fail "the flags name the old place: ${flags[*]}"
cc -std=c99 -Wall -Wextra -pedantic -Werror "$source" "${flags[@]}" -o from_c
c++ -std=c++11 -Wall -Wextra -pedantic -Werror -x c++ "$source" "${flags[@]}" -o from_cxx
LD_LIBRARY_PATH=moved/$LIBDIR ./from_c
LD_LIBRARY_PATH=moved/$LIBDIR ./from_cxx

rm "moved/$LIBDIR"/libepdemu.so*
read -ra flags <<<"$(pkg-config --static --cflags --libs epdemu)"
cc "$source" "${flags[@]}" -o from_static
./from_static
