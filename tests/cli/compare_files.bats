#!/usr/bin/env bats
# compare, on two results files: the stored baseline sample and edited copies of it.

load common
load regress

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$ROOT/tests/formats/baseline-1.csv" old.csv
}

# against STATUS SQL [OPTION]... compares the sample with itself after that statement.
against() {
    edit old.csv "$2" >new.csv
    run "-$1" heapmark compare old.csv new.csv "${@:3}"
}

ONE="where allocator = 'tlsf' and workload = 'random'"
WORSE="peak_heap = peak_heap + 8, instructions = 2 * instructions"

@test "the baseline sample passes against itself" {
    run -0 heapmark compare old.csv old.csv --untimed --strict
    [ "${lines[-1]}" = "No regression (6 cells; correctness, space and work)." ]
}

@test "a cell that is missing or no longer ok fails; a new one does not" {
    against 1 "delete from r $ONE"
    contains "${lines[-1]}" "1 missing"
    run -0 heapmark compare new.csv old.csv
    contains "$output" "tlsf on random: status not comparable: only the new side has it."
    for status_name in invalid crash timeout out-of-memory unsupported; do
        against 1 "update r set status = '$status_name' $ONE"
    done
}

@test "work fails past 2% in a cell or 0.5% in an allocator's mean, and both are flags" {
    against 0 "update r set instructions = instructions * 101 / 100 $ONE"
    against 1 "update r set instructions = instructions * 101 / 100 where allocator = 'tlsf'"
    [ "${lines[-1]}" = "Regression (6 cells): more work in the mean." ]
    heapmark compare old.csv new.csv --mean-work-threshold 1.1
    against 1 "update r set instructions = instructions * 103 / 100 $ONE" --mean-work-threshold 5
    [ "${lines[-1]}" = "Regression (6 cells): more work in 1." ]
    heapmark compare old.csv new.csv --mean-work-threshold 5 --work-threshold 3.1
}

@test "the worst cells come first" {
    against 1 "update r set instructions = 9 * instructions where rowid = 1;
        update r set peak_heap = peak_heap + 1 where rowid = 2;
        update r set peak_heap = 2 * peak_heap where rowid = 3;
        update r set status = 'crash' where rowid = 6" -o -
    [ "$(grep ',status,' <<<"$output" | head -n 4 | cut -d, -f1,2 | xargs)" = \
        "tlsf,realloc2 seglist,random tlsf,coalescing seglist,coalescing" ]
}

@test "another trace, compiler, flags, build or alignment is not comparable, and exit 2 if that is all" {
    for case in trace_hash:trace compiler:compiler flags:flags build:build alignment:alignment; do
        against 2 "update r set $WORSE, ${case%:*} = 16"
        [[ $output == *"not comparable: "*"other ${case#*:} ('"*"', then '16')"* ]]
        run -1 heapmark compare old.csv new.csv --ignore "${case#*:}"
    done
}

@test "cells that are not comparable are counted in the verdict, and --strict refuses them" {
    against 0 "update r set $WORSE, trace_hash = 'abc' $ONE"
    contains "${lines[-1]}" "figures not comparable in 1"
    run -2 heapmark compare old.csv new.csv --strict
    against 0 "update r set instructions = '' $ONE"
    contains "$output" "tlsf on random: instructions not comparable: the new side lacks the figure."
}

@test "on another trace a crash still fails, but running out of memory is not comparable" {
    against 1 "update r set status = 'crash', trace_hash = 'abc' $ONE"
    against 0 "update r set status = 'out-of-memory', trace_hash = 'abc' $ONE"
    against 0 "update r set status = 'out-of-memory', heap_limit = 4096 $ONE"
    contains "$output" "a lower heap limit"
}

@test "another machine or libc stops only time" {
    against 0 "update r set machine = 'elsewhere', libc = 'glibc 3', kops = 1"
    contains "$output" "6 cells: seconds not comparable: another libc"
    against 1 "update r set machine = 'elsewhere', instructions = 2 * instructions $ONE"
    contains "$output" "seconds not comparable: another machine"
}

@test "files hold no second run, so time is never called slower" {
    against 0 "update r set kops = kops / 9, kops_low = kops_low / 9, kops_high = kops_high / 9 $ONE" --fail-on-slower
    contains "$output" "tlsf on random: slower in one run, and results files hold no second"
}

@test "-a and -w narrow the files, and a name that is in neither is refused" {
    against 0 "update r set $WORSE $ONE" -a seglist
    heapmark compare old.csv new.csv -w coalescing
    run -1 heapmark compare old.csv new.csv -w lab
    run -2 heapmark compare old.csv new.csv -w binary
    run -2 heapmark compare old.csv new.csv -a buddy
}

@test "the CSV is as its sample, and the Markdown escapes names" {
    against 1 "update r set $WORSE $ONE" --untimed -o out.csv
    diff out.csv "$ROOT/tests/formats/comparison-1.csv"
    edit old.csv "update r set workload = 'a|b' $ONE" >odd.csv
    run -1 heapmark compare odd.csv old.csv --markdown - --brief
    contains "$output" '**Regression'
    contains "$output" 'a\|b'
    [[ $output != *coalescing*ok* ]]
}

@test "bad input is exit 2, and no input is overwritten" {
    run -2 heapmark compare old.csv
    run -2 heapmark compare old.csv absent.csv
    contains "$output" "absent.csv"
    head -n 1 old.csv >empty.csv
    run -2 heapmark compare old.csv empty.csv
    run -2 heapmark compare old.csv old.csv --work-threshold -1
    run -2 heapmark compare old.csv old.csv -o ./old.csv
    cmp old.csv "$ROOT/tests/formats/baseline-1.csv"
}
