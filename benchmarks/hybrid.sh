#!/usr/bin/env bash
# hybrid.sh [CLASSIC [LAB2016]]: hybrid against its targets, each a ratio or difference in one run.
# The arguments are folders that hold the malloc lab's 11 classic traces and those of its 2016
# edition; without one, its rows are left out. PARTS chooses among the rest, and OPTIONS=--rounds=1
# only tries the script. An aim that is missed does not make it fail.
set -euo pipefail
classic=${1:+$(realpath -e "$1")} lab2016=${2:+$(realpath -e "$2")}
# shellcheck source=benchmarks/common.bash
source benchmarks/common.bash
read -ra options <<<"${OPTIONS:-}"
LIBRARY=$BUILT/lib/heapmark/libhybrid.so
PEERS="('glibc', 'jemalloc', 'mimalloc', 'tcmalloc')"

# aim WHAT FIGURE TARGET
aim() {
    (report "  aim: $1" "$2" "$3")
}

# A mean over some of the workloads would mislead, so any failed cell ends the script.
measure() {
    local command=$1 file=$2
    shift 2
    heapmark "$command" "${options[@]}" "$@" -o "$file" >/dev/null
    if query "$file" "select * from r where status != 'ok'" | grep . >&2; then exit 1; fi
}

# tabulate FILE ROW FORMAT FIGURE: a line for each ROW, with a column for each allocator.
tabulate() {
    query "$1" "select $2, allocator, printf('$3', $4) from r where $4 > 0" | awk -F '|' '
        !($1 in seen) { seen[$1]; rows[++r] = $1 }
        !($2 in known) { known[$2]; columns[++c] = $2 }
        { cell[$1, $2] = $3 }
        END {
            for (i = 0; i <= r; i++) {
                printf "  %-20s", rows[i]
                for (j = 1; j <= c; j++) printf " %10s", i ? cell[rows[i], columns[j]] : columns[j]
                print ""
            }
        }'
}

# speed_over FILE ALLOCATOR LIST: geometric mean speed, over that of the fastest in the SQL list.
speed_over() {
    query "$1" "with m as (select allocator, avg(ln(kops)) as speed from r group by 1)
        select exp(speed - (select max(speed) from m where allocator in $3))
        from m where allocator = '$2'"
}

# memory_over FILE PEER: the library's mean peak memory, over a peer's.
memory_over() {
    query "$1" "select avg(r.peak_rss) / avg(peer.peak_rss) from r join r as peer using (workload)
        where r.allocator = 'libhybrid' and peer.allocator = '$2'"
}

mean_util() {
    query "$1" "select 100 * avg(util) from r where allocator = 'hybrid'"
}

part_classic() {
    local name traces=()
    for name in amptjp cccp cp-decl expr coalescing random{,2} binary{,2} realloc{,2}; do
        traces+=(-w "$classic/$name-bal.rep")
    done
    measure run classic.csv -a hybrid -a tlsf -a peers "${traces[@]}"
    echo "Classic traces, ns an operation" && tabulate classic.csv workload %.1f '1e6 / kops'
    report "classic: mean util, %" "$(mean_util classic.csv)" 'x >= 98'
    report "classic: speed over mimalloc" "$(speed_over classic.csv hybrid "('mimalloc')")" 'x >= 1.2'
    aim "over tcmalloc" "$(speed_over classic.csv hybrid "('tcmalloc')")" 'x >= 1'
}

