#!/usr/bin/env bats
# What must hold of paired timing whatever the clock says. benchmarks/timing.sh has the rest.

load common

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    printf '%s\n' 'a 0 100' 'a 1 20' 'f 0' 'f 1' >tiny.rep
}

rows() { sqlite3 :memory: ".import --csv out.csv r" "$1"; }

# late NAME MACRO VALUE writes NAME.c
late() { { echo "#define $2 $3" && cat "$ROOT/tests/fixtures/late_fault.c"; } >"$1.c"; }

# Every row that is ok has BASE as its base, lies within its interval, and agrees with its kops.
all_agree_on() {
    [ "$(rows "select group_concat(distinct ratio_base) from r where status = 'ok'")" = "$1" ]
    [ "$(rows "select count(*) from r a left join r b on b.allocator = a.ratio_base and b.workload = a.workload
        where a.status = 'ok' and not coalesce(abs(1.0 * a.kops / b.kops / a.speed_ratio - 1) < 1e-6 and
        a.speed_ratio_low + 0 between 1e-300 and a.speed_ratio + 0 and a.speed_ratio + 0 <= a.speed_ratio_high + 0, 0)")" = 0 ]
}

most_alive() { awk 'NF > most { most = NF } END { print most }' census.txt; }
need_census() { [[ -e /proc/$$/task/$$/children ]] || skip "the kernel does not list children"; }

@test "the base is --base, else glibc, else the first, and kops agree with the ratios" {
    heapmark run --quick --rounds 3 -w tiny.rep -w coalescing -o out.csv tlsf seglist
    all_agree_on tlsf
    [ "$(rows 'select count(distinct timing_id) from r')" = 2 ]
    heapmark run --quick --rounds 3 -w tiny.rep -o out.csv tlsf glibc seglist
    all_agree_on glibc
    [ "$(rows "select speed_ratio, speed_ratio_low, speed_ratio_high from r where allocator = 'glibc'")" = '1|1|1' ]
    heapmark run --quick --rounds 3 -w tiny.rep -o out.csv --base seglist glibc seglist
    all_agree_on seglist
}

@test "--base takes a path, adds an allocator that is not in the run, and refuses a group" {
    plant NONE
    heapmark run --quick --rounds 3 -w tiny.rep -o out.csv --base ./NONE.c glibc NONE.c
    all_agree_on NONE
    heapmark run --quick --rounds 3 -w tiny.rep -o out.csv --base tlsf seglist
    all_agree_on tlsf
    run -2 heapmark run --quick -w tiny.rep --base peers seglist
    contains "$output" "--base needs one allocator"
}

@test "one round gives a ratio with no interval" {
    heapmark run --quick -w tiny.rep -o out.csv tlsf seglist
    [ "$(rows "select count(*) from r where speed_ratio + 0 > 0 and speed_ratio_low || speed_ratio_high || round_kops = ''")" = 2 ]
}

@test "--precision says whether it was reached or the time was up" {
    run -0 heapmark run --quick --precision 1e9 --time-limit 300 -w tiny.rep -o out.csv tlsf seglist
    contains "$output" "the precision was reached"
    [ "$(field out.csv seglist tiny rounds)" = 18 ]
    run -0 heapmark run --quick --precision 1e-6% --time-limit 0.01 -w tiny.rep -o out.csv tlsf seglist
    contains "$output" "the time was up, at 0.01 s for each workload"
    contains "$output" "1 of 1 intervals are wider than 1e-06%"
    all_agree_on tlsf
    run -0 heapmark programs --precision 1e-6 --time-limit 0.01 --rounds 6 -a tlsf -- true
    contains "$output" "the time was up, at 0.01 s for each program"
    for wrong in '--precision 0' '--precision 2 --untimed' '--time-limit 5' '--precision 2 --rounds 2'; do
        # shellcheck disable=SC2086 # several options
        run -2 heapmark run $wrong -w tiny.rep tlsf
    done
}

@test "a crash or a hang in a turn spoils one cell, even the base's" {
    late crash HANG 0
    late hang HANG 1
    run -1 heapmark run --quick --rounds 3 --timeout 0.3 -w tiny.rep -o out.csv crash.c hang.c tlsf seglist
    [ "$(rows 'select group_concat(status) from r')" = crash,timeout,ok,ok ]
    contains "$(field out.csv crash tiny detail)" "In the time pass"
    [ -z "$(rows "select group_concat(kops || speed_ratio || ratio_base || util, '') from r where status != 'ok'")" ]
    [ "$(field out.csv seglist tiny rounds)" = 3 ]
    all_agree_on tlsf
}

all_are_alive() { [[ $(pgrep -P "$1" -r T | wc -l) == 2 && $(pgrep -P "$1" | tee workers.txt | wc -l) == 3 ]]; }
none_is_alive() { [[ -z $(ps -o stat= -p "$(paste -sd, workers.txt)" | grep -v '^Z' || true) ]]; }

@test "no worker outlives heapmark, though it is waiting for its turn" {
    late hang HANG 1
    heapmark run --quick -w tiny.rep hang.c tlsf seglist >/dev/null 3>&- &
    eventually all_are_alive $!
    kill -KILL $!
    eventually none_is_alive
}

