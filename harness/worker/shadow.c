#include "worker/shadow.h"

#include <string.h>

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

static size_t leaf_words(const struct shadow *shadow)
{
    return (size_t)1 << (LEAF_LOG2 - shadow->granule_log2 - 6);
}

/* The word of bits with this number. Those after it follow, up to the end of its leaf. */
static uint64_t *word_at(struct shadow *shadow, uintptr_t word)
{
    size_t words = leaf_words(shadow);
    uint64_t **leaf = &shadow->leaves[(word >> __builtin_ctzll(words)) & (LEAF_COUNT - 1)];
    if (!*leaf)
        *leaf = worker_map(words, sizeof **leaf, false);
    return *leaf + (word & (words - 1));
}

/* These set or clear bits. In setting, they return other than 0 if any was set before. */
static uint64_t mark_part(struct shadow *shadow, uintptr_t word, uint64_t mask, bool live)
{
    uint64_t *bits = word_at(shadow, word), were_set = *bits & mask;
    *bits = live ? *bits | mask : *bits & ~mask;
    return were_set;
}

static uint64_t mark_words(struct shadow *shadow, uintptr_t word, uintptr_t end, bool live)
{
    uint64_t were_set = 0;
    while (word < end) {
        uintptr_t leaf_end = (word | (leaf_words(shadow) - 1)) + 1;
        size_t count = (leaf_end < end ? leaf_end : end) - word;
        uint64_t *bits = word_at(shadow, word);
        if (live && (bits[0] || memcmp(bits, bits + 1, (count - 1) * sizeof *bits) != 0))
            were_set = 1;
        memset(bits, live ? UINT8_MAX : 0, count * sizeof *bits);
        word += count;
    }
    return were_set;
}

static bool mark(struct shadow *shadow, uintptr_t start, size_t size, bool live)
{
    uintptr_t first = start >> shadow->granule_log2;
    uintptr_t last = (start + size - 1) >> shadow->granule_log2;
    uint64_t head = UINT64_MAX << first % 64, tail = UINT64_MAX >> (63 - last % 64);
    if (first / 64 == last / 64)
        return mark_part(shadow, first / 64, head & tail, live) != 0;
    return (mark_part(shadow, first / 64, head, live) |
            mark_words(shadow, first / 64 + 1, last / 64, live) |
            mark_part(shadow, last / 64, tail, live)) != 0;
}

bool shadow_claim(struct shadow *shadow, const void *start, size_t size)
{
    return !mark(shadow, (uintptr_t)start, size, true);
}

void shadow_release(struct shadow *shadow, const void *start, size_t size)
{
    mark(shadow, (uintptr_t)start, size, false);
}
