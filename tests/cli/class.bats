#!/usr/bin/env bats
# `heapmark score` on several files. On small.rep the bump allocator's utilisation is 64/104.

load common
load solutions

# student NAME [STATEMENTS for mm_init]: a folder with the handout's files.
student() {
    mkdir -p "$1/traces"
    small_trace >"$1/traces/small.rep"
    printf '#define %s\n' 'DEFAULT_TRACEFILES "small.rep"' 'UTIL_WEIGHT .5' 'AVG_LIBC_THRUPUT 1' \
        'ALIGNMENT 8' >"$1/config.h"
    classic "${2:-}" >"$1/mm.c"
}

# grade NAME COLUMN, which may be an SQL expression
grade() {
    sqlite3 :memory: '.import --csv grades.csv g' "select $2 from g where allocator = '$1'"
}

@test "one table and one CSV, with a reason for each zero" {
    student ann
    student ben 'mem_sbrk(24);'
    student cut
    echo 'this is not C' >cut/mm.c
    student dan '*(volatile int *)0 = 1;'
    student eve 'for (;;);'
    student fay
    sed -i 's/"bumpers"/""/' fay/mm.c
    run -1 heapmark score --timeout 0.5 --build 64 {ann,ben,cut,dan,eve,fay,gone}/mm.c -o grades.csv
    [ "${lines[-1]}" = '2 of 7 valid' ]
    grep -Eq '^ben/mm +yes +50.0% +[0-9]+ +75$' <<<"$output"
    [ "$(head -1 grades.csv)" = "$(head -1 "$ROOT/tests/formats/grades-1.csv")" ]
    [ "$(grade ann/mm 'valid, round(util, 4), round("index", 2), reason, rounds, format')" = 'yes|0.6154|80.77||1|1' ]
    for zero in 'cut:It does not build' 'dan:signal 11' eve:hangs 'fay:the team has no name' \
        'gone:No such file'; do
        [ "$(grade "${zero%:*}/mm" 'valid, "index", util')" = 'no|0|' ]
        contains "$(grade "${zero%:*}/mm" reason)" "${zero#*:}"
        contains "$output" "${zero#*:}"
    done
}

@test "one file gets the driver's output, and the same row" {
    student ann
    run -0 heapmark score ann/mm.c -o grades.csv
    [ "${lines[-1]}" = 'Perf index = 31 (util) + 50 (thru) = 81/100' ]
    [ "$(grade mm 'valid, round("index", 2)')" = 'yes|80.77' ]
    echo 'this is not C' >ann/mm.c
    run -1 --separate-stderr heapmark score ann/mm.c -o -
    [ "${#lines[@]}" = 2 ]
    contains "${lines[1]}" 'mm,no,,,0,'
}

@test "a submission's own constants and traces are not used, and its own flags are noted" {
    for name in ann ben cat dan eve; do student $name; done
    sed -i 's/UTIL_WEIGHT .5/UTIL_WEIGHT 0/' ann/config.h
    printf '%s\n' 'a 0 8000' 'f 0' >ben/traces/small.rep
    makefile -O3 >cat/Makefile
    run -0 heapmark score ./*/mm.c -o grades.csv
    contains "$output" 'since 4 of the 5 files that build have them;'
    for name in ann ben cat dan; do [ "$(grade $name/mm 'round("index", 2)')" = 80.77 ]; done
    contains "$(grade ann/mm note)" 'Its own constants differ'
    contains "$(grade ben/mm note)" 'Its own traces differ'
    contains "$(grade cat/mm note)" 'with -O3;'
    [ -z "$(grade dan/mm note)" ]
}

@test "nor can it loosen the alignment" {
    for name in ann ben cat; do student $name 'mem_sbrk(4);'; done
    sed -i 's/ALIGNMENT 8/ALIGNMENT 4/' ann/config.h
    run -1 heapmark score --build 64 ./*/mm.c -o grades.csv
    contains "$(grade ann/mm reason)" 'no multiple of 8'
}

@test "identical offsets are noted, and equal utilisation alone is not" {
    student ann 'mem_sbrk(8);'
    student ben 'int other_words = 8; mem_sbrk(other_words);'
    student cat
    sed -i 's/^void mm_free.*/void mm_free(void *p) { if (mem_heapsize() == 104) mem_sbrk(8); }/' cat/mm.c
    run -0 heapmark score ./*/mm.c -o grades.csv
    [ "$(grade cat/mm util)" = "$(grade ann/mm util)" ]
    [ "$(grade ann/mm same_layout)/$(grade ben/mm same_layout)/$(grade cat/mm same_layout)" = ann/mm/ann/mm/ ]
    contains "$output" $'\n  ann/mm and ben/mm\n'
}

@test "everybody gets the same rounds, and a range where speed decides the index" {
    # A replay of ben's takes 20 ms or more, so it falls short of 500 operations a second.
    student ann
    student ben 'int usleep(unsigned); usleep(20000);'
    sed -i 's/THRUPUT 1/THRUPUT 500/' ./*/config.h
    run -0 heapmark score --build 64 ./*/mm.c -o grades.csv
    contains "$output" "could move 1 index by a point or more"
    [ "$(grade ann/mm 'rounds, index_low = "index", index_high = "index"')" = '1|1|1' ]
    [ "$(grade ben/mm 'rounds, index_low + 1 < "index" + 0, "index" + 0 <= index_high + 0')" = '1|1|1' ]
    run -0 heapmark score --build 64 --rounds 3 ./*/mm.c -o grades.csv
    [ "$(grade ann/mm rounds)" = 3 ]
    [ "$(grade ben/mm 'rounds, index_low + 0 < "index" + 0')" = '3|1' ]
}

