#!/usr/bin/env bats
# A user's .c file as an allocator: families, builds, the cache, and files that do not build.

load common
load solutions

@test "a lone file of each family is recognised and gives the heap size worked out by hand" {
    classic >classic.c
    of_2010 >y2010.c
    of_2016 >y2016.c
    of_2016 mm_sbrk >penn.c
    virginia_tech >vt.c
    ustc >ustc.c
    run -0 --separate-stderr measure classic.c y2010.c y2016.c penn.c vt.c ustc.c
    for said in 'classic: classic' 'y2010: 2010-2015' 'y2016: 2016' 'penn: Penn State' 'vt: Virginia Tech' 'ustc: USTC'; do
        # shellcheck disable=SC2154
        contains "$stderr" "$said interface"
    done
    for name in classic y2010 ustc; do [ "$(got $name alignment) $(got $name peak_heap)" = '8 104' ]; done
    for name in y2016 penn vt; do [ "$(got $name alignment) $(got $name peak_heap)" = '16 128' ]; done
    [ "$(got classic build)/$(got y2016 build)" = '64-bit (low heap)/64-bit' ]

    # Each sees mem_sbrk fail in its own way, and so returns NULL and does not crash.
    run -1 measure --max-heap 100 classic.c vt.c y2016.c
    for name in classic vt y2016; do [ "$(got $name status)" = out-of-memory ]; done
}

@test "false from a bool mm_init is a failure" {
    of_2016 mem_sbrk false >mm.c
    run -1 measure mm.c
    contains "$(got mm detail)" mm_init
}

@test "the course's own headers, list.c, memlib.c and config.h are used, and its folder is left alone" {
    mkdir '我的 lab'
    cd '我的 lab'
    printf '%s\n' '#include <stddef.h>' 'typedef struct { char *a, *b, *c, *d, *e; } team_t;' 'int shared;' >mm.h
    echo 'void *mem_sbrk(int incr);' >memlib.h
    echo 'void *mem_sbrk(int incr) { if (incr < 0) return NULL; abort(); }' >memlib.c
    printf '%s\n' '#define ALIGNMENT (2 * sizeof(void *))' '#define MAX_HEAP ((size_t)3 * (1 << 10) / 2)' >config.h
    echo 'int start(void);' >helper.h
    printf '%s\n' '#include "mm.h"' 'int start(void) { return shared; }' >helper.c
    echo 'int start(void) { return -1; } int main(void) { return start(); }' >driver.c
    # A byte-order mark, CRLF, and a comment in GBK.
    { printf '\xef\xbb\xbf/* \xb7\xd6\xc5\xe4\xc6\xf7 */\n' && lab_includes helper.h && bump 16 mem_sbrk NULL &&
        echo 'int mm_init(void) { return start(); }' && entries mm_; } | LC_ALL=C sed 's/$/\r/' >mm.c
    cd "$BATS_TEST_TMPDIR"
    before=$(ls -lA --full-time '我的 lab')
    run -0 measure '我的 lab/mm.c'
    contains "$output" 'Virginia Tech interface'
    [ "$(got mm alignment) $(got mm heap_limit) $(got mm peak_heap) $(got mm static_bytes)" = '16 1536 128 4' ]
    [ "$(ls -lA --full-time '我的 lab')" = "$before" ]
}

@test "old habits build: plain inline, implicit declarations, names that the worker uses, a main" {
    makefile -g >Makefile
    { echo 'inline int zero(void) { return 0; } int worker, simulated_heap; int main() { return 1; }' &&
        echo 'void write(void) { __builtin_trap(); } heap_reserve() { __builtin_trap(); }' &&
        classic 'int *p = zero(); getpid(); worker = simulated_heap = 0;' | grep -v memlib.h; } >mm.c
    run -0 measure mm.c
    [ "$(got mm peak_heap)" = 104 ]
    contains "$(got mm flags)" ' -O0'
}

@test "clang stands in for a file that only it accepts, unless a compiler was chosen" {
    { echo 'static const int count = 3; static char *lists[count];' && of_2016; } >mm.c
    run -0 measure mm.c
    contains "$(got mm compiler)" clang
    run -1 measure --cc gcc mm.c
    CC=gcc run -1 measure mm.c
}

