#!/usr/bin/env bash
# bash's completion offers what the program takes.
# shellcheck source=tests/install/scratch.sh
source "$(dirname "${BASH_SOURCE[0]}")/scratch.sh"

# shellcheck source=frontends/package/completion.bash
source "$PREFIX/share/bash-completion/completions/epdemu"

# offers WORD...: what is offered for the last word of `epdemu WORD...`.
offers() {
    COMP_WORDS=("$PREFIX/bin/epdemu" "$@")
    COMP_CWORD=$#
    _epdemu "${COMP_WORDS[0]}" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}" || true
    echo "${COMPREPLY[*]}"
}

expect() {
    local wanted=$1 found
    shift
    found=$(offers "$@")
    [[ $found == "$wanted" ]] || fail "epdemu $*: offered '$found', not '$wanted'"
}

expect replay rep
expect --ideal-png replay --id
expect --junit test --ju
expect '' replay --ju
expect ed029tc1 replay --panel ed029t
expect badger2040 replay --panel = badger2040
expect '3wire 4wire' replay --bus ''
expect max replay --speed ''
expect warning replay --fail-on w
expect stale-old-plane replay --allow stale
expect bus-mode explain bus-
expect '' replay --png ''
expect '' run -- python3 --pa

for command in $(commands_in_help); do
    [[ " $(offers '') " == *" $command "* ]] || fail "$command is not offered"
    wanted=$("$PREFIX/bin/epdemu" "$command" --help | awk '/^  --/ { printf " %s", $1 }')
    expect "--help$wanted" "$command" --
done
