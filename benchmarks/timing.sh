#!/usr/bin/env bash
# Whether speed ratios can be trusted: default runs of the peers and a copy of one, again and again,
# on an idle machine and with the other cores busy; whether timing two workloads at once moves them;
# and whether a slowdown of 10% is found. timing.sh [idle] [busy] [cores] [run] [programs] chooses
# parts. RUNS and WORKLOADS change what is run, and KEEP names a folder for the results.
set -euo pipefail
# shellcheck source=benchmarks/common.bash
source benchmarks/common.bash
parts=" ${*:-idle busy cores run programs} " runs=${RUNS:-10}
read -ra workloads <<<"${WORKLOADS:-sqlite python gcc binary random server}"

heapmark run --untimed --quick tcmalloc -w binary -o peer.csv >/dev/null
cp "$(cc -print-file-name="$(query peer.csv 'select build from r')")" copy.so

# repeat NAME COMMAND... gathers the rows of all the runs in NAME.csv.
repeat() {
    local run
    for ((run = 0; run < runs; run++)); do
        seconds heapmark "$2" -o "$1-$run.csv" "${@:3}"
        echo
    done >"$1.seconds"
    awk 'NR == 1 || FNR > 1' "$1"-*.csv >"$1.csv"
    [[ -z ${KEEP:-} ]] || cp "$1.csv" "$KEEP/"
}

# The long-run ratio of a cell is the mean of all its runs but the one that is being judged.
judge_ratios() {
    local cells="with l as (select allocator a, workload w, ln(speed_ratio) x, ln(speed_ratio_low) low,
        ln(speed_ratio_high) high from r where allocator != ratio_base),
        c as (select a, w, count(*) n, sum(x) total,
            200 * sqrt((sum(x * x) - sum(x) * avg(x)) / (count(*) - 1)) spread from l group by a, w)"
    query "$1.csv" "$cells select spread from c" >spreads.txt
    report "$1: two standard deviations of a ratio, median cell (%)" "$(median <spreads.txt)" "$2"
    report "$1: the same, worst cell (%)" "$(sort -g spreads.txt | tail -n 1)" "$3"
    report "$1: intervals that cover the long-run ratio (%)" "$(query "$1.csv" "$cells
        select 100 * avg((total - x) / (n - 1) between low and high) from l join c using (a, w)")" 'x >= 90'
    report "$1: the copy is within 5% of its original (% of cells)" "$(query "$1.csv" "
        select 100 * avg(abs(ln(1.0 * a.kops / b.kops)) <= ln(1.05)) from r a join r b using (timing_id)
        where a.allocator = 'copy' and b.allocator = 'tcmalloc'")" "$4"
    echo "  (the median interval is ±$(query "$1.csv" "$cells select 50 * (high - low) from l" | median)%," \
        "and the median run took $(median <"$1.seconds") s)"
}

if [[ $parts == *' idle '* ]]; then
    repeat idle run peers ./copy.so "${workloads[@]/#/-w}"
    judge_ratios idle 'x <= 6' 'x <= 15' 'x >= 90'
fi

if [[ $parts == *' busy '* ]]; then
    busy=()
    for ((core = 1; core < $(nproc) || core < 2; core++)); do
        timeout 1800 dd if=/dev/zero of=/dev/null bs=64M 2>/dev/null &
        busy+=($!)
    done
    trap 'kill "${busy[@]}" 2>/dev/null || true; rm -rf "$scratch"' EXIT
    repeat busy run peers ./copy.so "${workloads[@]/#/-w}"
    kill "${busy[@]}"
    judge_ratios busy 'x <= 12' 'x <= 30' 'x >= 80'
fi

if [[ $parts == *' cores '* ]]; then
    for ((run = 0; run < runs; run++)); do
        for jobs in 1 2; do
            heapmark run -j "$jobs" -o "cores-$jobs-$run.csv" peers "${workloads[@]/#/-w}" >/dev/null
        done
    done
    awk 'NR == 1 { print "jobs," $0 } FNR > 1 { print substr(FILENAME, 7, 1) "," $0 }' cores-*.csv >cores.csv
    query cores.csv "select 200 * abs(avg(ln(speed_ratio) * (2 * jobs - 3))) from r
        where allocator != ratio_base group by allocator, workload" >shifts.txt
    report "cores: a ratio's mean against that with -j 1, median cell (%)" "$(median <shifts.txt)" 'x <= 3'
    report "cores: the same, worst cell (%)" "$(sort -g shifts.txt | tail -n 1)" 'x <= 8'
fi

# tune NAME SPINS: an allocator with an idle loop in mm_init, which a replay or a program calls once.
tune() {
    { echo "#define SPINS $2" && cat "$ROOT/tests/fixtures/tunable.c"; } >"$1.c"
}

# rise_with SPINS COMMAND SQL ARGUMENT...
rise_with() {
    tune slow "$1"
    heapmark "$2" --rounds 80 -o one.csv "${@:4}" -a slow.c >/dev/null 2>&1
    query one.csv "$3"
}

# plant COMMAND RIVAL SPINS ARGUMENT...: makes slow.c take a tenth longer than RIVAL in the
# mean, from its times with no spins and with SPINS, and counts how often a report then calls RIVAL
# the faster. SPINS should give a rise well above the noise, but not far above a tenth.
plant() {
    local command=$1 rival=$2 spins=$3 file found=0 rise plain
    shift 3
    local slowdown="select exp(avg(ln(1.0 * a.seconds / b.seconds))) - 1 from r a join r b using (timing_id)
        where a.allocator = 'slow' and b.allocator = '$rival'"
    plain=$(rise_with 0 "$command" "$slowdown" "$@")
    rise=$(rise_with "$spins" "$command" "$slowdown" "$@")
    tune slow "$(awk "BEGIN { printf \"%d\", $plain < 0.1 ? $spins * (0.1 - $plain) / ($rise - $plain) : 0 }")"
    repeat "$command" "$command" "$@" -a slow.c 2>/dev/null
    for file in "$command"-*.csv; do
        heapmark report "$file" -o report --format svg >/dev/null 2>&1
        if grep -q "Fastest.*: $rival, .* as fast as slow" report/report.md; then found=$((found + 1)); fi
    done
    report "$command: the slowdown that was planted (%)" \
        "$(calculate "100 * $(query "$command.csv" "$slowdown")")" 'x >= 7 && x <= 12'
    report "$command: it is found (% of runs)" $((100 * found / runs)) 'x >= 90'
}

tune plain 0
read -ra workloads <<<"${WORKLOADS:-sqlite lua server}" # their replays are about as long
[[ $parts != *' run '* ]] || plant run plain 150000 -a plain.c "${workloads[@]/#/-w}"
[[ $parts != *' programs '* ]] || plant programs glibc 300000000 -p sqlite3
finish
