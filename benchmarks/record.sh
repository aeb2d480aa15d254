#!/usr/bin/env bash
# What `record` adds to programs that do little but allocate, and the memory that `convert` needs.
set -euo pipefail
# shellcheck source=benchmarks/common.bash
source benchmarks/common.bash

# overhead NAME LEAST_MILLIONS MOST_TIMES COMMAND...
overhead() {
    local name=$1 least=$2 most=$3 trace pair
    shift 3
    for trace in "$name.rep" "$name.rep.zst"; do
        for ((pair = 0; pair < ${PAIRS:-11}; pair++)); do
            rm -f "$trace"
            echo "$(seconds "$@") $(seconds heapmark record -o "$trace" -- "$@" 2>summary.txt)"
        done >times.txt
        report "record to $trace, over the bare $(cut -d ' ' -f 1 times.txt | median) s (times as long)" \
            "$(awk '{ print $2 / $1 }' times.txt | median)" "x <= $most"
    done
    report "calls recorded (millions)" "$(calculate "$(sed -n '3 { p; q }' "$name.rep") / 1e6")" "x >= $least"
    rm -f "$name.rep" "$name.rep.zst"
}

# Each step makes a table and its array, and the collector frees both: four calls.
cat >churn.lua <<'END'
local recent = {}
for i = 1, 1250000 do recent[i % 1000 + 1] = { i, i } end
END

inputs=$ROOT/workloads/programs/inputs
overhead trees 6 3 lua5.4 "$inputs/trees.lua" 9100
overhead churn 5 5 lua5.4 churn.lua
overhead two-threads 5 3 perl "$inputs/indexers.pl" 2500 2

# FORMAT CALLS: a log that keeps 1,000 blocks live, each at an address never used before.
log() {
    awk -v format="$1" -v calls="$2" 'BEGIN {
        for (i = 1; i <= calls / 2; i++) {
            if (format == "mtrace") printf "@ ./p:[0x1] + 0x%x0 0x20\n", i
            else if (format == "valgrind") printf "--1-- malloc(32) = 0x%X0\n", i
            else if (format == "android") printf "%d: malloc 0x%x0 32\n", i % 3, i
            else if (format == "logalloc") printf "1 %d malloc(32)=0x%x0\n", i % 3, i
            else if (format == "heaptrack") printf "%s+ 20 1 %x0\n", i == 1 ? "v 10400 3\n" : "", i
            else print "a", i, 32
            if (i <= 1000) continue
            if (format == "mtrace") printf "@ ./p:[0x2] - 0x%x0\n", i - 1000
            else if (format == "valgrind") printf "--1-- free(0x%X0)\n", i - 1000
            else if (format == "android") printf "1: free 0x%x0\n", i - 1000
            else if (format == "logalloc") printf "1 1 free(0x%x0)\n", i - 1000
            else if (format == "heaptrack") printf "- %x0\n", i - 1000
            else print "f", i - 1000
        }
    }'
}

# FORMAT CALLS OPTION...: in KiB
convert_memory() {
    log "$1" "$2" | /usr/bin/time -o memory.txt -f %M heapmark convert "${@:3}" - out.rep 2>summary.txt
    cat memory.txt
}

calls=${CALLS:-1000000}
for case in mtrace valgrind android logalloc heaptrack trace 'trace --classic'; do
    read -ra words <<<"$case"
    short=$(convert_memory "${words[0]}" "$calls" "${words[@]:1}")
    long=$(convert_memory "${words[0]}" $((10 * calls)) "${words[@]:1}")
    report "convert $case: memory for 10 times the calls, over $short KiB" \
        "$(calculate "$long / $short")" 'x <= 1.25'
done
finish
