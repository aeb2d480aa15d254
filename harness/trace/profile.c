#include "trace/profile.h"

#include <stdlib.h>
#include <string.h>

enum {
    COUNTED_SIZES = (1 << 20) + 1
};

static size_t bucket_of(uint64_t value)
{
    return value <= 1 ? 0 : (size_t)(64 - __builtin_clzll(value - 1));
}

uint64_t bucket_low(size_t bucket)
{
    return bucket ? bucket_high(bucket - 1) + 1 : 0;
}

uint64_t bucket_high(size_t bucket)
{
    return UINT64_C(1) << bucket;
}

static void add_request(struct profile *profile, uint64_t size)
{
    if (profile->requests++ == 0 || size < profile->smallest)
        profile->smallest = size;
    if (size > profile->largest)
        profile->largest = size;
    profile->requested_bytes += (double)size;
    profile->sizes[bucket_of(size)]++;
    profile->size_bytes[bucket_of(size)] += (double)size;
}

static void rank_size(struct common_size *common, struct common_size entry)
{
    size_t rank = PROFILE_COMMON;
    while (rank > 0 && entry.count > common[rank - 1].count)
        rank--;
    if (rank == PROFILE_COMMON)
        return;
    memmove(&common[rank + 1], &common[rank], (PROFILE_COMMON - 1 - rank) * sizeof *common);
    common[rank] = entry;
}

void trace_profile(const struct trace *trace, struct profile *profile)
{
    *profile = (struct profile){0};
    uint32_t *births = allocate(trace->slots, sizeof *births);
    uint32_t *counts = allocate(COUNTED_SIZES, sizeof *counts);
    uint16_t *owners = allocate(trace->slots, sizeof *owners);
    for (uint32_t i = 0; i < trace->count; i++) {
        const struct op *op = &trace->ops[i];
        profile->kinds[op->kind]++;
        if (op_starts_block(op)) {
            births[op->slot] = i;
            profile->blocks++;
            profile->never_freed++;
        }
        if (op_ends_block(op)) {
            profile->lifetimes[bucket_of(i - births[op->slot])]++;
            profile->never_freed--;
            profile->freed_elsewhere += owners[op->slot] != op->thread;
        } else if (op->kind != OP_FREE_NULL) {
            owners[op->slot] = op->thread;
            add_request(profile, op->size);
            if (op->size < COUNTED_SIZES)
                counts[op->size]++;
        }
    }
    for (uint64_t size = 0; size < COUNTED_SIZES && size <= profile->largest; size++)
        rank_size(profile->common, (struct common_size){size, counts[size]});
    free(births);
    free(counts);
    free(owners);
}
