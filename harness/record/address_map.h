/* A hash table from addresses to 32-bit values: linear probing, at most half full. It is inline
 * because `record` goes through it once for every call that a program makes. */
#ifndef HEAPMARK_RECORD_ADDRESS_MAP_H
#define HEAPMARK_RECORD_ADDRESS_MAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct address_entry {
    uint64_t address; /* 0 in an empty entry, and so never a key */
    uint32_t value;
};

/* Starts as {0}; call address_map_reserve before anything else. */
struct address_map {
    struct address_entry *entries;
    size_t mask; /* entries less one */
    size_t count;
    unsigned shift;
};

/* Makes room for `more` additions. False when memory runs out. */
bool address_map_reserve(struct address_map *map, size_t more);
void address_map_free(struct address_map *map);

static inline size_t address_map_home(const struct address_map *map, uint64_t address)
{
    return (size_t)(address * UINT64_C(0x9e3779b97f4a7c15) >> map->shift);
}

static inline void address_map_prefetch(const struct address_map *map, uint64_t address)
{
    __builtin_prefetch(&map->entries[address_map_home(map, address)], 1);
}

/* The address's entry, or the empty one where it would go. */
static inline struct address_entry *address_map_find(const struct address_map *map,
                                                     uint64_t address)
{
    size_t at = address_map_home(map, address);
    while (map->entries[at].address != address && map->entries[at].address != 0)
        at = (at + 1) & map->mask;
    return &map->entries[at];
}

/* `entry` is what address_map_find has just given for this address. */
static inline void address_map_set(struct address_map *map, struct address_entry *entry,
                                   uint64_t address, uint32_t value)
{
    map->count += entry->address == 0;
    *entry = (struct address_entry){address, value};
}

/* Moves later entries back over the gap, so that no search stops short. */
static inline void address_map_remove(struct address_map *map, struct address_entry *entry)
{
    size_t gap = (size_t)(entry - map->entries), mask = map->mask;
    for (size_t at = (gap + 1) & mask; map->entries[at].address; at = (at + 1) & mask) {
        size_t from_home = (at - address_map_home(map, map->entries[at].address)) & mask;
        if (from_home >= ((at - gap) & mask)) {
            map->entries[gap] = map->entries[at];
            gap = at;
        }
    }
    map->entries[gap].address = 0;
    map->count--;
}

#endif
