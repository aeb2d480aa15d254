# shellcheck shell=bash
# Small solutions in each of the lab's families. All are one bump allocator, whose blocks have a
# header of one alignment, so their heap sizes can be worked out by hand.

unset CC CFLAGS

# bump ALIGNMENT [SBRK [FAILURE]] prints take() and resize(), for the entry points to call.
bump() {
    cat <<END
#include <string.h>
static void *take(size_t size) {
    char *block = ${2:-mem_sbrk}($1 + (size + $1 - 1) / $1 * $1);
    if (block == ${3:-(void *)-1}) return NULL;
    *(size_t *)block = size;
    return block + $1;
}
static void *resize(void *old, size_t size) {
    size_t had = *(size_t *)((char *)old - $1);
    void *moved = take(size);
    return moved ? memcpy(moved, old, had < size ? had : size) : NULL;
}
END
}

lab_includes() {
    printf '#include "%s"\n' mm.h memlib.h "$@"
}

# entries PREFIX
entries() {
    cat <<END
void *$1malloc(size_t size) { return take(size); }
void $1free(void *p) { }
void *$1realloc(void *p, size_t size) { return resize(p, size); }
END
}

renamed_entries() {
    echo '#ifdef DRIVER'
    for name in malloc free realloc calloc; do echo "#define $name mm_$name"; done
    echo '#endif'
    entries ''
    echo 'void *calloc(size_t n, size_t size) { return memset(take(n * size), 0, n * size); }'
}

# classic [STATEMENTS for mm_init]
classic() {
    lab_includes
    echo 'team_t team = {"bumpers", "Ada", "ada@example.org", "", ""};'
    bump 8
    echo "int mm_init(void) { ${1:-} return 0; }"
    entries mm_
}

of_2010() {
    lab_includes contracts.h
    bump 8
    echo 'int mm_init(void) { REQUIRES(0); mm_checkheap(0); return mem_heap_lo() == (void *)0x800000000 ? 0 : -1; }'
    renamed_entries
    echo 'void mm_checkheap(int verbose) { }'
}

# of_2016 [SBRK [what mm_init returns]]
of_2016() {
    lab_includes
    bump 16 "${1:-mem_sbrk}"
    echo "bool mm_init(void) { char word[8]; mem_write(word, 7, 8); return mem_read(word, 8) == 7 && ${2:-true}; }"
    renamed_entries
    echo 'bool mm_checkheap(int line) { return mem_heapsize() < 100; }'
}

virginia_tech() {
    lab_includes config.h list.h mm_ts.c
    echo 'team_t team = {"hokies", "Ada", "ada", "", ""};'
    bump ALIGNMENT mem_sbrk NULL
    echo 'static struct list spare; static struct list_elem one;'
    echo 'int mm_init(void) { list_init(&spare); list_push_back(&spare, &one); return list_pop_front(&spare) == &one ? 0 : -1; }'
    entries mm_
}

ustc() {
    lab_includes
    bump 8
    echo 'int mm_init(void) { return 0; } double get_utilization() { return 0; }'
    entries mm_
}

# Its free puts a pointer in each half of the header. With 64 bits, that reaches the block before.
narrow() {
    classic "${1:-}" | sed 's/^void mm_free.*/void mm_free(void *p) { ((void **)p)[-1] = ((void **)p)[-2] = p; }/'
}

makefile() {
    printf 'CC = gcc\nCFLAGS = %s\nmdriver: mdriver.o mm.o\n' "$*"
}

# Three blocks, 64 bytes at the peak. The heap ends at 24 + 40 + 40 = 104 bytes with an alignment of
# 8, and at 32 + 48 + 48 = 128 with one of 16.
small_trace() {
    printf '%s\n' 'a 0 16' 'a 1 32' 'r 0 32' 'f 0' 'f 1'
}

# measure ARGUMENT... runs small.rep, into out.csv.
measure() {
    small_trace >small.rep
    heapmark run --quick --untimed -w small.rep -o out.csv "$@"
}

# got ALLOCATOR COLUMN
got() {
    field out.csv "$1" small "$2"
}

needs_32_bits() {
    [[ -f $HEAPMARK_BUILD/lib/heapmark/runtime/x32.o ]] || skip "needs x86-64 and gcc-multilib"
}

# padded [BYTES] prints a classic solution whose mm_init wastes that many, by default EXTRA or 0.
padded() {
    printf '%s\n' '#ifndef EXTRA' '#define EXTRA 0' '#endif'
    classic "mem_sbrk(${1:-EXTRA});"
}
