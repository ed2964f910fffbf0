#!/usr/bin/env bash
# usage: campaign.sh BUILD-FOLDER JOBS [-t SECONDS] [TARGET...]
# Runs libFuzzer on each target, and prints a line for each. What it learns stays in the build
# folder for the next campaign, and so does any input that fails.
set -uo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
programs=$(cd "$1" && pwd)/tests/fuzz
jobs=$2
shift 2
seconds=600
if [[ ${1:-} == -t ]]; then
    seconds=${2:?-t takes a number of seconds}
    shift 2
fi
export here programs seconds

fuzz_one() {
    local name=$1 work=$programs/$1 options=() status=0 times runs
    mkdir -p "$work/corpus"
    [[ -f $here/$name.dict ]] && options+=("-dict=$here/$name.dict")
    [[ -d $here/cases/$name ]] && options+=("$here/cases/$name")
    TIMEFORMAT='%0R s, %0U s of CPU'
    times=$({ time UBSAN_OPTIONS=print_stacktrace=1 "$programs/fuzz_$name" "$work/corpus" \
        "${options[@]}" -max_total_time="$seconds" -timeout=60 -malloc_limit_mb=1024 \
        -print_final_stats=1 -artifact_prefix="$work/" >"$work/log" 2>&1; } 2>&1) || status=1
    runs=$(sed -n 's/^stat::number_of_executed_units: *//p' "$work/log")
    if ((status == 0)); then
        echo "$name: no fault in $runs inputs ($times)"
    else
        echo "$name: FAILED after ${runs:-0} inputs ($times); see $work/log"
        grep -E '^SUMMARY|Test unit written' "$work/log"
    fi
    return "$status"
}
export -f fuzz_one

names=("$@")
if ((${#names[@]} == 0)); then
    for source in "$here"/*.c; do
        names+=("$(basename "$source" .c)")
    done
fi
for name in "${names[@]}"; do
    if [[ ! -x $programs/fuzz_$name ]]; then
        echo "there is no fuzz target '$name': each is a tests/fuzz/NAME.c" >&2
        exit 2
    fi
done
# shellcheck disable=SC2016 # the inner shell expands it
printf '%s\n' "${names[@]}" | xargs -n 1 -P "$jobs" bash -c 'fuzz_one "$1"' - || exit 1
