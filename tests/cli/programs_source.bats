#!/usr/bin/env bats
# exec and programs on a user's .c file

load common

# solution NAME LINE writes NAME.c: a classic solution that aligns to 8, with LINE in its malloc.
solution() {
    cat >"$1.c" <<END
#include <stdio.h>
#include <string.h>
#include "mm.h"
#include "memlib.h"
team_t team = {"team", "name", "login", "", ""};
static char marker;
int mm_init(void) { return 0; }
void mm_free(void *block) { }
void *mm_malloc(size_t size)
{
    size_t *header = mem_sbrk((size + 15) & ~7);
    if (header == (void *)-1) return NULL;
    $2
    *header = size;
    return header + 1;
}
void *mm_realloc(void *block, size_t size)
{
    size_t old = ((size_t *)block)[-1];
    void *moved = mm_malloc(size);
    return moved ? memcpy(moved, block, old < size ? old : size) : NULL;
}
END
}

@test "a lab solution runs real programs, and its rows say what was added" {
    solution mm ''
    run -0 heapmark programs --quick --untimed --scale 0.2 -a mm.c -p sqlite3 -p xz -o out.csv
    [[ $(grep -c '^mm,[a-z0-9]*,ok,"Each request takes 16 more bytes' out.csv) == 2 ]]
    SMALL_HEAP=1 heapmark exec -a mm.c -- "$HEAPMARK_BUILD/dropin/contract"
}

@test "a solution may print, and keep heap addresses in an int" {
    solution mm 'header = (size_t *)(long)(int)(long)header; if (!marker++) puts("hello");'
    run -0 heapmark exec -a mm.c -- echo world
    contains "$output" hello
    contains "$output" world
}

@test "a copy of a built-in is linked as the built-in is" {
    cp "$ROOT/allocators/tlsf.c" mine.c
    run -0 heapmark programs --untimed -a mine.c -o out.csv -- true
    grep -q '^mine,true,ok,,' out.csv
}

@test "a solution that cannot be a library is told why, and the others still run" {
    solution narrow '*(volatile char *)(long)(int)(long)&marker = 1;'
    run -2 heapmark exec -a narrow.c -- touch ran
    contains "$output" 'not as the 64-bit, position-independent library'
    [[ ! -e ran ]]
    solution broken 'header -= size > 64;'
    echo 'int mm_init(void) {' >unbuilt.c
    run -1 heapmark programs --untimed -a broken.c -a unbuilt.c -a tlsf -o out.csv -- true
    grep -q '^broken,true,invalid,"*It fails a short trial' out.csv
    grep -q '^unbuilt,true,invalid' out.csv
    grep -q '^tlsf,true,ok' out.csv
}

@test "exec and programs take compiler flags and further sources" {
    solution flagged 'if (size > WHEN) elsewhere();'
    sed -i '1i void elsewhere(void);' flagged.c
    mkdir lib
    echo 'void elsewhere(void) {}' >lib/more.c
    run -2 heapmark exec -a flagged.c -- true
    heapmark exec -a flagged.c --cflags=-DWHEN=9 --source lib/more.c -- ls
    heapmark programs --untimed -a flagged.c --cflags=-DWHEN=9 --source lib/more.c -o out.csv -- ls
    grep -q '^flagged,ls,ok,.* -DWHEN=9 ' out.csv
}
