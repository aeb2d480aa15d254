#include "depot.h"

#include <string.h>

#include "shared.h"
#include "thread_classes.h"

enum {
    DEPOT_MAX_BYTES = 4 * 1024 * 1024,
    SHELF_MAX_BATCHES = 256
};

struct batch {
    struct batch *next;
    size_t count;
    void *blocks[];
};

static struct shelf {
    struct batch *first;
    uint32_t batches, most_batches;
} shelves[THREAD_CLASSES];

static size_t held_bytes;

/* Slots go straight to their slabs, as that is where threads look for them. */
static void give_to_heap(void *const *blocks, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        size_t entry = map_entry(blocks[i]);
        if (!entry)
            shared_give(blocks[i]);
        else if (--release.credit < 0 || !slabs_try_free(blocks[i], entry))
            place_free_slot(blocks[i], entry);
    }
}

/* Takes `count` blocks off the end of a class's first batch. */
static void shorten_first(size_t class, size_t count)
{
    struct shelf *shelf = &shelves[class];
    struct batch *batch = shelf->first;

    held_bytes -= count * thread_class_bytes(class);
    batch->count -= count;
    if (batch->count == 0) {
        shelf->first = batch->next;
        shelf->batches--;
        shared_give(batch);
    }
}

static void drain_first(size_t class)
{
    struct batch *batch = shelves[class].first;
    give_to_heap(batch->blocks, batch->count);
    shorten_first(class, batch->count);
}

bool depot_put(size_t class, void *const *blocks, size_t count)
{
    struct shelf *shelf = &shelves[class];
    size_t bytes = count * thread_class_bytes(class);
    struct batch *batch = NULL;

    assert(count > 0);
    if (shelf->batches < shelf->most_batches && held_bytes + bytes <= DEPOT_MAX_BYTES)
        batch = shared_take(sizeof *batch + count * sizeof *blocks);
    if (!batch) {
        give_to_heap(blocks, count);
        if (shelf->first)
            drain_first(class);
        shelf->most_batches = shelf->batches;
        return false;
    }
    batch->next = shelf->first;
    batch->count = count;
    memcpy((void *)batch->blocks, (const void *)blocks, count * sizeof *blocks);
    shelf->first = batch;
    shelf->batches++;
    held_bytes += bytes;
    return true;
}

size_t depot_get(size_t class, void **blocks, size_t most)
{
    struct shelf *shelf = &shelves[class];
    struct batch *batch = shelf->first;

    if (!batch) {
        shelf->most_batches += shelf->most_batches < SHELF_MAX_BATCHES;
        return 0;
    }
    size_t count = smaller(most, batch->count);
    memcpy((void *)blocks, (void *)&batch->blocks[batch->count - count], count * sizeof *blocks);
    shorten_first(class, count);
    return count;
}

void depot_drain(void)
{
    for (size_t class = FIRST_THREAD_CLASS; held_bytes > 0 && class < THREAD_CLASSES; class ++)
        while (shelves[class].first)
            drain_first(class);
}
