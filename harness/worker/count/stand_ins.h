/* Stand-ins for the parts of libc that would make a count depend on the machine.
 *
 * libc picks its memcpy and memset by the CPU, and they branch on addresses and cache sizes. These
 * cost what the length alone decides. Valgrind puts a function named _vgr<TAG>ZU_<LIBRARY>_<NAME>
 * in the place of NAME, even for calls from within libc; outside valgrind nothing calls it, so the
 * other passes keep libc's own. The tags are those of memcheck's own stand-ins, which lets a worker
 * run under memcheck too.
 *
 * This defines functions: only pass_count.c includes it. */
#ifndef HEAPMARK_WORKER_COUNT_STAND_INS_H
#define HEAPMARK_WORKER_COUNT_STAND_INS_H

#include <stddef.h>
#include <stdint.h>
#include <time.h>

#define STAND_IN(tag, name, type, parameters)                                                      \
    __attribute__((used)) type _vgr##tag##ZU_libcZdsoZa_##name parameters;                         \
    type _vgr##tag##ZU_libcZdsoZa_##name parameters

/* Volatile, or the compiler would turn these loops back into calls of what they stand in for. */
typedef volatile uint64_t any_word __attribute__((aligned(1), may_alias));
typedef volatile uint64_t any_pair __attribute__((vector_size(16), aligned(1), may_alias));
typedef volatile unsigned char any_byte;

enum {
    STRIDE = 4 * sizeof(any_pair)
};

static inline void copy_upward(char *to, const char *from, size_t size)
{
    for (; size >= STRIDE; size -= STRIDE, to += STRIDE, from += STRIDE) {
        ((any_pair *)to)[0] = ((const any_pair *)from)[0];
        ((any_pair *)to)[1] = ((const any_pair *)from)[1];
        ((any_pair *)to)[2] = ((const any_pair *)from)[2];
        ((any_pair *)to)[3] = ((const any_pair *)from)[3];
    }
    for (; size >= sizeof(any_word); size -= sizeof(any_word)) {
        *(any_word *)to = *(const any_word *)from;
        to += sizeof(any_word), from += sizeof(any_word);
    }
    for (size_t i = 0; i < size; i++)
        ((any_byte *)to)[i] = ((const any_byte *)from)[i];
}

static inline void copy_downward(char *to, const char *from, size_t size)
{
    while (size >= STRIDE) {
        size -= STRIDE;
        ((any_pair *)(to + size))[3] = ((const any_pair *)(from + size))[3];
        ((any_pair *)(to + size))[2] = ((const any_pair *)(from + size))[2];
        ((any_pair *)(to + size))[1] = ((const any_pair *)(from + size))[1];
        ((any_pair *)(to + size))[0] = ((const any_pair *)(from + size))[0];
    }
    while (size >= sizeof(any_word)) {
        size -= sizeof(any_word);
        *(any_word *)(to + size) = *(const any_word *)(from + size);
    }
    while (size-- > 0)
        ((any_byte *)to)[size] = ((const any_byte *)from)[size];
}

static inline void *move_bytes(void *to, const void *from, size_t size)
{
    if ((uintptr_t)to - (uintptr_t)from >= size)
        copy_upward(to, from, size);
    else
        copy_downward(to, from, size);
    return to;
}

static inline void *fill_bytes(void *start, int byte, size_t size)
{
    uint64_t word = (unsigned char)byte * UINT64_C(0x0101010101010101);
    uint64_t __attribute__((vector_size(16))) pair = {word, word};
    char *to = start;
    for (; size >= STRIDE; size -= STRIDE, to += STRIDE) {
        ((any_pair *)to)[0] = pair;
        ((any_pair *)to)[1] = pair;
        ((any_pair *)to)[2] = pair;
        ((any_pair *)to)[3] = pair;
    }
    for (; size >= sizeof(any_word); size -= sizeof(any_word), to += sizeof(any_word))
        *(any_word *)to = word;
    for (size_t i = 0; i < size; i++)
        ((any_byte *)to)[i] = (unsigned char)byte;
    return start;
}

/* In libc these two are often one function, so either stand-in may get the calls of both. */
STAND_IN(20180, memcpy, void *, (void *to, const void *from, size_t size))
{
    return move_bytes(to, from, size);
}

STAND_IN(20180, memmove, void *, (void *to, const void *from, size_t size))
{
    return move_bytes(to, from, size);
}

STAND_IN(20210, memset, void *, (void *start, int byte, size_t size))
{
    return fill_bytes(start, byte, size);
}

/* Libraries hand memory back once it has lain idle for a while. Here time passes only by being
 * asked for, a microsecond each time, so that a busy machine changes nothing. */
STAND_IN(00000, clock_gettime, int, (clockid_t clock, struct timespec *now))
{
    static long microseconds;
    (void)clock;
    microseconds++;
    now->tv_sec = 1 + microseconds / 1000000;
    now->tv_nsec = microseconds % 1000000 * 1000;
    return 0;
}

#endif
