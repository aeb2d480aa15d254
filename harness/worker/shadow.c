#include "worker/shadow.h"

#include "worker/worker.h"

/* A leaf covers 256 MiB of addresses. The table of leaves covers all 48 bits that programs get. */
enum {
    LEAF_LOG2 = 28,
    ADDRESS_BITS = sizeof(void *) == 4 ? 32 : 48
};
#define LEAF_COUNT ((size_t)1 << (ADDRESS_BITS - LEAF_LOG2))

struct shadow shadow_new(unsigned granule_log2)
{
    return (struct shadow){worker_map(LEAF_COUNT, sizeof(uint64_t *), false), granule_log2};
}

/* The word of bits with this number. */
static uint64_t *word_at(struct shadow *shadow, uintptr_t word)
{
    unsigned words_log2 = LEAF_LOG2 - shadow->granule_log2 - 6;
    size_t words = (size_t)1 << words_log2;
    uint64_t **leaf = &shadow->leaves[(word >> words_log2) & (LEAF_COUNT - 1)];
    if (!*leaf)
        *leaf = worker_map(words, sizeof **leaf, false);
    return *leaf + (word & (words - 1));
}

/* Sets or clears the block's bits, and returns whether any was set before. */
static bool mark(struct shadow *shadow, uintptr_t start, size_t size, bool live)
{
    uintptr_t first = start >> shadow->granule_log2;
    uintptr_t last = (start + size - 1) >> shadow->granule_log2;
    uint64_t were_set = 0;
    for (uintptr_t word = first / 64; word <= last / 64; word++) {
        uint64_t mask = UINT64_MAX, *bits = word_at(shadow, word);
        if (word == first / 64)
            mask &= UINT64_MAX << first % 64;
        if (word == last / 64)
            mask &= UINT64_MAX >> (63 - last % 64);
        were_set |= *bits & mask;
        *bits = live ? *bits | mask : *bits & ~mask;
    }
    return were_set != 0;
}

bool shadow_claim(struct shadow *shadow, const void *start, size_t size)
{
    return !mark(shadow, (uintptr_t)start, size, true);
}

void shadow_release(struct shadow *shadow, const void *start, size_t size)
{
    mark(shadow, (uintptr_t)start, size, false);
}
