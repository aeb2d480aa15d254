/* Word i of a pattern is its first word plus i times an odd constant, with the top bit of each
 * byte set. So no byte is ever 0, the commonest thing for a stray write to leave. */
#include "worker/pattern.h"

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

WITH_VECTORS size_t pattern_mismatch(const void *payload, size_t size, uint64_t key)
{
    const unsigned char *bytes = payload;
    uint64_t first = first_word(key);
    pair words = {first, first + STRIDE}, differences = {0, 0};
    size_t at = 0;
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
