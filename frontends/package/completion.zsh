#compdef epdemu
# Completion of epdemu for zsh. Commands, options, panels and rules come from the program itself.

local program=${(Q)~words[1]} line action
local -a commands options rules panels match mbegin mend

if ((CURRENT == 2)); then
    commands=(${(f)"$($program --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\)  */\1:/p')"})
    _describe command commands
    return
fi

rules=($($program explain | sed -n 's/^[a-z][a-z]*  *\([a-z-]*\) .*/\1/p'))
panels=($($program panels | sed -n '/^[^ ]/{s/ .*//p;d;}; s/^ *also //; s/,//gp; t; p'))
for line in ${(f)"$($program $words[2] --help 2>/dev/null)"}; do
    [[ $line =~ '^  (--[a-z-]+) ([^ ]*) +([^;:([]*)' ]] || continue
    case $match[1]:$match[2] in
    --panel:*) action="{compadd -a panels || _files}" ;;
    *:RULE) action="($rules)" ;;
    *:LEVEL) action="(error warning never)" ;;
    *:*\|*) action="(${(M)${(s:|:)match[2]}:#*[a-z]*})" ;;
    *:(FILE|PATH|DIR)) action=_files ;;
    *) action=' ' ;;
    esac
    options+=("*$match[1]${match[2]:+=}[${match[3]% }]${match[2]:+:$match[2]:$action}")
done

case $words[2] in
explain) options+=("1:rule:($rules)") ;;
run) options+=('*::program:_normal') ;;
*) options+=('*:file:_files') ;;
esac
shift words
((CURRENT--))
_arguments -S $options
