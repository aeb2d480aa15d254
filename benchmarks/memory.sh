#!/usr/bin/env bash
# heapmark's memory figures agree, within 10% or 2 MiB, with what a program reads of itself: through
# `record` and `run`, and through `programs`. It needs jemalloc. On a very busy machine a replay
# takes so long that jemalloc's pages decay during it.
set -euo pipefail
# shellcheck source=benchmarks/common.bash
source benchmarks/common.bash

"${CC:-cc}" -O2 -pthread "$ROOT/benchmarks/resident.c" -o resident
for pattern in spike trim arenas sparse; do
    heapmark record -o $pattern.rep -- ./resident $pattern 0 2>/dev/null
done
declare -A own_of

# agree WHAT HEAPMARK'S OWN, both in bytes
agree() {
    local own slack
    own=$(calculate "$3 / 1048576")
    slack=$(calculate "($own > 20 ? $own / 10 : 2)")
    report "$1, MiB" "${2:+$(calculate "$2 / 1048576")}" \
        "$(printf 'x >= %.1f && x <= %.1f' "$(calculate "$own - $slack")" "$(calculate "$own + $slack")")"
}

# try NAME PATTERN ALLOCATOR SETTING IDLE_SECONDS [--huge-pages]
try() {
    local name=$1 pattern=$2 allocator=$3 setting=$4 idle=$5 peak end idled lazy whole_peak whole
    shift 5
    local rival=${setting:+$setting }$allocator
    local row="from r where allocator = '$rival'"
    heapmark run --untimed --idle "$idle" "$@" -a "$rival" \
        -w "$pattern.rep" -o run.csv >/dev/null 2>&1 &
    local replay=$!
    heapmark programs --untimed "$@" -a "$rival" -o programs.csv \
        -- ./resident "$pattern" "$idle" >/dev/null 2>&1 &
    local programs=$!

    # The program alone, with no part of heapmark in it.
    local library=
    [[ $allocator == glibc ]] || library=libjemalloc.so.2
    rm -f own
    env ${setting:+"$setting"} LD_PRELOAD=$library ./resident "$pattern" "$idle" own ${1:+huge}
    wait $replay
    wait $programs
    read -r peak end idled lazy whole_peak whole <own
    own_of[$name]=$idled

    agree "$name: run, peak" "$(query run.csv "select peak_rss $row")" "$peak"
    agree "$name: run, at the end" "$(query run.csv "select end_rss $row")" "$end"
    agree "$name: run, after idling" "$(query run.csv "select idle_rss $row")" "$idled"
    ((lazy == 0)) || agree "$name: run, MADV_FREE" "$(query run.csv "select idle_lazy_free $row")" "$lazy"
    agree "$name: programs, peak" "$(query programs.csv "select peak_rss $row")" "$whole_peak"
    # The very last sample may be of a process that is on its way out.
    agree "$name: programs, after idling" \
        "$(query programs.csv "select rss_over_time $row" | awk '{ sub(/.*:/, "", $(NF - 1)); print $(NF - 1) }')" "$whole"
}

# differ LARGER SMALLER: the two cases must be worth telling apart.
differ() {
    report "$1 over $2, by the program itself" "$(calculate "${own_of[$1]} / ${own_of[$2]}")" 'x >= 2'
}

try "no trim" spike glibc "" 1
try "trim" trim glibc "" 1
differ "no trim" "trim"

try "many arenas" arenas glibc MALLOC_ARENA_MAX=16 1
try "two arenas" arenas glibc MALLOC_ARENA_MAX=2 1
differ "many arenas" "two arenas"

# jemalloc's pages decay in ten seconds, and its background thread may sleep as long before it starts.
try "no background thread" spike jemalloc "" 23
try "background thread" spike jemalloc MALLOC_CONF=background_thread:true 23
differ "no background thread" "background thread"

try "lazy pages" spike jemalloc MALLOC_CONF=dirty_decay_ms:100,muzzy_decay_ms:-1,background_thread:true 3

if grep -qsv '\[never\]' /sys/kernel/mm/transparent_hugepage/enabled; then
    try "huge pages" sparse jemalloc MALLOC_CONF=thp:always,narenas:8 1 --huge-pages
    try "no huge pages" sparse jemalloc MALLOC_CONF=thp:always,narenas:8 1
    differ "huge pages" "no huge pages"
else
    echo "this machine has no transparent huge pages, so those cases are left out"
fi
finish
