#!/usr/bin/env bash
# Real programs give glibc's output on every drop-in library, and `programs --quick` is quick.
# SHORT=1 leaves out the full-size inputs, which take a few minutes.
set -euo pipefail
# shellcheck source=benchmarks/common.bash
source benchmarks/common.bash

every=()
for library in "$BUILT"/lib/heapmark/lib*.so; do
    name=${library##*/lib}
    every+=(-a "${name%.so}")
done
pairs=$((${#every[@]} * $(heapmark programs --list | wc -l) / 2))

# compare OPTION... runs every program on every library, and lists the rows that are not ok.
compare() {
    heapmark programs --untimed -o same.csv "${every[@]}" "$@" >/dev/null || (($? == 1))
    query same.csv "select program || ' on ' || allocator || ': ' || detail from r where status != 'ok'"
}

rows() {
    query same.csv "select count(*) from r where allocator != 'glibc' and $1"
}

compare --quick --timeout 120
report "small inputs: programs times libraries with glibc's output" "$(rows "status = 'ok'")" "x == $pairs"

if [[ -z ${SHORT:-} ]]; then
    compare
    report "full inputs: the same, or too slow to tell" "$(rows "status in ('ok', 'timeout')")" "x == $pairs"
    report "full inputs: timeouts of tlsf and hybrid" \
        "$(rows "status = 'timeout' and allocator in ('tlsf', 'hybrid')")" 'x == 0'
fi

report "programs --quick on the default allocators, seconds" \
    "$(seconds heapmark programs --quick -o quick.csv)" 'x <= 25'
report "programs --quick: rows that did not finish" \
    "$(query quick.csv "select count(*) from r where status != 'ok'")" 'x == 0'
finish