@test "flags come from the Makefile, then CFLAGS, then --cflags; --source adds a file" {
    # shellcheck disable=SC2016,SC1003
    printf '%s\n' 'FAST = -O3 -DA=1 \' '  -DB=2 # -DC' 'ifdef X' 'CFLAGS += -DC' 'endif' 'debug: CFLAGS += -DC' \
        'mdriver: mm.o' '%.o: %.c' $'\t$(CC) $(CFLAGS) ${FAST} -c $< -o $@' >Makefile
    mkdir elsewhere
    echo 'int far(void) { return 4; }' >elsewhere/far.c
    { printf '#ifdef C\n#error C\n#endif\nint far(void);\n' && classic 'if (A + B + D + far() != 12 || sizeof S != 4) return -1;'; } >mm.c
    CFLAGS='-DD=0 -Os' run -0 measure mm.c --cflags '-UD -DD=5' --cflags "'-DS=\"a b\"'" --source elsewhere/far.c
    contains "$(got mm flags)" '-O3 -DA=1 -DB=2 -DD=0 -Os -UD -DD=5'
}

@test "a build is reused until the file or a header changes, and parallel heapmarks share it" {
    export XDG_CACHE_HOME=$PWD/cache
    # shellcheck disable=SC2016
    printf '%s\n' '#!/bin/sh' 'case " $* " in *" mm.c -c "*) echo >>compiled;; esac' 'exec cc "$@"' >counting-cc
    chmod +x counting-cc
    export CC=./counting-cc
    echo '#define EXTRA 8' >extra.h
    { echo '#include "extra.h"' && ustc | sed 's/mm_init(void) {/& mem_sbrk(EXTRA);/'; } >mm.c
    small_trace >shared.rep
    for i in 1 2 3; do
        heapmark run --untimed --quick -w shared.rep mm.c &>/dev/null &
        pids[i]=$!
    done
    for pid in "${pids[@]}"; do wait "$pid"; done
    [ "$(find cache/heapmark/builds -name worker -o -name '*.draft-*' | wc -l)" = 1 ]
    rm compiled
    touch mm.c
    measure mm.c
    [ ! -e compiled ]
    [ "$(got mm peak_heap)" = 112 ]

    cp -p extra.h old.h
    echo '#define EXTRA 0' >extra.h
    touch -r old.h extra.h
    measure mm.c
    [ "$(got mm peak_heap)" = 104 ]

    rm cache/heapmark/builds/*/worker
    measure mm.c
    [ "$(got mm peak_heap)" = 104 ]
}

@test "a file that does not build, or is not supported, spoils only its own rows" {
    mkdir good typo unlinked takes wide empty config vast
    classic | tee good/mm.c >config/mm.c
    classic 'oops' >typo/mm.c
    classic 'nowhere();' >unlinked/mm.c
    classic | sed 's/mm_init(void)/mm_init(int size)/' >takes/mm.c
    classic | iconv -t UTF-16 >wide/mm.c
    { classic && echo 'char own_heap[1 << 29];'; } >vast/mm.c
    echo 'int x;' >empty/mm.c
    echo '#define ALIGNMENT 12' >config/config.h
    run -1 --separate-stderr measure ./*/mm.c
    [ "$(got good/mm status) $(got typo/mm status) $(got takes/mm status)" = 'ok invalid unsupported' ]
    contains "$stderr" "$(cc -fsyntax-only -I "$ROOT/harness/worker/dialects/headers" typo/mm.c 2>&1 | grep -m1 -o 'error:.*oops.*')"
    contains "$(got typo/mm detail)" 'typo/mm.c:16:'
    contains "$(got unlinked/mm detail)" nowhere
    contains "$(got takes/mm detail)" 'needs an adapter'
    contains "$(got wide/mm detail)" UTF-16
    contains "$(got vast/mm detail)" 'globals are too large'
    contains "$(got empty/mm detail)" 'defines no mm_init'
    contains "$(got config/mm detail)" "ALIGNMENT is '12'"
}

@test "of many warnings and errors, the first errors are shown" {
    {
        classic
        for i in {1..60}; do echo "char *warned$i(void) { return $i; }"; done
        for i in {1..60}; do echo "int wrong$i(void) { return missing$i; }"; done
    } >mm.c
    run -1 heapmark score --build 64 mm.c
    contains "$output" missing1
    contains "$output" "more lines of warnings and later errors are left out"
    [[ $output != *warned* && $output != *missing60* ]]
    [ "${#lines[@]}" -lt 50 ]
}

