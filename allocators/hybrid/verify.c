/* The heap checker. It trusts no size or link before it has checked it, so it is safe on a heap
 * that a program has damaged. */
#include "hybrid.h"
#include "memlib.h"

/* What the walk over the blocks found, for the lists to be held against. */
struct census {
    struct mm_fault fault;
    size_t free_blocks;
    size_t in_use;
    size_t slab_pages[SLOT_CLASSES];
    size_t open_slabs[SLOT_CLASSES];
};

/* Notes the fault if there is one. Callers chain these with &&, and so stop at the first. */
static bool holds(struct census *census, bool condition, size_t word, const char *invariant)
{
    if (!condition)
        census->fault = (struct mm_fault){invariant, word * WORD_BYTES};
    return condition;
}

static bool could_be_block(block_t block)
{
    return block < hybrid.top && block % GRAIN_WORDS == FIRST_BLOCK;
}

static bool check_free_slots(struct census *census, block_t block, struct slab *slab, size_t bytes)
{
    size_t count = 0;
    for (struct link *slot = slab_free_slots(slab); slot; slot = slot->next) {
        size_t offset = (uintptr_t)slot - (uintptr_t)block_payload(block);
        if (!holds(census, offset % bytes == 0 && offset / bytes < slab->capacity, block,
                   "a slab's free list must hold only its own slots"))
            return false;
        if (++count > slab->capacity)
            break;
    }
    return holds(census, slab->used > 0 && count + slab->used == slab->capacity, block,
                 "a slab's free and used slots must add up to its capacity");
}

static bool check_slab(struct census *census, block_t block, size_t entry)
{
    char *slots = block_payload(block);
    size_t class = entry_class(entry), pages = block_size(block) / PAGE_WORDS;

    if (!holds(census,
               class != NO_CLASS && class < SLOT_CLASSES && !block_is_free(block) &&
                   offset_of(slots) % PAGE_BYTES == 0 && block_size(block) % PAGE_WORDS == 0,
               block, "a slab must be a block in use that covers whole pages"))
        return false;
    for (size_t page = 0; page < pages; page++)
        if (!holds(census,
                   map_entry(slots + page * PAGE_BYTES) == entry_for(class, pages - 1 - page),
                   block, "the page map must lead from each page of a slab to its last"))
            return false;

    struct slab *slab = slab_of(slots, entry);
    census->slab_pages[class] += pages;
    census->open_slabs[class] += slab->first_free != 0;
    return holds(census, slab->capacity == slots_in(pages, class), block,
                 "a slab's capacity must be what its pages hold") &&
           check_free_slots(census, block, slab, slot_bytes(class));
}

static bool check_tags(struct census *census, block_t block, bool after_free)
{
    size_t size = block_size(block);
    return holds(census, size > 0 && size <= hybrid.top - block, block,
                 "a block must have a size, and end inside the heap") &&
           holds(census, !(word_at(block) & AFTER_FREE) == !after_free, block,
                 "a header must say whether the block before is free") &&
           (!block_is_free(block) || (holds(census, !after_free && block + size < hybrid.top, block,
                                            "a free block must not touch other free space") &&
                                      holds(census, word_at(block + size - 1) == size, block,
                                            "a free block's footer must hold its size")));
}

static bool check_blocks(struct census *census)
{
    bool after_free = false;
    for (block_t block = FIRST_BLOCK; block < hybrid.top; block += block_size(block)) {
        size_t entry = map_entry(block_payload(block));
        if (!check_tags(census, block, after_free) || (entry && !check_slab(census, block, entry)))
            return false;
        after_free = block_is_free(block);
        census->free_blocks += after_free;
        census->in_use += after_free ? 0 : block_size(block);
    }
    return holds(census, !COUNTS_USE || census->in_use == hybrid.in_use, 0,
                 "the count of words in use must match the blocks");
}

/* A list whose back links all hold cannot loop. */
static bool check_bins(struct census *census)
{
    size_t listed = 0;
    for (size_t bin = 0; bin <= hybrid.last_bin; bin++) {
        size_t back = hybrid.heads + bin;
        if (!holds(census, !(hybrid.filled[bin / BITMAP_BITS] & bit_for(bin)) == !word_at(back),
                   back, "the bitmap must say which bins hold a block"))
            return false;
        for (block_t block; (block = word_at(back)) != NO_BLOCK; back = block + NEXT, listed++)
            if (!holds(census, could_be_block(block) && block_is_free(block), back - NEXT,
                       "a bin must link only free blocks") ||
                !holds(census, word_at(block + BACK) == back, block,
                       "a free block must link back to what links to it") ||
                !holds(census, bin_for(block_size(block)) == bin, block,
                       "a free block must be in the bin for its size"))
                return false;
    }
    return holds(census, listed == census->free_blocks, 0, "every free block must be in a bin");
}

static bool check_open_slabs(struct census *census, size_t class)
{
    const struct slab_class *slabs = &hybrid.slab_classes[class];
    size_t back = offset_of(&slabs->open) / WORD_BYTES, listed = 0;

    for (size_t at; (at = word_at(back)) != 0; back = at, listed++)
        if (!holds(census,
                   at < hybrid.top && entry_class(map_entry(slab_at(at))) == class &&
                       slab_at(at)->back == back && slab_at(at)->first_free != 0,
                   back, "a class must link, both ways, only its own slabs with a free slot"))
            return false;
    return holds(census,
                 listed == census->open_slabs[class] && slabs->pages == census->slab_pages[class],
                 back, "a class must know all its slabs");
}

static bool belongs_in_cache(const struct link *link, size_t class)
{
    if (map_entry(link))
        return entry_class(map_entry(link)) == class && (uintptr_t)link % TINY_SLOT == 0;
    block_t block = block_of(link);
    return could_be_block(block) && !block_is_free(block) &&
           cache_for_block(block_size(block)) == class;
}

static bool check_cache(struct census *census, size_t class)
{
    size_t count = 0, holder = block_of(hybrid.caches);
    for (const struct link *link = hybrid.caches->first[class]; link; link = link->next) {
        if (!holds(census, belongs_in_cache(link, class), holder,
                   "a cache must link only slots and blocks of its class") ||
            !holds(census, ++count <= cache_depth(class) + SLAB_MAX_SLOTS, holder,
                   "a cache must be short, and never loop: was this freed twice?"))
            return false;
        holder = block_of(link);
    }
    return true;
}

static bool check_classes(struct census *census)
{
    block_t cached = hybrid.young_cached;
    if (!holds(census,
               !cached || (!hybrid.caches && could_be_block(cached) && !block_is_free(cached)),
               cached, "only a young heap may cache a block by itself, and not a free one"))
        return false;
    for (size_t class = 1; hybrid.caches && class < CACHES; class ++)
        if (!check_cache(census, class) ||
            (class < SLOT_CLASSES && !check_open_slabs(census, class)))
            return false;
    return true;
}

struct mm_fault mm_heap_verify(void)
{
    struct census census = {0};

    if (holds(&census, hybrid.top <= hybrid.end && hybrid.end * WORD_BYTES == mem_heapsize(), 0,
              "the top must end where the heap does") &&
        check_blocks(&census) && check_bins(&census))
        check_classes(&census);
    return census.fault;
}
