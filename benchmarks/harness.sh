#!/usr/bin/env bash
# What the harness itself costs: time and memory on long traces, and its timed loop beside a bare one.
set -euo pipefail
# shellcheck source=benchmarks/common.bash
source benchmarks/common.bash

# shellcheck disable=SC2317 # called through `seconds`
quick() { heapmark run --quick -a seglist -w "$1" -o "$1.csv"; }

# The most memory that heapmark and its workers held at once, with shared pages counted once.
peak_memory() {
    heapmark run --quick -a seglist -w "$1" >/dev/null &
    local pid=$! peak=0 now files child
    while [[ -e /proc/$pid/task ]]; do
        files=("/proc/$pid/smaps_rollup")
        for child in $(pgrep -P $pid); do files+=("/proc/$child/smaps_rollup"); done
        now=$({ cat "${files[@]}" 2>/dev/null || true; } | awk '/^Pss:/ { sum += $2 } END { print sum + 0 }')
        ((now <= peak)) || peak=$now
    done
    echo $((peak * 1024))
}

churn 1000000 100000 >1m.rep
churn 10000000 100000 >10m.rep
for _ in 1 2 3; do
    echo "$(seconds quick 1m.rep) $(seconds quick 10m.rep)"
done >times.txt
report "run --quick, a million operations, 100,000 live (s)" "$(cut -d ' ' -f 1 times.txt | median)" 'x <= 2'
report "ten times the operations (times as long)" "$(awk '{ print $2 / $1 }' times.txt | median)" 'x <= 12'
report "run --quick, the recording perl-large (s)" "$(seconds quick perl-large)" 'x <= 2'
for size in 1 10; do
    beyond=$(($(peak_memory ${size}m.rep) - $(query ${size}m.rep.csv 'select peak_heap from r')))
    report "memory beyond the heap, $size million operations (MiB)" "$(calculate "$beyond / 2^20")" \
        "x <= $((size * 32000000 / 1048576 + 32))"
done

cc -O2 -DLAB -DNDEBUG -I"$ROOT/allocators" "$ROOT/benchmarks/bare_loop.c" "$ROOT/allocators/seglist.c" -o bare-lab
cc -O2 -fno-builtin -fno-plt "$ROOT/benchmarks/bare_loop.c" -o bare
churn 100000 1000 >small.rep
heapmark gen random -o generated.rep 2>/dev/null
heapmark convert --classic generated.rep random.rep 2>/dev/null

# Pairs of one heapmark round and one bare run, on one core: the median of their ratios.
against_bare() {
    local allocator=$1 trace=$2 pairs=$3 bare=(./bare) pair
    for ((pair = 0; pair < pairs; pair++)); do
        taskset -c 0 heapmark run --rounds 1 -a "$allocator" -w "$trace" -o pair.csv >/dev/null
        case $allocator in
        seglist) bare=(./bare-lab) ;;
        *malloc) bare=(env "LD_PRELOAD=$(query pair.csv 'select build from r')" ./bare) ;;
        esac
        calculate "$(query pair.csv 'select kops from r') / $(taskset -c 0 "${bare[@]}" <"$trace")"
        echo
    done | median
}

for allocator in seglist glibc jemalloc mimalloc tcmalloc; do
    for trace in random.rep:7 small.rep:7 1m.rep:15; do
        report "$allocator on ${trace%%.*}: heapmark's speed over a bare loop's" \
            "$(against_bare $allocator "${trace%:*}" "${trace#*:}")" 'x >= 0.85 && x <= 1.15'
    done
done

if [[ ${LONGEST:-yes} == yes ]]; then
    churn 100000000 100000 | zstd -q -1 >100m.rep.zst
    took=$(seconds quick 100m.rep.zst)
    report "100 million operations load and run, in $took s (millions)" \
        "$(query 100m.rep.zst.csv "select ops / 1e6 from r where status = 'ok'")" 'x == 100'
fi
finish
