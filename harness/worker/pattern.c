/* Word i of a pattern is its first word plus i times an odd constant, with the top bit of each
 * byte set. So no byte is ever 0, the commonest thing for a stray write to leave. */
#include "worker/pattern.h"

#include <stdbool.h>
#include <string.h>

#include "base/random.h"

#define STRIDE UINT64_C(0x9e3779b97f4a7c15)
#define TOP_BITS UINT64_C(0x8080808080808080)

/* A 32-bit build would work on a pair in four pieces, and patterns are most of a check. */
#ifdef __i386__
#define WITH_VECTORS __attribute__((target("sse2")))
#else
#define WITH_VECTORS
#endif

enum {
    WORD = sizeof(uint64_t)
};

/* Two words at once, at any address. */
typedef uint64_t pair __attribute__((vector_size(2 * WORD), aligned(1), may_alias));

static uint64_t first_word(uint64_t key)
{
    return random_next(&(struct random){key});
}

static unsigned char byte_at(uint64_t first, size_t offset)
{
    uint64_t word = (first + offset / WORD * STRIDE) | TOP_BITS;
    unsigned char bytes[WORD];
    memcpy(bytes, &word, WORD);
    return bytes[offset % WORD];
}

WITH_VECTORS void pattern_fill(void *payload, size_t from, size_t size, uint64_t key)
{
    unsigned char *bytes = payload;
    uint64_t first = first_word(key);
    size_t at = from;
    for (; at < size && at % WORD != 0; at++)
        bytes[at] = byte_at(first, at);
    pair words = {first + at / WORD * STRIDE, first + (at / WORD + 1) * STRIDE};
    for (; at + sizeof(pair) <= size; at += sizeof(pair), words += 2 * STRIDE)
        *(pair *)(bytes + at) = words | TOP_BITS;
    for (; at < size; at++)
        bytes[at] = byte_at(first, at);
}

#if defined(__x86_64__) || defined(__i386__)
typedef uint64_t quad __attribute__((vector_size(4 * WORD), aligned(1), may_alias));

__attribute__((target("avx2"))) static size_t match_quads(const quad *quads, size_t count,
                                                          uint64_t first)
{
    quad even = {first, first + STRIDE, first + 2 * STRIDE, first + 3 * STRIDE};
    quad odd = even + 4 * STRIDE, differences = {0};
    size_t at = 0;
    for (; at + 2 <= count; at += 2, even += 8 * STRIDE, odd += 8 * STRIDE)
        differences |= (quads[at] ^ (even | TOP_BITS)) | (quads[at + 1] ^ (odd | TOP_BITS));
    return differences[0] | differences[1] | differences[2] | differences[3] ? 0 : at;
}

/* How many bytes of a large block are soon seen to be whole. 0 says nothing. */
static size_t quick_match(const void *payload, size_t size, uint64_t first)
{
    bool pays = size >= 8 * sizeof(quad) && __builtin_cpu_supports("avx2");
    return pays ? match_quads(payload, size / sizeof(quad), first) * sizeof(quad) : 0;
}
#else
#define quick_match(payload, size, first) 0
#endif

WITH_VECTORS size_t pattern_mismatch(const void *payload, size_t size, uint64_t key)
{
    const unsigned char *bytes = payload;
    uint64_t first = first_word(key);
    size_t at = quick_match(payload, size, first);
    pair words = {first + at / WORD * STRIDE, first + (at / WORD + 1) * STRIDE};
    pair differences = {0, 0};
    for (; at + sizeof(pair) <= size; at += sizeof(pair), words += 2 * STRIDE)
        differences |= *(const pair *)(bytes + at) ^ (words | TOP_BITS);
    if (differences[0] | differences[1])
        at = 0; /* go over it again to find where */
    while (at < size && bytes[at] == byte_at(first, at))
        at++;
    return at;
}

size_t first_nonzero(const void *payload, size_t size)
{
    const unsigned char *bytes = payload;
    if (size == 0 || (bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0))
        return size;
    size_t at = 0;
    while (bytes[at] == 0)
        at++;
    return at;
}
