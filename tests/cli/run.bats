#!/usr/bin/env bats

load common

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    printf '%s\n' 'a 0 100' 'a 1 20' 'r 0 300' 'f 0' 'f 1' >tiny.rep
}

# holds EXPRESSION, in awk
holds() {
    awk "BEGIN { exit !($1) }" || {
        echo "does not hold: $1" >&2
        return 1
    }
}

has_worker() { pgrep -P "$1" >worker.pid; }
is_gone() { [[ ! -e /proc/$1 || $(cut -d ' ' -f 3 "/proc/$1/stat") == Z ]]; }

# Starts a run that finishes tiny.rep and then hangs, and sets pid and worker.
start_hanging_run() {
    plant HANG
    echo 'a 0 777' >hang.rep
    # Eight allocators make one workload a batch. A background job would ignore SIGINT.
    env --default-signal=INT heapmark run --quick -j 1 -w tiny.rep -w hang.rep -o out.csv HANG.c \
        seglist first-fit best-fit next-fit tlsf buddy fastbin >/dev/null 3>&- &
    pid=$!
    eventually test -f out.csv.partial
    eventually has_worker $pid
    worker=$(<worker.pid)
}

@test "a full run fills every column that applies, and they agree with each other" {
    run -0 heapmark run -a seglist -w tiny.rep -o out.csv
    contains "$output" seglist
    at() { field out.csv seglist tiny "$1"; }
    [ "$(at ops) $(at peak_payload) $(at peak_heap) $(at peak_blocks)" = "5 320 4192 2" ]
    holds "($(at util) - 320 / 4192) ^ 2 < 1e-10"
    holds "($(at ceiling) - 320 / 328) ^ 2 < 1e-10"
    holds "$(at kops_low) <= $(at kops) && $(at kops) <= $(at kops_high)"
    holds "($(at kops) * $(at seconds) * 1000 / 5 - 1) ^ 2 < 1e-6"
    holds "0 < $(at p50_ns) && $(at p50_ns) <= $(at p99_ns) && $(at p99_ns) <= $(at p999_ns)"
    for column in floor_kops peak_rss static_bytes trace_hash date cpu machine compiler libc; do
        [ -n "$(at $column)" ]
    done
    [ -z "$(at rss_util)" ]
    [ ! -e out.csv.partial ]
}

@test "--quick has one round and so no interval; --untimed has no speed; --rounds is exact" {
    heapmark run --quick seglist -w tiny.rep -o quick.csv
    [ "$(field quick.csv seglist tiny rounds)" = 1 ]
    [ -z "$(field quick.csv seglist tiny kops_low)$(field quick.csv seglist tiny peak_rss)" ]
    heapmark run --untimed seglist -w tiny.rep -o untimed.csv
    [ -z "$(field untimed.csv seglist tiny kops)" ]
    [ -n "$(field untimed.csv seglist tiny peak_rss)" ]
    heapmark run --quick --rounds 12 seglist -w tiny.rep -o rounds.csv
    [ "$(field rounds.csv seglist tiny rounds)" = 12 ]
}

@test "resident memory is what was touched, not the worker's own tables" {
    awk 'BEGIN { for (i = 0; i < 100000; i++) print "a", i, 56 }' >many.rep
    heapmark run --untimed seglist glibc -w many.rep -o out.csv
    # Both make a 64-byte block of each request.
    for allocator in seglist glibc; do
        holds "($(field out.csv $allocator many peak_rss) / 6400000 - 1) ^ 2 < 0.005 ^ 2"
    done
    [ -z "$(field out.csv glibc many peak_heap)$(field out.csv glibc many util)" ]
}

@test "a peak in resident memory counts although the memory has gone back by the end" {
    printf '%s\n' 'a 0 8000000' 'f 0' 'a 1 10' >spike.rep
    heapmark run --untimed glibc -w spike.rep -o out.csv
    holds "($(field out.csv glibc spike rss_util) - 1) ^ 2 < 0.005 ^ 2"
}

@test "every allocator takes every kind of operation" {
    printf '%s\n' 'a 0 0' 'c 1 50' 'm 2 100 4096' 'f -1' 'r 3 40' 'r 1 5000' 'r 3 0' 'f 0' 'a 4 1' >all.rep
    run -0 heapmark run --rounds 1 all -w all.rep -o out.csv
    [ "$(sqlite3 :memory: '.import --csv out.csv r' 'select distinct status from r')" = ok ]
}

@test "--align 16 picks the build with that alignment" {
    heapmark run --quick --align 16 seglist -w tiny.rep -o out.csv
    [ "$(field out.csv seglist tiny status) $(field out.csv seglist tiny alignment)" = "ok 16" ]
    run -1 heapmark run --quick --align 64 seglist glibc -w tiny.rep -o out.csv
    [ "$(field out.csv seglist tiny status)" = unsupported ]
    [ "$(field out.csv glibc tiny status)" = invalid ]
}

