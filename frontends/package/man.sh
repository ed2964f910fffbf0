#!/bin/sh
# usage: man.sh PROGRAM PAGE
# Makes the man page from the program's --help and each command's.
set -eu
program=$1
overview=$("$program" --help)
version=$("$program" --version)
text=$(
    echo "$overview"
    for command in $(echo "$overview" | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p'); do
        "$program" "$command" --help
    done
)
printf '%s\n' "$text" | awk -v version="$version" -f "$(dirname "$0")/man.awk" >"$2"
