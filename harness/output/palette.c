#include "output/palette.h"

#include <stdlib.h>

#include "results/grid.h"

/* Paul Tol's "muted" scheme, made for colour-blind readers, and a dark grey. */
static const struct {
    unsigned colour;
    const char *owner;
} slots[PALETTE_COLOURS] = {
    {0x332288, "hybrid"},   {0xcc6677, "first-fit"},         {0x117733, "seglist"},
    {0x88ccee, "best-fit"}, {0xddcc77, "realloc-optimized"}, {0xaa4499, "tlsf"},
    {0x44aa99, "jemalloc"}, {0x882255, "mimalloc"},          {0x999933, "tcmalloc"},
    {0x555555, "glibc"},
};

/* Filled circle, square, triangle, diamond and triangle on its tip: alike in every format. */
static const unsigned marks[] = {7, 5, 9, 13, 11};

static size_t own_slot(const char *allocator)
{
    size_t slot = 0;
    while (slot < PALETTE_COLOURS && !text_equal(slots[slot].owner, allocator))
        slot++;
    return slot;
}

static size_t slot_of(const struct strings *all, size_t place)
{
    size_t slot = own_slot(all->items[place]), earlier = 0;
    if (slot < PALETTE_COLOURS)
        return slot;
    for (size_t i = 0; i < place; i++)
        earlier += own_slot(all->items[i]) == PALETTE_COLOURS;
    for (slot = 0; slot < PALETTE_COLOURS; slot++)
        if (!strings_contain(all, slots[slot].owner) && earlier-- == 0)
            return slot;
    return PALETTE_COLOURS + earlier;
}

struct look allocator_look(struct charts *charts, const char *allocator)
{
    size_t place = strings_enter(&charts->allocators, allocator);
    size_t slot = slot_of(&charts->allocators, place);
    return (struct look){slots[slot % PALETTE_COLOURS].colour,
                         marks[(slot + slot / PALETTE_COLOURS) % COUNT_OF(marks)]};
}

void chart_set_allocators(struct charts *charts, struct chart *chart,
                          const struct strings *allocators)
{
    double *colours = allocate(allocators->count, sizeof *colours);
    double *points = allocate(allocators->count, sizeof *points);
    for (size_t i = 0; i < allocators->count; i++) {
        struct look look = allocator_look(charts, allocators->items[i]);
        colours[i] = look.colour;
        points[i] = look.mark;
    }
    chart_set_texts(chart, "names", allocators);
    chart_set_numbers(chart, "colours", colours, allocators->count);
    chart_set_numbers(chart, "marks", points, allocators->count);
    free(points);
    free(colours);
}
