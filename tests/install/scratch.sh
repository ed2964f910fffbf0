# shellcheck shell=bash
# The start of a test that uses an installed epdemu: it moves into an empty folder, which is also
# its home. CTest gives SOURCE_DIR, BUILD_DIR, PREFIX (the installed tree) and LIBDIR (within it).
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export HOME=$scratch
unset DISPLAY WAYLAND_DISPLAY XDG_CACHE_HOME DESTDIR

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# needs PROGRAM...: reports the test as skipped on a machine without them.
needs() {
    local program
    for program; do
        command -v "$program" >/dev/null || {
            echo "skipped: there is no $program"
            exit 77
        }
    done
}

copy_checkout() {
    mkdir "$1"
    tar -C "$SOURCE_DIR" --exclude=./build --exclude=./.git --exclude='*.deb' --exclude-caches-all \
        --exclude-tag-all=CMakeCache.txt -cf - . | tar -C "$1" -xf -
}

commands_in_help() {
    "$PREFIX/bin/epdemu" --help | awk '/^$/ { listed = 0 } listed { print $1 } /^Commands:/ { listed = 1 }'
}
