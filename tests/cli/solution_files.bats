#!/usr/bin/env bats
# A solution in several files or in C++, and a course in several folders.

load common
load solutions

@test "functions, variables and entry points are found in other files" {
    mkdir -p lab/parts
    { classic 'extern int near(void); extern int table[]; mem_sbrk(near() + table[1] + undeclared());' |
        grep -v mm_realloc; } >lab/mm.c
    echo 'int near(void) { return 8; }' >lab/near.c
    echo 'int other = 1, table[2] = {0, 16};' >lab/table.c
    echo 'int undeclared(void) { return 32; }' >lab/parts/far.c
    { lab_includes && bump 8 && entries mm_ | grep mm_realloc; } >lab/resize.c
    echo 'mdriver: mm.o parts/far.o' >lab/Makefile
    run -0 measure lab/mm.c
    [ "$(got mm status) $(got mm peak_heap)" = 'ok 160' ]
    contains "$output" 'with far.c, near.c, resize.c and table.c'
}

@test "a helper in memlib.c works on heapmark's heap, unless it needs that file's own" {
    printf '%s\n' 'void *mem_sbrk(int n);' 'void mem_waste(int n);' 'long mem_used(void);' >memlib.h
    printf '%s\n' 'static char *top;' 'void *mem_sbrk(int n) { top += n; return top - n; }' \
        'void mem_waste(int n) { mem_sbrk(n); }' 'static long used(void) { return (long)top; }' \
        'long mem_used(void) { return used(); }' >memlib.c
    classic 'mem_waste(24);' >fine.c
    classic 'mem_sbrk(mem_used());' >stale.c
    run -0 measure fine.c stale.c
    [ "$(got fine peak_heap) $(got stale status)" = '128 unsupported' ]
    contains "$(got stale detail)" mem_used
}

@test "C++ builds with or without extern \"C\", with its library and beside C" {
    mkdir plain mangled
    local cast='s/= mem_sbrk/= (char *)mem_sbrk/'
    { printf '%s\n' 'static int *eight = new int(8);' 'extern "C" int in_c(void);' &&
        classic 'try { throw *eight; } catch (int n) { mem_sbrk(n + in_c()); }'; } | sed "$cast" >plain/mm.cpp
    echo 'int in_c(void) { int class = 16; return class; }' >plain/helper.c
    echo 'void *mem_sbrk(int);' >mangled/memlib.h
    printf '%s\n' 'struct team_t { const char *a, *b, *c, *d, *e; };' 'struct Pad { int size(); };' >mangled/mm.h
    printf '%s\n' '#include "mm.h"' 'int Pad::size() { return PAD; }' >mangled/pad.cc
    classic 'mem_sbrk(Pad().size());' | sed "$cast" >mangled/mm.cc
    printf '%s\n' 'CXXFLAGS = -std=c++11 -DPAD=32' 'mdriver: mm.o pad.o' >mangled/Makefile
    run -0 measure plain/mm.cpp mangled/mm.cc
    [ "$(got plain/mm peak_heap) $(got mangled/mm peak_heap)" = '128 136' ]
}

@test "constants are found in include/ and in memlib.h, with no Makefile to point there" {
    mkdir -p lab/src lab/include
    printf '%s\n' '#define ALIGNMENT 4' 'void *mem_sbrk(int);' >lab/include/memlib.h
    printf '%s\n' '#define MAX_HEAP 5000' '#define EXTRA 8' >lab/include/config.h
    { echo '#include "config.h"' && padded; } >lab/src/mm.c
    measure lab/src/mm.c
    [ "$(got mm alignment) $(got mm heap_limit) $(got mm peak_heap)" = '4 5000 112' ]
}

@test "constants may be in memlib.c, the driver, or the mm.h that it includes" {
    classic | sed '/^team_t/d' >mm.c
    echo '#define ALIGNMENT 2' >mm.h
    echo '#define MAX_HEAP 6000' >memlib.c
    measure mm.c
    [ "$(got mm alignment) $(got mm heap_limit)" = '8 6000' ]
    echo '#include "mm.h"' >mdriver.c
    measure mm.c
    [ "$(got mm alignment)" = 2 ]
    printf '%s\n' '#undef ALIGNMENT' '#define ALIGNMENT 4' >>mdriver.c
    measure mm.c
    [ "$(got mm alignment)" = 4 ]
}

@test "--course gives the handout's flags, headers, sources and traces" {
    mkdir -p handout/include handout/traces mine
    makefile -DFLAG=8 >handout/Makefile
    makefile -DFLAG=800 >mine/Makefile
    echo '#define DEFAULT_TRACEFILES "small.rep", "small.rep"' >handout/include/config.h
    printf '%s\n' '#define HEADER 16' 'int given(void);' >handout/include/rules.h
    echo 'int given(void) { return 32; }' >handout/given.c
    small_trace | tee handout/traces/unlisted.rep >handout/traces/small.rep
    { echo '#include "rules.h"' && padded 'FLAG + HEADER + given()'; } >mine/mm.c
    heapmark run --quick --untimed --course handout -o out.csv mine/mm.c
    [ "$(got mm peak_heap)" = 160 ]
    [ "$(grep -c '^mm,' out.csv)" = 1 ]
    run -2 heapmark run --course handout/traces mine/mm.c
}