@test "wrong usage is refused before any work" {
    student ann
    run -2 heapmark score ann/mm.c tlsf -g
    run -2 heapmark score ann/mm.c glibc
    run -2 heapmark score ann/mm.c tlsf -o ann/mm.c
}

@test "a submission that is a link to another has a row of its own" {
    student ann
    student ben
    ln -sf ../ann/mm.c ben/mm.c
    ln -s ann cat
    run -0 heapmark score --build 64 {ann,ben,cat,ann}/mm.c -o grades.csv
    [ "${lines[-1]}" = '3 of 3 valid' ]
    [ "$(grade ben/mm same_layout) $(grade cat/mm same_layout)" = 'ann/mm ann/mm' ]
}

@test "copies of a helper file are told apart by the headers beside them" {
    for name in ann ben cat; do
        student $name 'mem_sbrk(spare());'
        sed -i '1i int spare(void);' $name/mm.c
        printf '%s\n' '#include "choice.h"' 'int NAME(void) { return 0; } /* spare */' >$name/helper.c
        echo '#define NAME other' >$name/choice.h
    done
    echo '#define NAME spare' >cat/choice.h
    run -1 heapmark score --build 64 ./*/mm.c -o grades.csv
    [ "$(grade ann/mm valid) $(grade ben/mm valid) $(grade cat/mm valid)" = 'no no yes' ]
}

@test "a teacher's adapter works in the sandbox, and an unknown formula gives no index" {
    sed -n '/^#include "adapter.h"/,/^void adapter_free/p' "$ROOT/docs/solutions.md" >ours.c
    { echo '#include <unistd.h>' && bump 8 sbrk && echo 'void *get(size_t n) { return take(n); }' &&
        echo 'void put(void *p) { }'; } >ann.c
    sed 's/return take(n)/return NULL/' ann.c >ben.c
    printf '%s\n' 'a 0 24' 'f 0' >one.rep
    run -1 heapmark score --adapter ours.c -f one.rep ann.c ben.c -o grades.csv
    [ "${lines[-1]}" = '1 of 2 valid' ]
    [ "$(grade ann 'valid, util + 0, "index", rounds')" = 'yes|0.75||1' ]
    [ "$(grade ben 'valid, "index"')" = 'no|0' ]
    contains "$output" "does not know this course's formula"
    [[ $output != *nan* ]]
}

@test "a build error has the line and column that one file alone gets" {
    student ann
    student ben 'no_such_function();'
    student cat $'\n#define TWICE(x)    ((x)  +  (x))\nint   n =   TWICE(1)   +   nowhere;'
    run -1 heapmark score {ann,ben,cat}/mm.c -o grades.csv
    mv grades.csv class.csv
    for name in ben cat; do
        run -1 heapmark score "$name/mm.c" -o grades.csv
        [[ $(grade mm reason) =~ $name/mm.c:[0-9]+: ]]
        grep -qF "$(grade mm reason)" class.csv
    done
}

@test "a class gets the code that one file alone gets, and an edit is built afresh" {
    student ann
    student ben
    export XDG_CACHE_HOME=$PWD/cache
    heapmark score --build 64 ann/mm.c
    heapmark score --build 64 {ann,ben}/mm.c
    local built=(cache/heapmark/builds/*/code.o)
    [ "${#built[@]}" = 3 ]
    cmp "${built[0]}" "${built[1]}"
    cmp "${built[0]}" "${built[2]}"
    student ben 'mem_sbrk(24);'
    heapmark score --build 64 {ann,ben}/mm.c -o grades.csv
    [ "$(grade ben/mm 'round(util, 4)')" = 0.5 ]
}

@test "a warning says when the allocator that links the timing groups fails" {
    mkdir ann ben
    of_2016 mm_sbrk | tee ann/mm.c >ben/mm.c
    printf '%s\n' 'a 0 34359738368' 'f 0' >huge.rep # leaves room for 16 bytes of the allocator's
    small_trace >small.rep
    run -0 heapmark score --max-heap 34359738384 -f huge.rep {ann,ben}/mm.c
    contains "$output" "the built-in tlsf fails on huge"
    run -0 heapmark score --max-heap 34359738384 -f small.rep {ann,ben}/mm.c
    [[ $output != *tlsf* ]]
}
