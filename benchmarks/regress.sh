#!/usr/bin/env bash
# Whether `compare` can be trusted while the other cores are busy: no false alarm, and no miss.
# regress.sh [SELF [TRIES]]: SELF comparisons of an allocator with itself (50), and TRIES of each
# planted regression (10).
# regress.sh copies [COUNT [OPTION...]]: only COUNT comparisons of a library with its copy (100), on
# the machine as it is. The options are for `compare`, such as --untimed.
set -euo pipefail
# shellcheck source=benchmarks/common.bash
source benchmarks/common.bash

# tune FILE.c KNOB VALUE
tune() {
    { echo "#define $2 $3" && cat "$ROOT/tests/fixtures/tunable.c"; } >"$1"
}

# compare ARGUMENT... leaves the comparison in last.csv, and its exit status in `status`.
compare() {
    status=0
    heapmark compare "$@" -o last.csv >last.txt 2>&1 || status=$?
    ((status < 2)) || { cat last.txt >&2 && exit 2; }
}

# last FIGURE EXPRESSION
last() {
    query last.csv "select $2 from r where figure = '$1'"
}

# Waves of blocks, each wave of other sizes, with a few survivors: what a timer would purge.
waves() {
    awk 'BEGIN {
        for (wave = 0; wave < 4; wave++) {
            size = 1000 * 4 ^ wave
            count = int(4e6 / size)
            for (i = 0; i < count; i++) print "a", id + i, size
            for (i = 0; i < count; i++) if (i % 50) print "f", id + i
            id += count
        }
    }'
}

# copies COUNT OPTION...: in turn for each library, measured now and between two results files,
# where no second run can clear a false alarm. jemalloc and mimalloc purge on timers.
copies() {
    local names=(jemalloc mimalloc tcmalloc libhybrid jemalloc) i live=0 stored=0
    local settings=('' '' '' '' 'MALLOC_CONF=background_thread:true,dirty_decay_ms:10 ')
    local workloads=(-w waves.rep -w queue.spec) library set
    waves >waves.rep
    printf '%s\n' 'heapmark-spec 2' 'seed 1' 'threads 1' parallel 'alloc 1500 size 2000 in queue' \
        'repeat 4' 'alloc 500 size 2000 in queue' end also 'repeat 7' 'free 500 oldest in queue' end end >queue.spec
    for ((i = 0; i < $1; i++)); do
        set=${settings[i % 5]}
        library=$(heapmark exec -a "${names[i % 5]}" -- printenv HEAPMARK_PROOF_LIBRARY)
        cp "$library" old.so
        cp "$library" copy.so
        compare "${set}old.so" "${set}copy.so" "${workloads[@]}" --no-instructions "${@:2}"
        [[ $(last peak_rss 'count(*)') == 2 ]] || { cat last.txt >&2 && exit 2; }
        [[ $status == 0 && $(last peak_rss "max(verdict != 'same')") == 0 ]] || live=$((live + 1))

        heapmark run --untimed "${set}copy.so" "${workloads[@]}" -o now.csv &>/dev/null
        [[ -e before$((i % 5)).csv ]] ||
            heapmark run --untimed "${set}old.so" "${workloads[@]}" -o before$((i % 5)).csv &>/dev/null
        compare before$((i % 5)).csv now.csv
        if [[ $status != 0 || $(last peak_rss "max(verdict != 'same')") != 0 ]]; then
            stored=$((stored + 1))
            echo "$set${names[i % 5]}:" && cat last.txt
        fi
        last peak_rss 'max(ratio, 1 / ratio)' >>noise
        mv now.csv before$((i % 5)).csv
    done
    report "$1 comparisons of a library with its copy: false alarms" $live 'x == 0'
    report "  the same between results files" $stored 'x == 0'
    echo "  (the largest ratio of two peaks was $(sort -g noise | tail -1))"
}

if [[ ${1-} == copies ]]; then
    copies "${2:-100}" "${@:3}"
    finish
fi
self=${1:-50} tries=${2:-10}

# Each sweeps 64 MiB over and over, and so fights for the shared cache as well as for a core.
busy=()
for ((core = 1; core < $(nproc) || core < 2; core++)); do
    dd if=/dev/zero of=/dev/null bs=64M 2>/dev/null &
    busy+=($!)
done
trap 'kill "${busy[@]}"; rm -rf "$scratch"' EXIT

copies 100 --untimed

failures=0 slower=0 faster=0 inconclusive=0
for ((i = 0; i < self; i++)); do
    compare seglist seglist -w binary -w random -w sqlite
    failures=$((failures + status))
    slower=$((slower + $(last seconds "max(verdict = 'slower')")))
    faster=$((faster + $(last seconds "max(verdict = 'faster')")))
    inconclusive=$((inconclusive + $(last seconds "sum(verdict = 'inconclusive')")))
done
report "$self comparisons with itself: failures" $failures 'x == 0'
report "$self comparisons with itself: with a cell called slower" $slower 'x <= 1'
report "$self comparisons with itself: with a cell called faster" $faster 'x <= 1'
echo "  ($inconclusive of $((3 * self)) cells were inconclusive)"

churn 40000 500 mixed >churn.rep
tune old.c SPINS 0

# caught NAME FIGURE VERDICT LEAST ARGUMENT...: how often new.c gets that verdict, and exit 1.
caught() {
    local count=0 try
    for ((try = 0; try < tries; try++)); do
        compare old.c new.c -w churn.rep "${@:5}"
        if [[ $status == 1 && $(last "$2" verdict) == "$3" ]]; then count=$((count + 1)); fi
        last "$2" ratio >>"ratios-$2"
    done
    report "$1: caught, of $tries" $count "x >= $4"
}

tune new.c SPINS 10000
compare old.c new.c -w churn.rep --untimed
tune new.c SPINS "$(last instructions 'cast(10000 * 0.03 / (ratio - 1) as integer)')"
caught "3% more instructions" instructions worse "$tries" --untimed
report "  the rise that was planted, in percent" "$(last instructions '100 * (ratio - 1)')" 'x > 2.9 && x < 3.1'

tune new.c SPARE_BYTES 8
caught "8 more bytes of heap" peak_heap worse "$tries" --untimed --no-instructions

tune new.c FATAL_SIZE 100
caught "a new crash" status worse "$tries" --untimed --no-instructions

# How many misses cost 20% depends on the machine. Each step goes only part of the way there, so
# that one disturbed measurement does little harm.
far=512
for share in 0.8 0.6 0.5 0.4 0.3 0.3; do
    tune new.c FAR_TOUCHES "$far"
    compare old.c new.c -w churn.rep --no-instructions --pairs 61
    far=$(calculate "1 + int($far * ($(last seconds '0.2 / max(0.05, ratio - 1)')) ^ $share)")
    far=$((far < 1024 ? far : 1024))
done
tune new.c FAR_TOUCHES "$far"
caught "20% slower from cache misses" seconds slower $((tries * 9 / 10)) --fail-on-slower
report "  the slowdown that was planted, in percent" "$(calculate "100 * ($(median <ratios-seconds) - 1)")" 'x >= 15 && x <= 25'
report "  the change in instructions that came with it" "$(last instructions 'new - old')" 'x == 0'
finish
