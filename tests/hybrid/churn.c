#include "hybrid/churn.h"

#include <string.h>

enum {
    FAVOURITES = 4,
    EDGE_BYTES = 256, /* a long payload is filled at its two ends only */
    WIDEST_ALIGNMENT_BITS = 14
};

static void require(struct churn *churn, bool condition, const char *complaint)
{
    if (!condition && !churn->complaint)
        churn->complaint = complaint;
}

static size_t below(struct churn *churn, size_t bound)
{
    return (size_t)random_below(&churn->random, bound);
}

static size_t any_size(struct churn *churn)
{
    size_t bits = 1 + below(churn, below(churn, 4) ? 10 : churn->size_bits);
    return 1 + below(churn, (size_t)1 << bits);
}

static bool all_equal(const unsigned char *bytes, size_t count, unsigned char value)
{
    return count == 0 || (bytes[0] == value && memcmp(bytes, bytes + 1, count - 1) == 0);
}

static size_t edge_of(size_t bytes)
{
    return bytes < EDGE_BYTES ? bytes : EDGE_BYTES;
}

/* Whether what `block` was filled with is in the first `kept` bytes of `payload`. */
static bool is_intact(const struct churn_block *block, const unsigned char *payload, size_t kept)
{
    size_t edge = edge_of(block->bytes);
    if (kept < block->bytes)
        return all_equal(payload, edge_of(kept), block->fill);
    return all_equal(payload, edge, block->fill) &&
           all_equal(payload + block->bytes - edge, edge, block->fill);
}

/* Takes all that the allocator says is usable, which shows up a figure that is too large. */
static void adopt(struct churn *churn, struct churn_block *block, unsigned char *payload,
                  size_t bytes, size_t alignment)
{
    if (!payload) {
        require(churn, churn->may_run_out, "a request was refused");
        churn->refusals++;
        return;
    }
    size_t usable = churn->calls->usable(payload), edge = edge_of(usable);
    require(churn, usable >= bytes, "a block is smaller than was asked");
    require(churn, (uintptr_t)payload % (bytes > 8 ? 16 : 8) == 0, "a block is misaligned");
    require(churn, (uintptr_t)payload % alignment == 0, "a block lacks the alignment asked for");
    *block = (struct churn_block){payload, usable, (unsigned char)(1 + below(churn, 255))};
    memset(payload, block->fill, edge);
    memset(payload + usable - edge, block->fill, edge);
}

static void create(struct churn *churn, struct churn_block *block, size_t bytes)
{
    size_t way = below(churn, 32), alignment = 1;
    unsigned char *payload;

    if (way == 0) {
        alignment <<= below(churn, WIDEST_ALIGNMENT_BITS + 1);
        payload = churn->calls->allocate_aligned(alignment, bytes);
    } else if (way < 4) {
        payload = churn->calls->allocate_zeroed(1, bytes);
        require(churn, !payload || all_equal(payload, bytes, 0), "calloc left a byte set");
    } else {
        payload = churn->calls->allocate(bytes);
    }
    adopt(churn, block, payload, bytes, alignment);
}

static void resize(struct churn *churn, struct churn_block *block, size_t bytes)
{
    unsigned char *payload = churn->calls->resize(block->payload, bytes);
    require(churn, !payload || is_intact(block, payload, bytes), "realloc lost the contents");
    adopt(churn, block, payload, bytes, 1);
}

static void release(struct churn *churn, struct churn_block *block)
{
    require(churn, is_intact(block, block->payload, block->bytes), "a live block was overwritten");
    churn->calls->release(block->payload);
    *block = (struct churn_block){0};
}

void churn_run(struct churn *churn, size_t operations)
{
    size_t favourites[FAVOURITES], leaning = below(churn, 17);

    for (size_t i = 0; i < FAVOURITES; i++)
        favourites[i] = 1 + any_size(churn) % 8192;
    while (operations-- > 0 && !churn->complaint) {
        struct churn_block *block = &churn->live[below(churn, churn->blocks)];
        size_t bytes = below(churn, 3) ? favourites[below(churn, FAVOURITES)] : any_size(churn);
        bool growing = below(churn, 16) < leaning;
        if (!block->payload && growing)
            create(churn, block, bytes);
        else if (block->payload && below(churn, 8) == 0)
            resize(churn, block, below(churn, 2) ? bytes : block->bytes + block->bytes / 4);
        else if (block->payload && !growing)
            release(churn, block);
    }
}

void churn_release_all(struct churn *churn)
{
    for (size_t i = 0; i < churn->blocks; i++)
        if (churn->live[i].payload)
            release(churn, &churn->live[i]);
}
