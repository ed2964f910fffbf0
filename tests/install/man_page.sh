#!/usr/bin/env bash
# The man page sets without a warning, and holds every word of every command's help.
# shellcheck source=tests/install/scratch.sh
source "$(dirname "${BASH_SOURCE[0]}")/scratch.sh"

needs groff
export LC_ALL=C
groff -man -Tascii -ww -P-cbou "$PREFIX/share/man/man1/epdemu.1" >page 2>warnings
[[ ! -s warnings ]] || fail "$(cat warnings)"

words() {
    tr -s ' \n' '\n' | grep . | sort -u
}

words <page >page_words
grep -qx -- "$VERSION" page_words || fail "the page does not give the version"
for command in $(commands_in_help); do
    grep -q "^ *epdemu $command " page || fail "the page has no section for $command"
    missing=$("$PREFIX/bin/epdemu" "$command" --help | sed -E 's/^(Usage|Options|Examples)://' |
        words | comm -23 - page_words)
    [[ -z $missing ]] || fail "from the help of $command, the page lacks: $missing"
done