@test "a trace that needs more than the heap limit is out-of-memory at once" {
    printf '%s\n' 'a 0 36000000000' >huge.rep
    run -1 heapmark run seglist glibc -w huge.rep -w tiny.rep --quick -o out.csv
    [ "$(field out.csv glibc huge status)" = out-of-memory ]
    contains "$(field out.csv seglist huge detail)" "needs 36,000,000,000 bytes"
    contains "$(field out.csv seglist huge detail)" "limit is 2,147,483,648"
    [ "$(field out.csv seglist tiny status)" = ok ]
}

@test "bad input is refused before anything is measured, and earlier results stay" {
    printf '%s\n' 'a 0 8' 'f 0' 'f 0' >twice.rep
    echo earlier >out.csv
    run -2 heapmark run seglist -w tiny.rep -w twice.rep -o out.csv
    contains "$output" "twice.rep:3"
    run -2 heapmark run segilst -w tiny.rep -o out.csv
    contains "$output" "no allocator 'segilst'"
    run -2 heapmark run seglist -w tiny.rep -o missing/out.csv
    contains "$output" "missing/out.csv: cannot write"
    for option in --align=12 --timeout=0 --max-heap=lots --rounds=0 --nonsense; do
        run -2 heapmark run seglist -w tiny.rep $option
    done
    [ "$(cat out.csv)" = earlier ]
    [ ! -e out.csv.partial ]
}

@test "-o - writes the CSV alone, and a pipe gets no colour or progress bar" {
    run -0 --separate-stderr heapmark run --quick seglist -w tiny.rep -o -
    [ "${#lines[@]}" = 2 ]
    run -0 heapmark run --quick seglist -w tiny.rep
    [[ $output != *$'\e'* && $output != *$'\r'* ]]
}

@test "a terminal gets a progress bar" {
    run -0 env TERM=xterm script -qec "heapmark run --quick seglist -w tiny.rep" /dev/null
    contains "$output" "0% reading workloads"
}

@test "Ctrl-C leaves no worker, and the earlier results whole" {
    echo earlier >out.csv
    start_hanging_run
    kill -INT "$pid"
    wait "$pid" || status=$?
    [ "$status" = 130 ]
    eventually is_gone "$worker"
    [ "$(cat out.csv)" = earlier ]
}

@test "kill -9 leaves no worker, and --resume keeps the finished cells" {
    start_hanging_run
    kill -KILL "$pid"
    eventually is_gone "$worker"
    kops=$(field out.csv.partial seglist tiny kops)
    echo 'a 0 778' >hang.rep
    run -0 heapmark run --quick --resume -w tiny.rep -w hang.rep -o out.csv HANG.c seglist
    contains "$output" "2 of 4 cells were kept"
    [ "$(field out.csv seglist tiny kops)" = "$kops" ]
    [ "$(field out.csv HANG hang status)" = ok ]
    [ ! -e out.csv.partial ]
}

@test "--resume measures again what has changed, or was measured less thoroughly" {
    plant NONE
    heapmark run --quick -w tiny.rep -o out.csv NONE.c seglist
    sed -i 's/HEADER = 16/HEADER = 32/' NONE.c
    run -0 heapmark run --quick --resume -w tiny.rep -o out.csv NONE.c seglist
    contains "$output" "1 of 2 cells were kept"
    echo 'a 5 5' >>tiny.rep
    run -0 heapmark run --quick --resume -w tiny.rep -o out.csv NONE.c seglist
    contains "$output" "0 of 2 cells were kept"
    run -0 heapmark run --resume -w tiny.rep -o out.csv NONE.c seglist
    contains "$output" "0 of 2 cells were kept"
}

@test "--resume keeps rows that it does not name, and tries a timeout again" {
    plant HANG
    echo 'a 0 777' >hang.rep
    run -1 heapmark run --quick --timeout 0.1 -w hang.rep -o out.csv HANG.c seglist
    run -1 heapmark run --quick --timeout 0.2 --resume -w hang.rep -o out.csv HANG.c
    contains "$(field out.csv HANG hang detail)" "after 0.2 s"
    [ "$(field out.csv seglist hang status)" = ok ]
}

@test "a write outside the heap is ok, as in the lab, with a warning" {
    sed 's/^    \*class_of(block + HEADER) = order;/& ((char *)mem_heap_hi())[4] = 1;/' \
        "$ROOT/tests/fixtures/planted.c" >stray.c
    run -0 heapmark run --quick -w tiny.rep stray.c
    contains "$output" "writes outside the heap, up to 4 bytes"
    run -0 heapmark check stray.c tiny.rep
    contains "$output" "ok: It writes outside the heap"
}

