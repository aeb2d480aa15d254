#!/usr/bin/env bats
# compare, on allocators that are measured as it runs.

load common
load regress

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    write_traces
    tune old.c
}

EXACT=(--untimed --no-instructions -w small.rep -w other.rep)

# result FIGURE COLUMN, from out.csv
result() {
    sqlite3 :memory: ".import --csv out.csv r" "select $2 from r where figure = '$1'"
}

@test "an allocator passes against itself, with the same count and an interval on time" {
    run -0 heapmark compare seglist seglist -w small.rep --pairs 6 -o out.csv
    contains "${lines[-1]}" "No regression (1 cell; correctness, space, work and time)"
    [ "$(result instructions 'old = new and old + 0 > 3000')" = 1 ]
    [ "$(result seconds '0 < ratio_low + 0 and ratio_low + 0 <= ratio + 0 and ratio + 0 <= ratio_high + 0')" = 1 ]
}

@test "a new crash fails, comes first, and is explained; the other way round it is a fix" {
    tune new.c '#define FATAL_SIZE 24'
    run -1 --separate-stderr heapmark compare old.c new.c "${EXACT[@]}"
    [[ ${lines[3]} == "other "*"FAIL: ok -> crash"* ]]
    contains "$output" "new on other: crash: "
    [ "${lines[-1]}" = "Regression (2 cells): 1 broken." ]
    run -0 heapmark compare new.c old.c "${EXACT[@]}"
    contains "${lines[-1]}" "1 fixed"
}

@test "eight more bytes of heap fail, unless the threshold allows them" {
    tune new.c '#define SPARE_BYTES 8'
    run -1 heapmark compare old.c new.c "${EXACT[@]}" -o out.csv
    [ "${lines[-1]}" = "Regression (2 cells): more heap in 2." ]
    [ "$(result peak_heap 'distinct new - old')" = 8 ]
    heapmark compare old.c new.c "${EXACT[@]}" --space-threshold 1%
}

@test "3% more instructions fail" {
    tune new.c '#define SPINS 170'
    run -1 heapmark compare old.c new.c --untimed -w small.rep -o out.csv
    [ "${lines[-1]}" = "Regression (1 cell): more work in 1; more work in the mean." ]
    [ "$(result instructions 'ratio + 0 between 1.02 and 1.06')" = 1 ]
}

@test "a gross slowdown warns, and fails when asked to" {
    tune new.c '#define SPINS 5000000'
    run -0 heapmark compare old.c new.c -w other.rep --no-instructions --pairs 6
    contains "${lines[-1]}" "warning: slower in 1"
    run -1 heapmark compare old.c new.c -w other.rep --no-instructions --pairs 6 --fail-on-slower
}

@test "a count holds neither start-up nor libc's choice of memcpy" {
    heapmark run --untimed --instructions old.c -w small.rep -o before.csv
    export GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2,-AVX_Fast_Unaligned_Load,-ERMS,-SSSE3 PADDING=$PATH$PATH
    heapmark compare before.csv old.c --untimed -w small.rep -o out.csv
    [ "$(result instructions 'old = new and old + 0 < 50000')" = 1 ]
}

@test "without valgrind, work is said not to be compared" {
    mkdir empty
    run -0 env PATH="$PWD/empty" "$HEAPMARK_BUILD/bin/heapmark" compare tlsf tlsf --untimed -w other.rep
    contains "$output" "the package valgrind is not installed"
    contains "${lines[-1]}" "(1 cell; correctness and space): figures not comparable in 1"
}

@test "a revision is built with its own headers, and the work tree is left alone" {
    mkdir -p "my repo"/{src,include}
    cd "my repo"
    git init -q
    tune src/mm.c '#include "near.h"' '#include "far.h"' '#define SPARE_BYTES (NEAR + FAR)'
    echo '#define NEAR 0' >src/near.h
    echo '#define FAR 0' >include/far.h
    echo '*.h export-ignore' >.gitattributes
    commit first
    echo '#define NEAR 8' >src/near.h
    echo '#define FAR 16' >include/far.h
    git add src
    before=$(snapshot)
    options=(--untimed --no-instructions -w "$BATS_TEST_TMPDIR/other.rep" -o "$BATS_TEST_TMPDIR/out.csv")
    run -1 heapmark compare HEAD:src/mm.c src/mm.c --cflags=-Iinclude "${options[@]}"
    [ "$(cd .. && result peak_heap 'new - old')" = 24 ]
    (cd src && heapmark compare mm.c@HEAD HEAD:src/mm.c --cflags=-I../include "${options[@]}")
    [ "$(snapshot)" = "$before" ]

    run -2 heapmark compare HEAD~1:src/mm.c src/mm.c
    contains "$output" "there is no commit 'HEAD~1'"
    run -2 heapmark compare HEAD:src/gone.c src/mm.c
    contains "$output" "there is no file src/gone.c in the commit 'HEAD'"
}

@test "code that no longer builds is a regression" {
    tune new.c '#error halfway'
    run -1 --separate-stderr heapmark compare old.c new.c "${EXACT[@]}"
    contains "$output" "It does not build"
    run -2 heapmark compare new.c new.c "${EXACT[@]}"
}

@test "a results file stands against one allocator, or against a build folder" {
    heapmark run --untimed --quick seglist tlsf -w coalescing -o base.csv
    heapmark compare base.csv tlsf
    run -1 heapmark compare base.csv tlsf -a seglist
    run -2 heapmark compare base.csv buddy
    contains "$output" "base.csv holds seglist and tlsf: choose one with -a"
    heapmark compare base.csv "$HEAPMARK_BUILD" -a seglist -a tlsf --strict
    edit base.csv "update r set allocator = 'gone' where allocator = 'tlsf'" >more.csv
    run -1 heapmark compare more.csv "$HEAPMARK_BUILD" -a gone -a seglist
    contains "$output" "FAIL: ok -> missing"
}

@test "make regress passes on a baseline that make baseline wrote, and fails on a better one" {
    cd "$ROOT"
    baseline=$BATS_TEST_TMPDIR/baseline.csv
    export BUILD=$HEAPMARK_BUILD BASELINE=$baseline TIME=no CHECKED=coalescing COUNTED='' COUNTED_FOR_MAIN=''
    mk/regress.sh accept
    mk/regress.sh stored --strict
    edit "$baseline" "update r set peak_heap = peak_heap - 8 where allocator = 'hybrid'" >"$baseline.2"
    BASELINE=$baseline.2 run -1 mk/regress.sh stored
    [[ ${lines[3]} == "hybrid "*"FAIL: more heap"* ]]
}