@test "many allocators are timed in groups, and all get ratios to one base" {
    need_census
    late census CENSUS "\"$PWD/census.txt\""
    heapmark run --quick --rounds 2 -w tiny.rep -o out.csv all census.c
    (($(rows 'select count(*) from r') > 12))
    all_agree_on glibc
    (($(most_alive) > 6 && $(most_alive) <= 12))
}

# Those that a slow cell sat out are counted too, so the clock has no say.
rounds_held() { rows "select round_kops from r where allocator = 'glibc' and workload = '$1'" | wc -w; }

@test "small workloads share two cores for more rounds; large and threaded ones do not" {
    (($(lscpu -p=core,socket | grep -v '^#' | sort -u | wc -l) > 1 && $(nproc) == $(nproc --all))) ||
        skip "it needs two cores"
    cp tiny.rep other.rep
    printf '%s\n' 'a 0 20000000' 'f 0' >large.rep
    heapmark run -w large.rep -w tiny.rep -w thread-false-sharing -w other.rep -o out.csv glibc tlsf
    [ "$(rounds_held tiny) $(rounds_held other)" = '17 17' ]
    [ "$(rounds_held large) $(rounds_held thread-false-sharing)" = '9 9' ]
    heapmark run -w large.rep -w tiny.rep -o out.csv glibc
    [ "$(rounds_held tiny)" = 9 ]
    heapmark run -j 1 -w tiny.rep -w other.rep -o out.csv glibc
    [ "$(rounds_held tiny)" = 9 ]
    heapmark run --rounds 4 -w tiny.rep -w other.rep -o out.csv glibc tlsf
    [ "$(rounds_held tiny)" = 4 ]
    all_agree_on glibc
}

@test "a crash in a turn on one core leaves the other core's workload its rounds" {
    late crash HANG 0
    cp tiny.rep other.rep
    run -1 heapmark run --quick --rounds 3 -w tiny.rep -w other.rep -o out.csv crash.c tlsf seglist
    [ "$(rows 'select group_concat(status || rounds) from r')" = crash,ok3,ok3,crash,ok3,ok3 ]
    all_agree_on tlsf
}

@test "a long replay is timed whole, in slices, beside a quick one" {
    printf '%s\n' 'alloc 12000 size 16' >long.spec
    heapmark run --quick --rounds 2 -w long.spec -o out.csv first-fit tlsf
    all_agree_on first-fit
    # first-fit visits 72 million blocks here. One slice would be far fewer than 10 million.
    [ "$(rows "select seconds + 0 > 0.01 from r where allocator = 'first-fit'")" = 1 ]
}

@test "--resume sets new cells against the kept ones, whichever is the base" {
    plant NONE
    heapmark run --quick --rounds 3 -w tiny.rep -o out.csv NONE.c seglist
    kept=$(field out.csv seglist tiny kops)
    run -0 heapmark run --quick --rounds 3 --resume -w tiny.rep -o out.csv NONE.c seglist tlsf
    contains "$output" "2 of 3 cells were kept"
    all_agree_on NONE
    sed -i 's/HEADER = 16/HEADER = 32/' NONE.c
    run -0 heapmark run --quick --rounds 3 --resume -w tiny.rep -o out.csv NONE.c seglist tlsf
    contains "$output" "2 of 3 cells were kept"
    all_agree_on NONE
    run -0 heapmark run --quick --rounds 3 --resume --base tlsf -w tiny.rep -o out.csv NONE.c seglist tlsf
    contains "$output" "3 of 3 cells were kept"
    all_agree_on tlsf
    [ "$(field out.csv seglist tiny kops)" = "$kept" ]
}

@test "a kept row loses its ratio when its base has changed" {
    plant NONE
    heapmark run --quick -w tiny.rep -o out.csv NONE.c seglist
    sed -i 's/HEADER = 16/HEADER = 32/' NONE.c
    heapmark run --quick --resume -w tiny.rep -o out.csv NONE.c
    [ "$(rows "select kops != '', speed_ratio, ratio_base from r where allocator = 'seglist'")" = '1||' ]
}

@test "a worker that cannot take turns, as in an older release, is still compared" {
    mkdir -p old/lib/heapmark/workers
    cp "$HEAPMARK_BUILD"/lib/heapmark/settings.txt old/lib/heapmark/
    cp "$HEAPMARK_BUILD"/lib/heapmark/workers/tlsf.8.o old/lib/heapmark/workers/
    # It clears job->argument, which the first release's timed pass did not read.
    cat >old/lib/heapmark/workers/tlsf.8 <<SCRIPT
#!/bin/sh
dd if=/dev/zero of=/proc/self/fd/3 bs=8 seek=9 count=1 conv=notrunc status=none
exec "$HEAPMARK_BUILD/lib/heapmark/workers/tlsf.8"
SCRIPT
    chmod +x old/lib/heapmark/workers/tlsf.8
    heapmark compare old tlsf -w tiny.rep --no-instructions --rounds 6 -o out.csv
    [ "$(rows "select ratio_low + 0 > 0 and old + 0 > 0 from r where figure = 'seconds'")" = 1 ]
}

@test "history times each commit against glibc" {
    plant NONE
    git init -q .
    git add NONE.c
    git -c user.name=test -c user.email=test@example.invalid commit -qm first
    heapmark history fill NONE.c HEAD -w tiny.rep --no-instructions -f out.csv
    [ "$(rows 'select allocator, ratio_base, speed_ratio_low + 0 > 0 from r')" = 'NONE|glibc|1' ]
}