# A trace is scored for utilisation if its first line, the weight, is 1 or 2.
part_2016() {
    local trace traces=()
    for trace in "$lab2016"/*.rep; do
        if head -n 1 "$trace" | grep -qE '^[12]\s*$'; then traces+=(-w "$trace"); fi
    done
    ((${#traces[@]} == 32)) || { echo "$lab2016: does not hold 16 scored traces" >&2 && exit 2; }
    measure run 2016.csv -a hybrid -a mimalloc "${traces[@]}"
    echo "2016 traces, ns an operation" && tabulate 2016.csv workload %.1f '1e6 / kops'
    report "2016: mean util, %" "$(mean_util 2016.csv)" 'x >= 77'
    aim "mean util, %" "$(mean_util 2016.csv)" 'x >= 80'
}

part_recorded() {
    local speed lead
    measure run recorded.csv -a "$LIBRARY" -a peers -w recorded -w "$ROOT/workloads/recorded/large"
    echo "Recordings, ns an operation" && tabulate recorded.csv workload %.1f '1e6 / kops'
    echo "Recordings, rss_util" && tabulate recorded.csv workload %.1f '100 * rss_util'
    speed=$(speed_over recorded.csv libhybrid "$PEERS")
    lead=$(query recorded.csv "with m as (select allocator, 100 * avg(rss_util) as tightness
            from r where rss_util != '' group by 1)
        select tightness - (select max(tightness) from m where allocator in $PEERS)
        from m where allocator = 'libhybrid'")
    report "recordings: the library's speed over the fastest peer's" "$speed" 'x >= 1.05'
    aim "the same" "$speed" 'x >= 1.25'
    report "recordings: mean rss_util less the tightest peer's, in points" "$lead" 'x >= 0'
    aim "the same" "$lead" 'x >= 3'
}

part_default() {
    local speed
    measure run default.csv -a "$LIBRARY" -a tcmalloc -w default
    echo "Default suite, ns an operation" && tabulate default.csv workload %.1f '1e6 / kops'
    speed=$(speed_over default.csv libhybrid "('tcmalloc')")
    report "default suite: the library's speed over tcmalloc's" "$speed" 'x >= 0.85'
    aim "the same" "$speed" 'x >= 1'
}

# Memory is held to mimalloc's, the fastest peer once mimalloc-bench's programs count too.
part_threads() {
    local speed worst fastest
    measure run threads.csv --rounds 25 -a "$LIBRARY" -a peers -w threads
    echo "Threads, ns an operation" && tabulate threads.csv workload %.1f '1e6 / kops'
    echo "Threads, peak MiB" && tabulate threads.csv workload %.1f 'peak_rss / 1048576.0'
    speed=$(speed_over threads.csv libhybrid "$PEERS")
    worst=$(query threads.csv "select min(1.0 * kops / (select max(1.0 * kops) from r as peer
        where peer.workload = r.workload and allocator in $PEERS)) from r where allocator = 'libhybrid'")
    fastest=$(query threads.csv "select allocator from r where allocator in $PEERS
        group by 1 order by avg(ln(kops)) desc limit 1")
    report "threads: the library's speed over the fastest peer's, $fastest's" "$speed" 'x >= 1'
    aim "the same" "$speed" 'x >= 1.2'
    report "threads: its worst speed over the workload's best peer's" "$worst" 'x >= 0.7'
    aim "the same" "$worst" 'x >= 1'
    report "threads: its peak memory over mimalloc's" "$(memory_over threads.csv mimalloc)" 'x <= 1'
    aim "over tcmalloc's" "$(memory_over threads.csv tcmalloc)" 'x <= 1'
    aim "over glibc's" "$(memory_over threads.csv glibc)" 'x <= 1'
}

part_programs() {
    measure programs programs.csv -a hybrid -a peers
    echo "Programs, time over glibc's" && tabulate programs.csv program %.2f '1.0 * time_ratio'
    echo "Programs, memory over glibc's" && tabulate programs.csv program %.2f '1.0 * rss_ratio'
    report "programs: time over glibc's, the worst low end of a 95% interval" \
        "$(query programs.csv "select max(1.0 * time_ratio_low) from r
            where allocator = 'hybrid' and time_ratio_low != ''")" 'x <= 1'
    aim "geometric mean time over the fastest peer's" \
        "$(query programs.csv "with m as (select allocator, avg(ln(time_ratio)) as cost
                from r group by 1)
            select exp(cost - (select min(cost) from m where allocator in $PEERS))
            from m where allocator = 'hybrid'")" 'x <= 1'
}

part_latency() {
    measure run latency.csv -a hybrid -a tlsf -w default
    echo "p99.9 of single operations, ns" && tabulate latency.csv workload %.0f '1.0 * p999_ns'
}

# Time also grows with the misses of the processor's caches, as tlsf's shows; instructions do not.
part_scaling() {
    local live sizes
    read -ra sizes <<<"${LIVE:-1000 10000 100000 1000000 10000000}"
    for live in "${sizes[@]}"; do
        printf '%s\n' 'heapmark-spec 1' 'seed 1' "alloc $live size uniform 16 96" \
            'repeat 1000000' 'free oldest' 'alloc size uniform 16 96' 'end' >"live-$live.spec"
        set -- "$@" -w "live-$live.spec"
    done
    measure run scaling.csv --instructions --timeout 300 -a hybrid -a tlsf "$@"
    echo "Live blocks, ns an operation" && tabulate scaling.csv workload %.1f '1e6 / kops'
    echo "Live blocks, instructions" && tabulate scaling.csv workload %.1f '1.0 * instructions / ops'
    report "scaling: instructions an operation, the most over the fewest" \
        "$(query scaling.csv "select max(1.0 * instructions / ops) / min(1.0 * instructions / ops)
            from r where allocator = 'hybrid'")" 'x <= 1.5'
}

[[ -z $classic ]] || part_classic
[[ -z $lab2016 ]] || part_2016
for part in ${PARTS-recorded default threads programs latency scaling}; do
    case $part in
    recorded) part_recorded ;;
    default) part_default ;;
    threads) part_threads ;;
    programs) part_programs ;;
    latency) part_latency ;;
    scaling) part_scaling ;;
    *) echo "PARTS: $part is not recorded, default, threads, programs, latency or scaling" >&2 && exit 2 ;;
    esac
done
finish
