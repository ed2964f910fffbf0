#!/usr/bin/env bash
# Gives includes.sh a small tree with one include at a time, allowed or not.
set -euo pipefail
check=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)/includes.sh
tree=$(mktemp -d)
trap 'rm -rf "$tree"' EXIT
cd "$tree"
mkdir -p core panels emu/include traces frontends tests
touch core/chip.h panels/glass.h emu/inner.h emu/include/epdemu.h traces/script.h frontends/cli.h

while read -r expected folder header; do
    echo "#include $header" >"$folder/new.c"
    found=allowed
    bash "$check" . || found=refused
    rm "$folder/new.c"
    if [[ $found != "$expected" ]]; then
        echo "$header in $folder/ is $found, and should be $expected"
        exit 1
    fi
done <<'END'
allowed core <string.h>
refused core <unistd.h>
refused core <cJSON.h>
refused core "glass.h"
allowed panels "chip.h"
refused panels <epdemu.h>
allowed emu "glass.h"
refused emu "script.h"
allowed traces <epdemu.h>
refused traces "../emu/inner.h"
refused traces "cli.h"
allowed frontends "script.h"
refused frontends <chip.h>
allowed tests "chip.h"
END
