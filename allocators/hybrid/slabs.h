/* Slabs: heap blocks cut into equal slots that have no headers.
 *
 *          | page       | page       | page                |
 *   header | slot | slot | slot | slot | ... | struct slab | the next block's header
 *
 * A slab's payload starts on a page of 1 KiB. The page map has a byte for each page, which gives
 * the class of the slab on it and the way to that slab's last page; it is 0 where there is none.
 * An empty slab goes back to the heap at once.
 */
#ifndef HEAPMARK_HYBRID_SLABS_H
#define HEAPMARK_HYBRID_SLABS_H

#include "classes.h"
#include "heap.h"

enum {
    PAGE_BYTES = 1024,
    PAGE_WORDS = PAGE_BYTES / WORD_BYTES,
    MAP_CLASSES = 32, /* a map entry is: pages that follow in the slab * MAP_CLASSES + class */
    SLAB_MAX_PAGES = (UINT8_MAX + 1) / MAP_CLASSES,
    SLAB_MAX_SLOTS = UINT8_MAX,
    DEMAND_FOR_SLABS = 384 /* bytes */
};

/* A free slot, or a cached block. */
struct link {
    struct link *next;
};

/* The program may have written in a block that it had freed. Most such bytes are no aligned
 * address, and a closer check would cost too much here. */
static IN_LINE struct link *link_next(const struct link *link)
{
    CHECK_LINK((uintptr_t)link->next % GRAIN_BYTES == 0);
    return link->next;
}

struct slab {
    uint32_t next, back; /* as in a bin; valid while it has a free slot */
    uint16_t first_free; /* bytes back from here to the head of its free slots; 0 if none */
    uint8_t used;        /* slots that are live or cached */
    uint8_t capacity;
};

struct slab_class {
    uint32_t open;   /* the word index of the first struct slab that has a free slot, or 0 */
    uint32_t pages;  /* in all its slabs */
    uint32_t demand; /* bytes that it has asked for as blocks, until that earned it slabs */
};

_Static_assert(sizeof(struct slab) + WORD_BYTES == GRAIN_BYTES, "a slab loses one grain");
_Static_assert((int)SLOT_CLASSES <= MAP_CLASSES, "a class must fit in a map entry");

/* Any address may be asked about, NULL too. */
static inline size_t map_entry(const void *address)
{
    size_t page = offset_of(address) / PAGE_BYTES;
    return LIKELY(page < hybrid.mapped_pages) ? hybrid.page_map[page] : 0;
}

/* NO_CLASS for what is not a slot. */
static inline size_t entry_class(size_t entry)
{
    return entry % MAP_CLASSES;
}

static inline size_t entry_for(size_t class, size_t pages_after)
{
    return pages_after * MAP_CLASSES + class;
}

static inline size_t slots_in(size_t pages, size_t class)
{
    return (uint32_t)(pages * PAGE_BYTES - GRAIN_BYTES) / (uint32_t)slot_bytes(class);
}

static inline struct slab *slab_at(size_t index)
{
    return (struct slab *)&hybrid.word[index];
}

static inline struct slab *slab_of(void *slot, size_t entry)
{
    size_t to_page_end = PAGE_BYTES - (uintptr_t)slot % PAGE_BYTES;
    return (struct slab *)((char *)slot + to_page_end + entry / MAP_CLASSES * PAGE_BYTES -
                           GRAIN_BYTES);
}

static inline struct link *slab_free_slots(struct slab *slab)
{
    return slab->first_free ? (struct link *)((char *)slab - slab->first_free) : NULL;
}

/* Counts a request that the cache could not meet. True once the class is busy enough for slabs. */
static inline bool slabs_wanted(size_t class)
{
    struct slab_class *slabs = &hybrid.slab_classes[class];
    if (slabs->demand >= DEMAND_FOR_SLABS)
        return true;
    slabs->demand += (uint32_t)(class * GRAIN_BYTES);
    return false;
}

/* All the free slots of one slab, which may be a new one, as a list; or NULL. */
struct link *slabs_take(size_t class, enum reach reach);

/* slabs_free for a slab that is full, or about to be empty. */
void slabs_free_at_edge(struct slab *slab, struct link *slot, size_t class);

/* False, with nothing done, if the slab is at such an edge. */
static IN_LINE bool slabs_try_free(struct link *slot, size_t entry)
{
    struct slab *slab = slab_of(slot, entry);
    assert(slab->used > 0 && slab->used <= slab->capacity);
    if (CHECKS_MISUSE && UNLIKELY((char *)slab - (char *)slot == slab->first_free)) {
        DOUBLE_FREE();
        return true;
    }
    assert(slot != slab_free_slots(slab));
    if (UNLIKELY(slab->first_free == 0 || slab->used == 1))
        return false;
    slot->next = slab_free_slots(slab);
    slab->first_free = (uint16_t)((char *)slab - (char *)slot);
    slab->used--;
    return true;
}

static IN_LINE void slabs_free(struct link *slot, size_t entry)
{
    if (!slabs_try_free(slot, entry))
        slabs_free_at_edge(slab_of(slot, entry), slot, entry_class(entry));
}

/* Moves the page map out of the way if it is all that parts two free areas. */
void slabs_move_map(void);

/* Moves it for good, to zeros outside the heap that cover every page there can be. */
void slabs_pin_map(uint8_t *map, size_t pages);

#endif
