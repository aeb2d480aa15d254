#!/usr/bin/env bash
# Does a replay with threads predict the program? Records threaded programs, and sets each
# allocator's replayed time and peak memory, as ratios to glibc's, beside the program's own.
#
#     benchmarks/threads.sh [NAME=COMMAND]...
#
# Further commands are shown, and count for no target. Give their paths in full; each must do a fixed
# amount of work. ONLY='NAME...' chooses programs and leaves out the targets.
# ROUNDS sets the timed rounds: 0 for none.
set -euo pipefail
# shellcheck source=benchmarks/common.bash
source benchmarks/common.bash

allocators=(-a glibc -a peers -a libhybrid)
weighed=(arenas queue server exchange) # the patterns with large heaps
timing=(--rounds "${ROUNDS:-6}")
[[ ${ROUNDS:-} != 0 ]] || timing=(--untimed)
cc -O2 -pthread "$ROOT/benchmarks/thread_patterns.c" -o patterns
cp "$ROOT"/workloads/recorded/inputs/* "$ROOT/workloads/programs/inputs/indexers.pl" .
export PYTHONMALLOC=malloc PYTHONHASHSEED=1 PERL_HASH_SEED=1

sql() {
    sqlite3 -separator ' ' figures.db "$@"
}
sql 'create table f (program, kind, allocator, real_time real, replay_time real, real_rss real, replay_rss real)'

# weigh_again NAME COMMAND...: mimalloc's peak differs by up to 2 times between runs of one program,
# so each side gets the median of five.
weigh_again() {
    local run table
    sql 'create table more_p as select * from p; create table more_r as select * from r'
    for ((run = 1; run < 5; run++)); do
        quietly heapmark programs --untimed "${allocators[@]}" -o real.csv -- "${@:2}"
        quietly heapmark run --untimed "${allocators[@]}" -w "$1.rep" -o replay.csv
        sql '.import --csv --skip 1 real.csv more_p' '.import --csv --skip 1 replay.csv more_r'
    done
    for table in p r; do
        sql "update $table set peak_rss = (select m.peak_rss from more_$table m
            where m.allocator = $table.allocator order by 1.0 * m.peak_rss limit 1 offset 2);
            drop table more_$table"
    done
}

# try NAME KIND IDLE COMMAND...
# A program's memory includes its code and the allocator's, and a replay's does not. So the replay's
# figure gets that of IDLE added: a command that starts the same program, and does nothing.
try() {
    local name=$1 kind=$2 idle
    read -ra idle <<<"$3"
    shift 3
    [[ -z ${ONLY:-} || " $ONLY " == *" $name "* ]] || return 0
    quietly heapmark record -o "$name.rep" -- "$@"
    [[ ${idle[*]} == "${last_idle:-}" ]] ||
        quietly heapmark programs --untimed "${allocators[@]}" -o idle.csv -- "${idle[@]}"
    last_idle=${idle[*]}
    quietly heapmark programs "${timing[@]}" "${allocators[@]}" -o real.csv -- "$@"
    quietly heapmark run "${timing[@]}" "${allocators[@]}" -w "$name.rep" -o replay.csv
    sql '.import --csv real.csv p' '.import --csv replay.csv r'
    [[ " ${weighed[*]} " != *" $name "* && $kind != extra ]] || weigh_again "$name" "$@"
    rm "$name.rep"
    sql '.import --csv idle.csv i' "
        insert into f select '$name', '$kind', r.allocator, nullif(p.time_ratio, ''),
            1.0 / nullif(r.speed_ratio, ''), nullif(p.peak_rss, ''), nullif(r.peak_rss, '') + i.peak_rss
        from r join p on r.allocator in (p.allocator, 'lib' || p.allocator)
            join i on i.allocator = p.allocator;
        drop table i; drop table p; drop table r"
    sql "select printf('%-12s %-10s %7s %7s %9.2f %7.2f %9.1f %7.1f', f.program, f.allocator,
            ifnull(round(f.real_time, 2), '-'), ifnull(round(f.replay_time, 2), '-'),
            f.real_rss / g.real_rss, f.replay_rss / g.replay_rss,
            f.real_rss / 1048576, f.replay_rss / 1048576)
        from f join f g on g.program = f.program and g.allocator = 'glibc' where f.program = '$name'"
}

quietly() {
    "$@" >log 2>&1 || {
        cat log >&2
        return 1
    }
}

printf '%-23s %15s %17s %17s\n' '' 'time/glibc' 'memory/glibc' 'memory, MiB'
printf '%-12s %-10s %7s %7s %9s %7s %9s %7s\n' program allocator real replay real replay real replay
for name in churn server queue exchange short-lived arenas; do
    try $name pattern './patterns nothing' ./patterns $name
done
try perl real 'perl -Mthreads -e 1' perl indexers.pl 30 2
lua5.4 generate.lua orders 1000 >orders.json
try python real 'python3 -S -c pass' python3 -S pipeline.py orders.json
for extra; do
    read -ra command <<<"${extra#*=}"
    try "${extra%%=*}" extra './patterns nothing' "${command[@]}"
done

[[ -z ${ONLY:-} ]] || exit 0
echo
report "patterns: share of time ratios within 1.5 times of the program's" "$(sql "
    select avg(ifnull(max(real_time / replay_time, replay_time / real_time) <= 1.5, 0))
    from f where kind = 'pattern' and allocator != 'glibc'")" 'x >= 0.8'
report "patterns: orders that the program shows by 1.5 times, reversed" "$(sql "
    select count(*) from f a join f b using (program) where a.kind = 'pattern'
    and a.real_time >= 1.5 * b.real_time and a.replay_time < b.replay_time")" 'x == 0'
for name in "${weighed[@]}"; do
    report "$name: peak resident memory, worst error in percent" "$(sql "
        select 100 * max(ifnull(abs(replay_rss / real_rss - 1), 1)) from f where program = '$name'")" 'x <= 25'
done
finish