@test "a missing file, a missing compiler and a wrong --build are errors of usage" {
    run -2 measure absent.c
    contains "$output" 'absent.c: No such file'
    classic >mm.c
    run -2 measure mm.c --cc no-such-compiler
    contains "$output" no-such-compiler
    run -2 measure mm.c --build 16
    run -2 measure mm.c --source absent.c
}

@test "a solution with no mm_realloc is unsupported only where realloc is called" {
    classic | grep -v mm_realloc >mm.c
    printf '%s\n' 'a 0 8' 'f 0' >plain.rep
    run -0 measure mm.c -w plain.rep
    [ "$(got mm status) $(field out.csv mm plain status)" = 'unsupported ok' ]
    contains "$(got mm detail)" mm_realloc
}

@test "32-bit code is found by trial or by its Makefile, and --build overrides both" {
    needs_32_bits
    mkdir lone made wide
    narrow | tee lone/mm.c >made/mm.c
    makefile -O2 -m32 | tee made/Makefile >wide/Makefile
    classic 'if (sizeof(void *) == 4) return -1;' >wide/mm.c
    run -1 measure lone/mm.c made/mm.c wide/mm.c
    contains "$output" 'as it fails with 64 bits'
    contains "$output" 'though it seems to need --build 64-low'
    for name in lone/mm made/mm; do
        contains "$(got $name build)" 32-bit
        [ "$(got $name peak_heap)" = 104 ]
    done
    run -1 measure --build 64 made/mm.c wide/mm.c
    [ "$(got made/mm status) $(got wide/mm status) $(got wide/mm build)" = 'invalid ok 64-bit' ]
    CFLAGS=-m32 run -1 measure wide/mm.c
    contains "$(got mm build)" 32-bit
}

@test "where there is no 32-bit build, as on arm64, code that may want one is told so" {
    mkdir -p copy/lib lone made wide
    cp -r "$HEAPMARK_BUILD/bin" copy/
    ln -s "$HEAPMARK_BUILD/share" copy/
    cp -rs "$HEAPMARK_BUILD/lib/heapmark" copy/lib/
    rm -f copy/lib/heapmark/runtime/{runs32,x32.o}
    narrow | tee lone/mm.c >made/mm.c
    makefile -O2 -m32 | tee made/Makefile >wide/Makefile
    classic | tee mm.c >wide/mm.c
    small_trace >small.rep
    local command=(copy/bin/heapmark run --quick --untimed -w small.rep)
    run -1 "${command[@]}" lone/mm.c
    contains "$output" 'if it assumes 4-byte pointers it fails without -m32, which needs'
    run -1 "${command[@]}" made/mm.c
    contains "$output" "may fail only for lack of its Makefile's -m32, which needs"
    run -0 "${command[@]}" wide/mm.c
    contains "$output" "its figures may differ from those with its Makefile's -m32"
    run -0 "${command[@]}" mm.c
    [[ $output != *-m32* ]]
    run -1 copy/bin/heapmark score -f small.rep -o grades.csv lone/mm.c wide/mm.c
    [ "$(grep 'If this is 32-bit code, it needs' grades.csv | grep -c lone)" = 1 ]
}

@test "a solution has signed chars and pages of 4 KiB on every machine" {
    classic 'if ((char)-1 > 0) return -1; mem_sbrk(mem_pagesize());' >mm.c
    run -0 measure mm.c
    [ "$(got mm peak_heap)" = 4200 ]
}

@test "x32 code has printf, stderr, errno, malloc and assert, with gcc and clang" {
    needs_32_bits
    cat >mm.c <<'END'
#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static void say(FILE *to, const char *format, ...) {
    va_list list;
    va_start(list, format);
    vfprintf(to, format, list);
    va_end(list);
}
static void talk(void) {
    char local[] = "stack", *copy = strdup("heap");
    FILE *log = fopen("log.txt", "w");
    fprintf(stderr, "to stderr\n");
    fputs("to stdout\n", stdout);
    errno = 0;
    fopen("absent/file", "r");
    fprintf(log, "%zu %ld %lx %lld %s %s %.1f %d %s|", sizeof(long), -5L, -1L, 1LL << 40, local, copy, 0.5,
            isdigit(*copy) != 0, strerror(errno));
    say(log, "%d %d %d %d %ld %s\n", 1, 2, 3, 4, -6L, local);
    fclose(log);
    free(copy);
    assert(!FAIL);
}
END
    narrow 'talk();' >>mm.c
    for compiler in gcc clang; do
        rm -f log.txt
        measure --build x32 --cc $compiler --cflags -DFAIL=0 mm.c
        [ "$(cat log.txt)" = '4 -5 ffffffff 1099511627776 stack heap 0.5 0 No such file or directory|1 2 3 4 -6 stack' ]
    done
    run -1 heapmark check --build x32 --cflags -DFAIL=1 --no-shrink mm.c small.rep
    contains "$output" 'talk at mm.c:26'
}