@test "a crash is a crash though SIGCHLD was ignored, and a memory cap leaves room for the checker" {
    plant CRASH
    echo 'a 0 777' >crash.rep
    run -1 bash -c "trap '' CHLD; exec heapmark run --quick -w crash.rep CRASH.c"
    contains "$output" "signal 11"
    (ulimit -v 140000 && heapmark run --quick -j 1 -w random seglist)
}

@test "there is a floor whatever the operations" {
    heapmark run --rounds 1 -w "$ROOT/tests/formats/trace-1.rep" -o out.csv seglist
    [ -n "$(field out.csv seglist trace-1 floor_kops)" ]
}

@test "a forgotten output name costs nobody their source or trace" {
    plant NONE
    cp NONE.c mm.c
    run -2 heapmark run --quick -w tiny.rep -o mm.c NONE.c
    run -2 heapmark check mm.c tiny.rep --shrink-to mm.c
    cmp mm.c NONE.c
    run -2 heapmark run --quick -o tiny.rep -w binary seglist
    heapmark info tiny.rep
}

@test "unlike builds are named, and a faulty allocator wins nothing" {
    plant CRASH
    echo 'a 0 777' >crash.rep
    run -1 heapmark run --quick --cflags -O1 -w tiny.rep -w crash.rep -o out.csv CRASH.c seglist
    contains "$output" "Compiled with -O1: CRASH."
    heapmark report out.csv -o report --format svg
    grep -qE '^- Memory, by utilisation, over 2 workloads: seglist \([0-9.]+%\)\.' report/report.md
    run -1 grep -E '^- (Tightest|Memory|Fastest|Pareto).*CRASH' report/report.md
}

@test "a full disk is exit 2, shows the table, and leaves the earlier results whole" {
    mkdir disk
    unshare -rm mount -t tmpfs none disk || skip "no mount namespaces here"
    # shellcheck disable=SC2016
    run -0 unshare -rm bash -c 'mount -t tmpfs -o size=8k none disk
        echo earlier >disk/out.csv; head -c 4096 /dev/zero >disk/filler
        heapmark run --quick seglist -w tiny.rep -o disk/out.csv
        echo "status $?, $(cat disk/out.csv), $(ls -A disk | xargs)"'
    contains "$output" "disk/out.csv: cannot write: No space left on device"
    contains "$output" seglist
    contains "$output" "status 2, earlier, filler out.csv"
}

@test "list names allocators, workloads and suites" {
    run -0 heapmark list
    for name in first-fit jemalloc coalescing lab; do contains "$output" "  $name "; done
    run -0 heapmark list --names suites
    contains "$output" $'\nlab\n'
    [[ $output != *first-fit* ]]
}

@test "every command has --help with an example" {
    for command in $(heapmark --help | awk '/^  [a-z]+  / { print $1 }'); do
        run -0 heapmark "$command" --help
        contains "${output#*Example}" "heapmark $command"
    done
    [ -n "$command" ]
    run -2 heapmark nonsense
}

@test "a stopped run keeps the cells that were finished in a workload that was not" {
    plant HANG
    echo 'a 0 777' >hang.rep
    { echo '#include <unistd.h>' && sed '/^int mm_init/,/^{/s/^{/{ usleep(300000);/' "$ROOT/tests/fixtures/planted.c"; } >slow.c
    heapmark run --untimed --quick -j 1 -w hang.rep -o out.csv slow.c HANG.c >/dev/null 3>&- &
    eventually test -e out.csv.partial
    kill -KILL $!
    [ "$(field out.csv.partial slow hang status)" = ok ]
    [ -z "$(field out.csv.partial HANG hang status)" ]
    run -1 heapmark run --untimed --quick --resume --timeout 0.1 -w hang.rep -o out.csv slow.c HANG.c
    contains "$output" "1 of 2 cells were kept"
    [ "$(field out.csv slow hang status)" = ok ]
}

@test "no command writes its results over a trace" {
    cp tiny.rep before.rep
    for command in 'run -w tiny.rep seglist' 'compare -w tiny.rep seglist tlsf' 'programs -p lua'; do
        # shellcheck disable=SC2086 # a command and its options
        run -2 heapmark $command -o tiny.rep
        contains "$output" "tiny.rep: results will not be written over a trace"
    done
    cmp tiny.rep before.rep
}

@test "a memory cap that the trace takes much of still leaves room for the checker" {
    echo 'alloc 1500000 size 8' >many.spec
    (ulimit -v 200000 && heapmark run --untimed --quick -w many.spec -o out.csv seglist)
    [ "$(field out.csv seglist many peak_blocks)" = 1500000 ]
}
