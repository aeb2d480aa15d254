/* The heap walker and the other hooks that describe the heap. No allocation depends on them. */
#include "hybrid.h"

#include <string.h>

struct walk {
    mm_block_visitor *visit;
    void *context;
};

static void visit_span(const struct walk *walk, size_t offset, size_t size,
                       enum mm_block_state state, const char *label)
{
    struct mm_block span = {.offset = offset, .size = size, .state = state, .label = label};
    span.payload = offset;
    span.usable = state == MM_OVERHEAD ? 0 : size;
    if (size > 0)
        walk->visit(&span, walk->context);
}

static const struct link *first_cached(size_t class)
{
    return hybrid.caches ? hybrid.caches->first[class] : NULL;
}

static void mark_slots(uint8_t *states, const struct link *link, enum mm_block_state state,
                       const char *slots, size_t class, size_t capacity)
{
    for (; link; link = link->next) {
        size_t index = ((uintptr_t)link - (uintptr_t)slots) / slot_bytes(class);
        if (index < capacity)
            states[index] = (uint8_t)state;
    }
}

static void visit_slab(const struct walk *walk, block_t block, size_t entry)
{
    char *slots = block_payload(block);
    struct slab *slab = slab_of(slots, entry);
    size_t class = entry_class(entry), bytes = slot_bytes(class), offset = offset_of(slots);
    uint8_t states[SLAB_MAX_SLOTS];

    memset(states, MM_ALLOCATED, sizeof states);
    mark_slots(states, slab_free_slots(slab), MM_FREE, slots, class, slab->capacity);
    mark_slots(states, first_cached(class), MM_CACHED, slots, class, slab->capacity);
    visit_span(walk, offset - WORD_BYTES, WORD_BYTES, MM_OVERHEAD, "slab header");
    for (size_t slot = 0; slot < slab->capacity; slot++, offset += bytes)
        visit_span(walk, offset, bytes, (enum mm_block_state)states[slot], "slab");
    visit_span(walk, offset, (block + block_size(block)) * WORD_BYTES - offset, MM_OVERHEAD,
               "slab trailer");
}

static enum mm_block_state block_state(block_t block)
{
    if (block_is_free(block))
        return MM_FREE;
    if (!hybrid.caches)
        return block == hybrid.young_cached ? MM_CACHED : MM_ALLOCATED;
    const struct link *link = first_cached(cache_for_block(block_size(block)));
    while (link && link != block_payload(block))
        link = link->next;
    return link ? MM_CACHED : MM_ALLOCATED;
}

static void visit_block(const struct walk *walk, block_t block)
{
    void *payload = block_payload(block);
    size_t offset = block * WORD_BYTES, size = block_size(block) * WORD_BYTES;

    if (payload == hybrid.caches) {
        visit_span(walk, offset, size, MM_OVERHEAD, "tables");
    } else if (payload == hybrid.page_map) {
        visit_span(walk, offset, size, MM_OVERHEAD, "page map");
    } else if (map_entry(payload)) {
        visit_slab(walk, block, map_entry(payload));
    } else {
        walk->visit(&(struct mm_block){.offset = offset,
                                       .size = size,
                                       .payload = offset_of(payload),
                                       .usable = block_usable(block),
                                       .state = block_state(block),
                                       .header_bytes = WORD_BYTES,
                                       .header = word_at(block)},
                    walk->context);
    }
}

void mm_heap_walk(mm_block_visitor *visit, void *context)
{
    struct walk walk = {visit, context};

    visit_span(&walk, 0, FIRST_BLOCK * WORD_BYTES, MM_OVERHEAD, "padding");
    for (block_t block = FIRST_BLOCK; block < hybrid.top; block += block_size(block))
        visit_block(&walk, block);
    visit_span(&walk, hybrid.top * WORD_BYTES, (hybrid.end - hybrid.top) * WORD_BYTES, MM_TOP,
               NULL);
}

static void visit_links(const char *list, size_t index, const struct link *link,
                        mm_link_visitor *visit, void *context)
{
    for (; link; link = link->next) {
        size_t header = map_entry(link) ? 0 : WORD_BYTES;
        visit(&(struct mm_link){list, index, offset_of(link) - header}, context);
    }
}

void mm_heap_lists(mm_link_visitor *visit, void *context)
{
    for (size_t bin = 0; bin <= hybrid.last_bin; bin++)
        for (block_t block = bin_first(bin); block != NO_BLOCK; block = word_at(block + NEXT))
            visit(&(struct mm_link){"bin", bin, block * WORD_BYTES}, context);
    if (hybrid.young_cached)
        visit(&(struct mm_link){"cache", 0, (size_t)hybrid.young_cached * WORD_BYTES}, context);
    if (!hybrid.caches)
        return;
    for (size_t class = 1; class < CACHES; class ++)
        visit_links("cache", class, first_cached(class), visit, context);
    for (size_t class = 1; class < SLOT_CLASSES; class ++)
        for (size_t at = hybrid.slab_classes[class].open; at; at = slab_at(at)->next)
            visit_links("free slots", class, slab_free_slots(slab_at(at)), visit, context);
}

/* ---- Bytes in use ---- */

static size_t bytes_taken_by(const void *payload)
{
    size_t class = entry_class(map_entry(payload));
    return class != NO_CLASS ? slot_bytes(class) : block_size(block_of(payload)) * WORD_BYTES;
}

/* Counting at every call would slow the fast paths, so this takes a walk over the blocks. */
size_t mm_bytes_in_use(void)
{
    size_t total = 0;

    for (block_t block = FIRST_BLOCK; block < hybrid.top; block += block_size(block)) {
        void *payload = block_payload(block);
        size_t entry = map_entry(payload);
        if (entry)
            total += slab_of(payload, entry)->used * bytes_taken_by(payload);
        else if (!block_is_free(block) && payload != hybrid.caches && payload != hybrid.page_map)
            total += bytes_taken_by(payload);
    }
    for (size_t class = 1; class < CACHES; class ++)
        for (const struct link *link = first_cached(class); link; link = link->next)
            total -= bytes_taken_by(link);
    return total - (hybrid.young_cached ? block_size(hybrid.young_cached) * WORD_BYTES : 0);
}
