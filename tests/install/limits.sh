#!/usr/bin/env bash
# With 1 GiB of memory, input past a limit is refused by name, and the longest LUTs run to the end.
# shellcheck source=tests/install/scratch.sh
source "$(dirname "${BASH_SOURCE[0]}")/scratch.sh"

# AddressSanitizer reserves terabytes of addresses, so it has to hold the cap itself.
if [[ $(readelf -d --dyn-syms "$PREFIX/bin/epdemu") == *asan* ]]; then
    export ASAN_OPTIONS=hard_rss_limit_mb=1024:max_allocation_size_mb=1024
else
    ulimit -v 1048576
fi

# refused FILE ARGUMENT...: the run ends with status 2, and names the file and a limit.
refused() {
    local status=0
    "$PREFIX/bin/epdemu" "${@:2}" 2>errors || status=$?
    if ((status != 2)) || ! grep -q "$1.*limit" errors; then
        fail "epdemu ${*:2}: status $status: $(cat errors)"
    fi
}

repeated() {
    printf "%.0s$2" $(seq "$1")
}

for statements in 'repeat 100000001\nend' "$(repeated 33 'repeat 1\n')" \
    'repeat 100000\nrepeat 100000\nrepeat 100000\nend\nend\nend' \
    'data ff*999999999999' 'read 4000000000' 'delay 1e30h'; do
    printf 'panel ed029tc1\n%b\n' "$statements" >past.epd
    refused past.epd replay past.epd
done

head -c 17000000 /dev/zero | tr '\0' 1 >long.epd
refused long.epd replay long.epd --panel ed029tc1
# shellcheck disable=SC2016 # the words are VCD's
echo '$timescale 1 ns $end $var wire 1 ! a $end $enddefinitions $end' | cat - long.epd >long.vcd
refused long.vcd replay long.vcd --panel ed029tc1
echo "Time [s]$(printf ',C%d' {1..65})"$'\n'"0$(repeated 65 ,0)" >wide.csv
refused wide.csv replay wide.csv --panel ed029tc1

echo 'panel ed029tc1' >short.epd
truncate -s 3G huge
for option in --otp --panel --state; do
    refused huge replay short.epd "$option" ./huge
done

# longest PANEL SETTINGS GROUP GROUPS: every LUT is full of the longest group that it can hold.
longest() {
    {
        printf 'panel %s\n%b\n' "$1" "$2"
        for lut in 20 21 22 23 24; do
            echo "cmd $lut $(repeated "$4" "$3 ")"
        done
        printf 'cmd 04\nwait\ncmd 12\nwait 100000h\nexpect busy 2h..100000h\n'
    } >longest.epd
    "$PREFIX/bin/epdemu" replay longest.epd --png longest.png --quiet
}
longest ed029tc1 'cmd 00 bf\ncmd 61 80 01 28' '66 ff ff ff ff ff' 7
longest depg0750rwf86bf30 'cmd 00 ef\ncmd 61 03 20 01 e0' 'ff 7f bf 7f bf ff ff' 8
