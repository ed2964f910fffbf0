#!/usr/bin/env bash
# An outside project finds a moved tree, links to both libraries and registers its scripts.
# shellcheck source=tests/install/scratch.sh
source "$(dirname "${BASH_SOURCE[0]}")/scratch.sh"

cp -a "$PREFIX" "moved tree"
cp -r "$SOURCE_DIR/tests/install/outside" "my project"
cmake -G Ninja -S "my project" -B build -DCMAKE_PREFIX_PATH="$PWD/moved tree"
cmake --build build
cd build
ctest --output-on-failure | tee log
for name in with_epdemu with_static panel/power panel/more/sensor; do
    grep -q " $name \.*  *Passed" log || fail "$name did not run"
done

printf 'panel ed029tc1\nexpect pixel 0 0 black\n' >"../my project/scripts/new one.epd"
cmake --build .
ctest >log && fail "a script that was added, and fails, did not fail the run"
grep -q 'panel/new_one .*Failed' log
