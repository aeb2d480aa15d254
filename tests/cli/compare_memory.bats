#!/usr/bin/env bats
# The gate on resident memory, and comparisons of real programs.

load common
load regress

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    seq -f 'a %g 2500' 0 1999 >rows.rep
}

# Nearly every block of rows.rep gets a page of its own.
PAGED='MALLOC_MMAP_THRESHOLD_=1024 glibc'
QUICK=(-w rows.rep --untimed --no-instructions)

# against STATUS CHANGES [OPTION...] compares old.csv with a copy that has those changes.
against() {
    edit old.csv "update r set $2" >new.csv
    run "-$1" heapmark compare old.csv new.csv "${@:3}"
}

@test "more resident memory fails, unless the threshold allows it" {
    run -1 heapmark compare glibc "$PAGED" "${QUICK[@]}"
    contains "$output" "FAIL: more memory"
    run -0 heapmark compare "$PAGED" glibc "${QUICK[@]}"
    contains "$output" "less memory in 1"
    run -0 heapmark compare glibc "$PAGED" "${QUICK[@]}" --memory-threshold 60
}

@test "the margin for noise is wider with threads, and start-up memory counts" {
    heapmark run --untimed glibc -w rows.rep -o run.csv
    edit run.csv 'update r set peak_rss = 10000000' >old.csv
    against 0 'peak_rss = 12048576'
    against 1 'peak_rss = 12048577'
    against 0 "peak_rss = 17194304, allocator = 'MALLOC_CONF=background_thread:true jemalloc'"
    against 1 'start_rss = start_rss + 3000000'
    contains "$output" "start_rss rose by 3,000,000 bytes"
    edit run.csv 'update r set peak_rss = 10000000, threads = 2' >old.csv
    against 0 'peak_rss = 17194304'
    against 1 'peak_rss = 17194305'
}

@test "a baseline from another machine, or with no such figure, still passes --strict" {
    heapmark run --untimed glibc -w rows.rep -o old.csv
    against 0 "peak_rss = 2 * peak_rss, machine = 'elsewhere'" --strict
    contains "$output" "peak_rss was left out: another machine"
    run -1 heapmark compare old.csv new.csv --ignore machine
    against 0 "peak_rss = '', rss_util = ''" --strict
}

@test "history finds a step in resident memory" {
    heapmark run --untimed glibc -w rows.rep -o old.csv
    edit old.csv 'update r set peak_rss = 2 * peak_rss' >new.csv
    heapmark history add old.csv --commit one
    heapmark history add new.csv --commit two
    run -0 heapmark history steps
    contains "$output" "more memory on rows (+100%)"
}

@test "real programs pass the same gates, and are not set against replays" {
    heapmark programs --untimed -a tlsf -o old.csv -- ls
    against 0 "allocator = replace(allocator, 'tlsf', 'renamed')"
    against 1 "peak_rss = peak_rss + 9e6 where allocator = 'tlsf'"
    [[ ${lines[3]} == "ls "*"FAIL: more memory"* ]]
    against 1 "status = 'crash' where allocator = 'tlsf'"
    against 2 "command = 'ls -l'"
    contains "$output" "another command"
    run -2 heapmark compare old.csv tlsf
    contains "$output" "old.csv holds real programs"
}
