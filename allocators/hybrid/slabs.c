#include "slabs.h"

#include <string.h>

enum {
    MAP_HEADROOM = 6,         /* the map grows by this fraction more than it must */
    MEAN_GAP = PAGE_BYTES / 2 /* before a slab that has to be aligned */
};

/* ---- The page map ---- */

static void map_copy_to(uint8_t *map, size_t pages)
{
    if (hybrid.page_map) {
        memcpy(map, hybrid.page_map, hybrid.mapped_pages);
        heap_free_apart(block_of(hybrid.page_map));
    }
    hybrid.page_map = map;
    hybrid.mapped_pages = pages;
}

static bool map_move_to(block_t block)
{
    if (block == NO_BLOCK)
        return false;
    uint8_t *map = block_payload(block);
    size_t pages = block_usable(block);

    memset(map + hybrid.mapped_pages, 0, pages - hybrid.mapped_pages);
    map_copy_to(map, pages);
    return true;
}

void slabs_pin_map(uint8_t *map, size_t pages)
{
    hybrid.mapped_pages = smaller(hybrid.mapped_pages, pages);
    map_copy_to(map, pages);
}

static bool map_cover(size_t pages)
{
    return pages <= hybrid.mapped_pages ||
           map_move_to(heap_allocate_apart(block_size_for(pages + pages / MAP_HEADROOM), BEYOND));
}

void slabs_move_map(void)
{
    if (!hybrid.page_map || TUNED(false, offset_of(hybrid.page_map) / WORD_BYTES >= hybrid.end))
        return;
    block_t map = block_of(hybrid.page_map);
    block_t after = map + block_size(map);
    if (block_free_before(map) > 0 && (after == hybrid.top || block_is_free(after)))
        map_move_to(heap_allocate_apart(block_size(map), WITHIN));
}

/* ---- The list of slabs that have a free slot ---- */

static size_t index_of(const void *word)
{
    return offset_of(word) / WORD_BYTES;
}

static void list_open(struct slab *slab, struct slab_class *slabs)
{
    slab->next = slabs->open;
    slab->back = (uint32_t)index_of(&slabs->open);
    if (slab->next)
        slab_at(slab->next)->back = (uint32_t)index_of(&slab->next);
    slabs->open = (uint32_t)index_of(slab);
}

static void list_close(struct slab *slab)
{
    assert(word_at(slab->back) == index_of(slab));
    set_word(slab->back, slab->next);
    if (slab->next)
        slab_at(slab->next)->back = slab->back;
}

/* ---- Making and unmaking slabs ---- */

static size_t pages_to_hold(size_t slots, size_t class)
{
    return round_up(slots * slot_bytes(class) + GRAIN_BYTES, PAGE_BYTES) / PAGE_BYTES;
}

/* Every slab loses what is left at its end, and the gap before it if it must be aligned; and a
 * class's last slab is on average half empty. So the best size rises with the class's own. */
static size_t pages_for_next(size_t class)
{
    size_t bytes = slot_bytes(class), held = hybrid.slab_classes[class].pages + 1;
    size_t gap = (hybrid.top + 1) % PAGE_WORDS ? MEAN_GAP : 0;
    size_t best = 1, least_loss = SIZE_MAX;

    for (size_t pages = 1; pages <= SLAB_MAX_PAGES; pages++) {
        size_t slots = slots_in(pages, class);
        if (slots > SLAB_MAX_SLOTS)
            break;
        size_t lost = pages * PAGE_BYTES - slots * bytes + gap;
        size_t loss = lost * held / pages + pages * SLAB_PAGE_COST;
        best = loss < least_loss ? pages : best;
        least_loss = smaller(loss, least_loss);
    }
    return best;
}

static struct link *cut_slots(char *first, size_t count, size_t bytes)
{
    char *last = first + (count - 1) * bytes;
    for (char *slot = first; slot < last; slot += bytes)
        ((struct link *)slot)->next = (struct link *)(slot + bytes);
    ((struct link *)last)->next = NULL;
    return (struct link *)first;
}

static struct link *slab_create(size_t class, enum reach reach)
{
    size_t pages = pages_for_next(class);
    block_t block = heap_allocate_aligned(PAGE_WORDS, PAGE_WORDS, pages * PAGE_WORDS, reach);
    if (block == NO_BLOCK)
        return NULL;

    char *slots = block_payload(block);
    size_t first_page = offset_of(slots) / PAGE_BYTES;
    pages = block_size(block) / PAGE_WORDS;
    if (!map_cover(first_page + pages)) {
        heap_free_apart(block);
        return NULL;
    }
    assert(offset_of(slots) % PAGE_BYTES == 0 && pages <= SLAB_MAX_PAGES);
    for (size_t page = 0; page < pages; page++)
        hybrid.page_map[first_page + page] = (uint8_t)entry_for(class, pages - 1 - page);
    hybrid.slab_classes[class].pages += (uint32_t)pages;

    uint8_t capacity = (uint8_t)slots_in(pages, class);
    *slab_of(slots, hybrid.page_map[first_page]) =
        (struct slab){.used = capacity, .capacity = capacity};
    return cut_slots(slots, capacity, slot_bytes(class));
}

static void slab_destroy(struct slab *slab, size_t class)
{
    size_t pages = pages_to_hold(slab->capacity, class);
    char *slots = (char *)slab + GRAIN_BYTES - pages * PAGE_BYTES;

    assert(slab->used == 0 && entry_class(map_entry(slots)) == class);
    memset(&hybrid.page_map[offset_of(slots) / PAGE_BYTES], 0, pages);
    hybrid.slab_classes[class].pages -= (uint32_t)pages;
    heap_free_apart(block_of(slots));
}

struct link *slabs_take(size_t class, enum reach reach)
{
    size_t open = hybrid.slab_classes[class].open;
    if (!open)
        return slab_create(class, reach);

    struct slab *slab = slab_at(open);
    struct link *slots = slab_free_slots(slab);
    assert(slots && slab->used < slab->capacity);
    list_close(slab);
    slab->first_free = 0;
    slab->used = slab->capacity;
    return slots;
}

_Static_assert(2 * SLOT_MAX + GRAIN_BYTES <= PAGE_BYTES, "no slab is both full and about to empty");

void slabs_free_at_edge(struct slab *slab, struct link *slot, size_t class)
{
    if (--slab->used == 0) {
        list_close(slab);
        slab_destroy(slab, class);
        return;
    }
    slot->next = NULL;
    slab->first_free = (uint16_t)((char *)slab - (char *)slot);
    list_open(slab, &hybrid.slab_classes[class]);
}