@test "a real -m32 build runs where the machine can, and is refused with the way out elsewhere" {
    needs_32_bits
    narrow >mm.c
    if "$HEAPMARK_BUILD/lib/heapmark/runtime/runs32" 2>/dev/null; then
        run -0 measure --build m32 mm.c
        [ "$(got mm build) $(got mm peak_heap)" = '32-bit (-m32) 104' ]
    else
        run -2 measure --build m32 mm.c
        contains "$output" '--build 32'
    fi
}

@test "a 32-bit build, real where the machine can, finds lost data at the byte that 64 bits do" {
    needs_32_bits
    printf '%s\n' 'a 0 64' 'r 0 777' 'f 0' >grow.rep
    plant NONE
    plant REALLOC_SHORT
    for build in 64 32; do
        run -1 heapmark run --quick --untimed --build $build -w grow.rep -o $build.csv NONE.c REALLOC_SHORT.c
        [ "$(field $build.csv NONE grow status)" = ok ]
    done
    contains "$(field 32.csv REALLOC_SHORT grow detail)" 'realloc lost data: byte '
    [ "$(field 32.csv REALLOC_SHORT grow detail)" = "$(field 64.csv REALLOC_SHORT grow detail)" ]
}

@test "each kind of heap checker is heard, whatever it takes for yes and no" {
    small_trace >small.rep
    of_2016 >bool.c
    { classic && echo 'static int mm_check(void) { return mem_heapsize() < 100; }'; } >static.c
    { classic && echo 'int mm_checkheap(int verbose) { return mem_heapsize() < 100 ? 0 : -1; }'; } >zero.c
    { classic && echo 'void mm_checkheap(int v) { puts(mem_heapsize() < 100 ? "fine" : "Error: too big"); }'; } >void.c
    for kind in 'bool:mm_checkheap returned 0' 'static:mm_check returned 0' 'zero:mm_checkheap returned -1' \
        'void:mm_checkheap printed "Error: too big"'; do
        run -1 heapmark check --check-heap --no-shrink "${kind%%:*}.c" small.rep
        contains "$output" "${kind#*:}"
        contains "$output" 'operation 3'
    done
}

@test "copies of built-ins, in one file or several, keep their figures and their hooks" {
    cp "$ROOT/allocators/seglist.c" mine.c
    cp -r "$ROOT/allocators/hybrid" ours
    mv ours/hybrid.c ours/mixed.c
    export CFLAGS='-O0 -g0' # the quickest to compile
    heapmark run --quick --untimed --align 16 -w random -o out.csv seglist mine.c hybrid ours/mixed.c
    for pair in seglist:mine hybrid:mixed; do
        [ "$(field out.csv "${pair%:*}" random peak_heap)" = "$(field out.csv "${pair#*:}" random peak_heap)" ]
    done
    small_trace >small.rep
    heapmark check --check-heap --align 16 ours/mixed.c small.rep
    heapmark dump --align 16 mine.c small.rep | tail -n +2 >mine.txt
    heapmark dump --align 16 seglist small.rep | tail -n +2 | diff - mine.txt
}

@test "blocks of many GiB are checked without being filled" {
    echo '#define MAX_HEAP_SIZE (1ull << 40)' >config.h
    of_2016 mm_sbrk >mm.c
    printf '%s\n' 'a 0 34359738368' 'a 1 16' 'f 0' 'f 1' >huge.rep
    heapmark run --quick -w huge.rep -o out.csv mm.c
    [ "$(field out.csv mm huge peak_heap)" = 34359738416 ]
    sed -i 's/return block + 16;/return block + 16 - (size == 16) * 4096;/' mm.c
    run -1 heapmark run --quick -w huge.rep mm.c
    contains "$output" overlap
}
