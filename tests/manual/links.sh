#!/usr/bin/env bash
# usage: links.sh CHECKOUT
# Fails if a link in the manual leads to no file or heading, or if nothing links to a page or a
# picture. Links to other sites are not followed.
set -euo pipefail
cd "$1"
shopt -s nullglob
status=0

prose() {
    awk '/^ *```/ { fenced = !fenced; next } !fenced' "$1"
}

# The names that GitHub gives to a page's headings.
anchors() {
    prose "$1" | sed -n 's/^##* *//p' | tr '[:upper:]' '[:lower:]' | tr -cd '[:alnum:] _\n-' |
        tr ' ' -
}

links() {
    # shellcheck disable=SC2016 # the backquotes are Markdown's
    prose "$1" | sed 's/`[^`]*`//g' | grep -oE '\]\([^) ]+|(src|href)="[^"]+' |
        sed -E 's/^(\]\(|[a-z]+=")//' | grep -vE '^[a-z]+:' || true
}

declare -A linked
for page in README.md docs/*.md; do
    for link in $(links "$page"); do
        target=$(realpath -m --relative-to=. "$(dirname "$page")/${link%%#*}")
        [[ $link == \#* ]] && target=$page
        [[ $target == "$page" ]] || linked[$target]=1
        if [[ ! -e $target || $target == ../* ]]; then
            echo "$page: $link is not in the project"
            status=1
        elif [[ $link == *#* ]] && ! grep -qxF -- "${link#*#}" <<<"$(anchors "$target")"; then
            echo "$page: $target has no heading #${link#*#}"
            status=1
        fi
    done
done
for file in docs/*.md docs/images/*.{png,gif,svg}; do
    if [[ -z ${linked[$file]:-} ]]; then
        echo "nothing links to $file"
        status=1
    fi
done
exit "$status"
