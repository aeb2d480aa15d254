#!/usr/bin/env bats
# Courses with interfaces of their own. Each solution is a bump allocator with an 8-byte header.

load common
load solutions

# over SOURCE MALLOC FREE [ALIGNMENT] prints one. It fails unless it starts as a new process would.
over() {
    cat <<END
#include <stdbool.h>
#include <sys/mman.h>
#include <unistd.h>
static char *next;
static int left = 2;
static void *bump(size_t size) { return (next += size) - size; }
void *$2(size_t size) {
    char *block = $1(size + ${4:-8});
    return left-- > 0 && (*block)++ == 0 ? block + ${4:-8} : NULL;
}
void $3(void *p) { }
END
}

# two ARGUMENT... runs blocks of 16 and 32 bytes, which end at 64 with their headers.
two() {
    printf '%s\n' 'a 0 16' 'w 0 16' 'a 1 32' 'f 0' 'f 1' >small.rep
    heapmark run --quick -w small.rep -o out.csv "$@"
}

@test "each course's interface is recognised, and starts afresh for every replay" {
    { over sbrk mm_malloc mm_free && echo 'void *mm_realloc() { return 0; }'; } >berkeley.c
    { over sbrk malloc free && echo 'void *realloc() { return 0; } void *calloc() { return 0; }'; } >illinois.c
    { over sbrk ff_malloc ff_free && echo 'void *bf_malloc(size_t n) { return sbrk(2 * n); } void bf_free(void *p) { }'; } >duke.c
    { over bump my_malloc my_free && echo 'void *my_realloc() { return 0; } bool verify() { return 1; }
        __attribute__((constructor)) static void start(void) { next = sbrk(128); }'; } >purdue.c
    { over bump mymalloc myfree && echo 'void *myrealloc() { return 0; } bool validate_heap() { return 1; }
        bool myinit(void *start, size_t size) { return next = start; }'; } >stanford.c
    { over bump alloc free_block && echo 'int init_heap(int size) { next = mmap(0, size, 3, MAP_PRIVATE | MAP_ANON, -1, 0); return 0; }'; } >wisconsin.c
    { echo 'void *sf_mem_grow(); void *sf_realloc() { return 0; }' && over '(next = next ? next : sf_mem_grow(), bump)' sf_malloc sf_free 16; } >stony.c
    echo '#include "memlib.h"
        int my_init() { return 0; } int my_check() { return 0; } void *my_realloc() { return 0; }
        void *my_malloc(size_t n) { return mem_sbrk(n + 8); } void my_free(void *p) { }' >mit.c
    echo '#include "memlib.h"
        typedef int range_t; int mm_init(range_t **ranges) { return 0; }
        void *mm_malloc(size_t n) { return mem_sbrk(n + 8); } void mm_free(void *p) { }' >snu.c
    echo '#include "memlib.h"
        int mm_init() { mem_unmap(mem_map(4096), 4096); return 0; }
        void *mm_malloc(size_t n) { return mem_map(4096); } void mm_free(void *p) { mem_unmap(p, 4096); }' >utah.c
    two ./*.c
    for pair in berkeley:64 illinois:64 duke-ff:64 duke-bf:96 purdue:128 stanford:64 wisconsin:64 \
        stony:4096 mit:64 snu:64 utah:8192; do
        [ "$(got "${pair%:*}" status) $(got "${pair%:*}" peak_heap) $(got "${pair%:*}" peak_payload)" = "ok ${pair#*:} 48" ]
    done
}

@test "a solution over sbrk may have an mm_init that it calls itself" {
    echo '#include <unistd.h>
        static void *start; int mm_init(void) { start = sbrk(16); return 0; }
        void *mm_malloc(size_t n) { if (!start) mm_init(); return sbrk(n); }
        void mm_free(void *p) { } void *mm_realloc() { return 0; }' >lazy.c
    two lazy.c
    [ "$(got lazy status) $(got lazy peak_heap)" = 'ok 64' ]
}

@test "the manual's adapter runs a course of one's own, which gets no index" {
    sed -n '/^#include "adapter.h"/,/^void adapter_free/p' "$ROOT/docs/solutions.md" >ours.c
    over sbrk get put >student.c
    two student.c --adapter ours.c
    [ "$(got student status) $(got student peak_heap)" = 'ok 64' ]
    run -0 heapmark score student.c --adapter ours.c -f small.rep
    contains "$output" "No index, since heapmark does not know this course's formula: 75.00% util"
    cp ours.c ours.C
    run -2 heapmark score student.c --adapter ours.C -f small.rep
    contains "$output" "ours.C: an adapter is C, so its name must end in .c"
}

@test "score finds MIT's traces, and counts a small heap or payload as the course's allowance" {
    echo '#include "memlib.h"
        int my_init() { return 0; } int my_check() { return 0; } void *my_realloc() { return 0; }
        void *my_malloc(size_t n) { return mem_sbrk(2 * n); } void my_free(void *p) { }' >mit.c
    echo '#define MEM_ALLOWANCE (3 * (1 << 10))' >config.h
    mkdir traces
    for size in 16 2048 4096; do printf '%s\n' "a 0 $size" 'f 0' >"traces/trace_$size"; done
    run -0 heapmark score mit.c
    contains "$output" 'a heap or payload counts as at least 3 KiB'
    contains "$output" '75.00% util' # the mean of 100, 75 and 50
}

@test "a faulty adapter is refused, with its file and the cause" {
    over sbrk get put >student.c
    refused() {
        run ! two student.c --adapter bad.c
        contains "$output" "$1"
    }
    refused 'bad.c'
    : >bad.c
    refused 'bad.c: this is no adapter'
    for fact in '.colour = 1' '.alignment = 12' '.region = 1' '.uses = sbrk'; do
        printf 'ADAPTER(.name = "x",\n%s);\n' "$fact" >bad.c
        refused "bad.c:2: '$fact' is no fact"
    done
    echo 'ADAPTER(.name = "x");' >bad.c
    refused 'bad.c: ADAPTER(...) must set .name and .defines'
    echo 'ADAPTER(.name = "x", .defines = "get put");' >bad.c
    refused 'bad.c: an adapter must define adapter_malloc and adapter_free'
}

@test "what an adapter assumes is said once, by score, a class, run and check" {
    printf '%s\n' 'a 0 16' 'f 0' >small.rep
    echo 'typedef struct range range_t; void *mem_sbrk(int); int mm_init(range_t **r) { return 0; }
        void *mm_malloc(unsigned long n) { return mem_sbrk(n + 15 & -8); } void mm_free(void *p) { }' |
        tee one.c >two.c
    for command in 'score -f small.rep one.c' 'score -f small.rep one.c two.c' \
        'run --quick -w small.rep one.c two.c' 'check -w small.rep one.c'; do
        read -ra words <<<"$command"
        run -0 heapmark "${words[@]}"
        [ "$(grep -ci 'assumed: mm_exit is right' <<<"$output")" = 1 ]
    done
}
