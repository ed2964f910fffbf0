#!/usr/bin/env bash
# usage: commands.sh PAGE
# Runs the page's `sh` blocks from top to bottom in a copy of the checkout, with epdemu installed.
# Any command that fails, fails the test.
# shellcheck source=tests/install/scratch.sh
source "$(dirname "${BASH_SOURCE[0]}")/../install/scratch.sh"

# Other lines become empty, so that the shell's line numbers are the page's.
awk '/^ *```/ { indent = index($0, "`"); running = !fenced && /```(sh|bash|shell) *$/
                fenced = !fenced; print ""; next }
     { print running ? substr($0, indent) : "" }' "$SOURCE_DIR/$1" >page.sh
grep -q . page.sh || exit 0

copy_checkout checkout
mkdir checkout/build standins
ln -s "$BUILD_DIR" checkout/build/release

# ./dev would run these tests again, so it only checks that it knows the command.
cat >checkout/dev <<'END'
#!/bin/sh
[ "$1" = help ] || "$SOURCE_DIR/dev" help | grep -q "^  $1 "
END

# A window waits to be closed, so such a command runs without it. The window has its own tests.
cat >standins/epdemu <<'END'
#!/usr/bin/env bash
for argument; do
    shift
    [[ $argument == --window ]] || set -- "$@" "$argument"
done
exec "$PREFIX/bin/epdemu" "$@"
END
chmod +x standins/epdemu

# The system's Python comes first, as it is the one that has the system's modules.
ln -s /usr/bin/python3 standins/python3

export PATH=$PWD/standins:$PATH CMAKE_PREFIX_PATH=$PREFIX
export PKG_CONFIG_PATH=$PREFIX/$LIBDIR/pkgconfig LD_LIBRARY_PATH=$PREFIX/$LIBDIR
cd checkout
bash -e -c "PS4='+ $1:\$LINENO: '; set -x; source ../page.sh" </dev/null
