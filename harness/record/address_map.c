#include "record/address_map.h"

#include <stdlib.h>

bool address_map_reserve(struct address_map *map, size_t more)
{
    size_t wanted = (map->count + more) * 2;
    if (map->entries && wanted <= map->mask + 1)
        return true;
    unsigned bits = 4;
    while ((size_t)1 << bits < wanted)
        bits++;
    struct address_map grown = {.mask = ((size_t)1 << bits) - 1, .shift = 64 - bits};
    grown.entries = calloc(grown.mask + 1, sizeof *grown.entries);
    if (!grown.entries)
        return false;
    for (size_t i = 0; map->entries && i <= map->mask; i++) {
        struct address_entry old = map->entries[i];
        if (old.address)
            address_map_set(&grown, address_map_find(&grown, old.address), old.address, old.value);
    }
    free(map->entries);
    *map = grown;
    return true;
}

void address_map_free(struct address_map *map)
{
    free(map->entries);
    *map = (struct address_map){0};
}
