#include "trace/live_blocks.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/number.h"

struct live_block {
    uint64_t id;   /* in a free slot: the next free one, as in live_blocks.free_slot */
    uint64_t size; /* FREE_SLOT in a free slot */
};

#define FREE_SLOT UINT64_MAX
#define NO_SLOT UINT32_MAX

static uint32_t table_mask(const struct live_blocks *live)
{
    return 2 * live->capacity - 1;
}

static uint32_t home_of(const struct live_blocks *live, uint64_t id)
{
    return (uint32_t)(((id ^ id >> 32) * UINT64_C(0x9e3779b97f4a7c15)) >> 32) & table_mask(live);
}

/* The place in the table that holds `id`, or the empty one where it would go. */
static uint32_t place_of(const struct live_blocks *live, uint64_t id)
{
    uint32_t place = home_of(live, id);
    while (live->table[place] && live->blocks[live->table[place] - 1].id != id)
        place = (place + 1) & table_mask(live);
    return place;
}

/* Only when every slot is live. */
static bool grow(struct live_blocks *live, struct error *error)
{
    uint32_t capacity = live->capacity ? 2 * live->capacity : 64;
    struct live_block *blocks = realloc(live->blocks, capacity * sizeof *blocks);
    if (blocks)
        live->blocks = blocks;
    uint32_t *table = blocks ? calloc(capacity, 2 * sizeof *table) : NULL;
    if (!table)
        return fail(error, "there is not enough memory to follow %s live blocks",
                    count_text(live->slots).text);
    free(live->table);
    live->table = table;
    live->capacity = capacity;
    for (uint32_t slot = 0; slot < live->slots; slot++)
        if (blocks[slot].id != slot)
            table[place_of(live, blocks[slot].id)] = slot + 1;
    return true;
}

/* A recording reuses ids just as slots are reused here, and so never touches the table. */
static uint32_t slot_of(const struct live_blocks *live, uint64_t id)
{
    if (id < live->slots && live->blocks[id].id == id && live->blocks[id].size != FREE_SLOT)
        return (uint32_t)id;
    uint32_t entry = live->hashed ? live->table[place_of(live, id)] : 0;
    return entry ? entry - 1 : NO_SLOT;
}

static uint32_t open_slot(struct live_blocks *live, uint64_t id)
{
    uint32_t slot = live->free_slot ? live->free_slot - 1 : live->slots++;
    if (live->free_slot)
        live->free_slot = (uint32_t)live->blocks[slot].id;
    live->blocks[slot] = (struct live_block){id, 0};
    if (id != slot) {
        live->table[place_of(live, id)] = slot + 1;
        live->hashed++;
    }
    return slot;
}

/* Later entries move back over the gap, so that no search ends early at it. */
static void remove_entry(struct live_blocks *live, uint32_t gap)
{
    uint32_t *table = live->table, mask = table_mask(live);
    for (uint32_t next = (gap + 1) & mask; table[next]; next = (next + 1) & mask) {
        uint32_t home = home_of(live, live->blocks[table[next] - 1].id);
        if (((next - home) & mask) >= ((next - gap) & mask)) {
            table[gap] = table[next];
            gap = next;
        }
    }
    table[gap] = 0;
    live->hashed--;
}

static void close_slot(struct live_blocks *live, uint32_t slot)
{
    if (live->blocks[slot].id != slot)
        remove_entry(live, place_of(live, live->blocks[slot].id));
    live->blocks[slot] = (struct live_block){live->free_slot, FREE_SLOT};
    live->free_slot = slot + 1;
}

static bool within_limits(const struct live_blocks *live, const struct request *request,
                          struct error *error)
{
    if (live->ops == TRACE_MAX_OPS)
        return fail(error, "the trace is longer than the limit of %s operations",
                    count_text(TRACE_MAX_OPS).text);
    if (request->letter == 'f')
        return true;
    if (request->id == REQUEST_NULL_ID)
        return fail(error, "the id -1 means NULL, and only f takes it");
    if (request->size > TRACE_MAX_REQUEST)
        return fail(error, "the size %" PRIu64 " is past the limit of 2^60 bytes", request->size);
    if (live->payload > INT64_MAX - request->size)
        return fail(error, "the live blocks add up to more than the limit of 2^63 bytes");
    uint64_t alignment = request->letter == 'm' ? request->alignment : 1;
    if (alignment == 0 || alignment & (alignment - 1) || alignment > TRACE_MAX_ALIGNMENT)
        return fail(error, "the alignment %" PRIu64 " is not a power of two from 1 to 2^30",
                    alignment);
    return true;
}

static bool choose_kind(const struct request *request, bool live, struct op *op,
                        struct error *error)
{
    if (request->letter == 'r')
        op->kind = !live ? OP_REALLOC_NULL : request->size ? OP_REALLOC : OP_REALLOC_ZERO;
    else if (request->letter == 'f' && live)
        op->kind = OP_FREE;
    else if (request->letter == 'f')
        return fail(error,
                    "free of id %" PRIu64 ", which is not live: already freed, or never "
                    "allocated",
                    request->id);
    else if (live)
        return fail(error, "id %" PRIu64 " is allocated again while it is still live", request->id);
    else if (request->letter == 'm')
        op->kind = OP_MEMALIGN;
    else
        op->kind = request->letter == 'c' ? OP_CALLOC : OP_MALLOC;
    return true;
}

static bool enter_block(struct live_blocks *live, const struct request *request, struct op *op,
                        struct error *error)
{
    if (!live->free_slot && live->slots == live->capacity && !grow(live, error))
        return false;
    uint32_t slot = slot_of(live, request->id);
    bool known = slot != NO_SLOT;
    if (!choose_kind(request, known, op, error))
        return false;
    op->slot = known ? slot : open_slot(live, request->id);
    if (op->kind == OP_MEMALIGN)
        op->align_log2 = (uint8_t)__builtin_ctzll(request->alignment);

    struct live_block *block = &live->blocks[op->slot];
    live->payload -= block->size;
    if (op_ends_block(op)) {
        op->size = block->size;
        close_slot(live, op->slot);
    } else {
        op->size = block->size = request->size;
        live->payload += request->size;
    }
    return true;
}

bool live_blocks_apply(struct live_blocks *live, const struct request *request, struct op *op,
                       struct error *error)
{
    *op = (struct op){.kind = OP_FREE_NULL, .thread = request->thread};
    if (!within_limits(live, request, error) ||
        (request->id != REQUEST_NULL_ID && !enter_block(live, request, op, error)))
        return false;
    if (live->payload > live->peak_payload) {
        live->peak_payload = live->payload;
        live->peak_op = live->ops;
    }
    live->ops++;
    return true;
}

void live_blocks_free(struct live_blocks *live)
{
    free(live->blocks);
    free(live->table);
    *live = (struct live_blocks){0};
}
