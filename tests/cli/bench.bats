#!/usr/bin/env bats
# What `make bench` runs, on a small scale.

load common

bench() {
    HEAPMARK=$HEAPMARK_BUILD/bin/heapmark REPORT=out FORMAT=svg PROGRAMS=no "$ROOT/mk/bench.sh" "$@"
}

@test "bench prints one table, the findings and the report's path, and sets the library beside peers" {
    run -0 bench hybrid glibc -- coalescing realloc2 -- --rounds 3
    [[ $(grep -c '^allocator ' <<<"$output") == 1 && ${#lines[@]} -lt 30 ]]
    grep -E '^libhybrid +system ' <<<"$output"
    contains "$output" "among system libraries, over 2 workloads"
    [[ ${lines[-1]} == out/report.html ]]
    contains "$(cat out/report.md)" "Peers: glibc $(getconf GNU_LIBC_VERSION | cut -d' ' -f2)."
}

@test "a peer's version is the one that it gives itself" {
    mkdir lib
    printf '%s\n' 0 1 2 1 'a 0 8' 'f 0' >one.rep
    echo 'int mi_version(void) { return 217; }' >version.c
    cc -shared -fPIC -o lib/libmimalloc.so.2 "$ROOT/tests/fixtures/bump_library.c" version.c
    LD_LIBRARY_PATH=$PWD/lib heapmark run --untimed --quick -a mimalloc -w one.rep -o out.csv
    [[ $(field out.csv mimalloc one allocator_version) == 2.1.7 ]]
}

@test "with hyperfine 1.12, which needs a shell, programs are still timed" {
    mkdir bin
    # shellcheck disable=SC2016
    printf '%s\n' '#!/bin/sh' '[ "$1" = --version ] && echo hyperfine 1.12.0' >bin/hyperfine
    chmod +x bin/hyperfine
    PATH=$PWD/bin:$PATH run -0 heapmark programs -a tlsf --rounds 2 -o out.csv -- sleep 0.05
    contains "$output" "older than 1.15"
    python3 -c 'import csv
assert [float(row["seconds"]) >= 0.05 for row in csv.DictReader(open("out.csv"))] == [True, True]'
}
