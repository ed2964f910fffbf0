# Completion of epdemu for bash. Commands, options, panels and rules come from the program itself.
# shellcheck shell=bash

_epdemu_offer() {
    mapfile -t COMPREPLY < <(compgen -W "$1" -- "$word")
}

_epdemu_panels() {
    "$program" panels | sed -n '/^[^ ]/{s/ .*//p;d;}; s/^ *also //; s/,//gp; t; p'
}

_epdemu_rules() {
    "$program" explain | sed -n 's/^[a-z][a-z]*  *\([a-z-]*\) .*/\1/p'
}

# An empty reply leaves bash to complete a file's name.
_epdemu() {
    local program=${1/#\~/$HOME} word=$2 before=$3 command=${COMP_WORDS[1]} help value
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        _epdemu_offer "--help --version
            $("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')"
        return
    fi
    # What follows "--" is the firmware's command line.
    if [[ " ${COMP_WORDS[*]:0:COMP_CWORD} " == *" -- "* ]]; then
        [[ $before == -- && $word != */* ]] && mapfile -t COMPREPLY < <(compgen -c -- "$word")
        return
    fi

    # bash splits --option=value at the sign.
    [[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD - 2]}
    help=$("$program" "$command" --help 2>/dev/null) || return
    value=$(awk -v option="$before" 'index($0, "  " option " " $2) == 1 && /^  --/ { print $2 }' \
        <<<"$help")
    if [[ $before == --panel ]]; then
        _epdemu_offer "$(_epdemu_panels)"
    elif [[ $value == RULE || ($command == explain && $word != -*) ]]; then
        _epdemu_offer "$(_epdemu_rules)"
    elif [[ $value == LEVEL ]]; then
        _epdemu_offer "error warning never"
    elif [[ $value == *\|* ]]; then
        _epdemu_offer "$(tr '|' '\n' <<<"$value" | grep '[[:lower:]]')"
    elif [[ -z $value && $word == -* ]]; then
        _epdemu_offer "--help $(sed -n 's/^  \(--[a-z-]*\).*/\1/p' <<<"$help")"
    fi
}

complete -o default -F _epdemu epdemu
