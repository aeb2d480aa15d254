#include "details/gaps.h"

#include <stdlib.h>

/* Gap i lies below block i; gap `count` is the top. */
struct layout {
    const struct extent *blocks;
    size_t count;
    uint64_t heap_size;
};

static uint64_t gap_start(const struct layout *layout, size_t i)
{
    return i > 0 ? layout->blocks[i - 1].offset + layout->blocks[i - 1].size : 0;
}

static uint64_t gap_end(const struct layout *layout, size_t i)
{
    return i < layout->count ? layout->blocks[i].offset : layout->heap_size;
}

static uint64_t gap(const struct layout *layout, size_t i)
{
    return gap_end(layout, i) - gap_start(layout, i);
}

static int by_offset(const void *left, const void *right)
{
    const struct extent *a = left, *b = right;
    return (a->offset > b->offset) - (a->offset < b->offset);
}

static bool lay_out(struct layout *layout, struct extent *extents, size_t count, uint64_t heap_size)
{
    *layout = (struct layout){extents, 0, heap_size};
    for (size_t i = 0; i < count; i++)
        if (extents[i].size > 0)
            extents[layout->count++] = extents[i];
    qsort(extents, layout->count, sizeof *extents, by_offset);
    for (size_t i = 0; i <= layout->count; i++)
        if (gap_start(layout, i) > gap_end(layout, i) ||
            (i < layout->count && extents[i].size > heap_size))
            return false;
    return true;
}

static unsigned octave(uint64_t bytes)
{
    return bytes ? 63 - (unsigned)__builtin_clzll(bytes) : 0;
}

/* Gaps are grouped by powers of two. This is the middle one of the group with the most bytes. */
static size_t typical_gap(const struct layout *layout)
{
    uint64_t bytes[64] = {0}, passed = 0;
    unsigned heaviest = 0;
    for (size_t i = 0; i <= layout->count; i++) {
        unsigned group = octave(gap(layout, i));
        if ((bytes[group] += gap(layout, i)) > bytes[heaviest])
            heaviest = group;
    }
    size_t i = 0;
    for (; i < layout->count; i++)
        if (octave(gap(layout, i)) == heaviest && 2 * (passed += gap(layout, i)) >= bytes[heaviest])
            break;
    return i;
}

static void choose_close_up(struct details *details, const struct layout *layout)
{
    size_t count = layout->count < NEAR_BLOCKS ? layout->count : NEAR_BLOCKS;
    size_t middle = typical_gap(layout);
    size_t first = middle > NEAR_BLOCKS / 2 ? middle - NEAR_BLOCKS / 2 : 0;
    if (first + count > layout->count)
        first = layout->count - count;
    size_t end = first + count;
    details->near_count = count;
    for (size_t i = 0; i < count; i++)
        details->near[i] = layout->blocks[first + i];
    details->near_start = gap_start(layout, first);
    details->near_end = end == layout->count ? layout->heap_size : gap_start(layout, end);
}

static bool walk_holds(const struct walk_sums *walk, uint64_t payload, uint64_t heap_size)
{
    return walk->sound && walk->usable >= payload &&
           walk->usable + walk->tags + walk->tables + walk->holes + walk->top == heap_size;
}

bool describe_peak(struct details *details, struct extent *extents, size_t count,
                   uint64_t heap_size, const struct walk_sums *walk)
{
    struct layout layout;
    if (heap_size > details->peak_heap || !lay_out(&layout, extents, count, heap_size))
        return false;
    uint64_t *parts = details->parts;
    for (size_t i = 0; i < layout.count; i++)
        parts[PART_PAYLOAD] += layout.blocks[i].size;
    parts[PART_OTHER_TIME] = details->peak_heap - heap_size;
    details->walked = walk_holds(walk, parts[PART_PAYLOAD], heap_size);
    if (details->walked) {
        parts[PART_TAGS] = walk->tags;
        parts[PART_PADDING] = walk->usable - parts[PART_PAYLOAD];
        parts[PART_TABLES] = walk->tables;
        parts[PART_HOLES] = walk->holes;
        parts[PART_TOP] = walk->top;
    } else {
        for (size_t i = 0; i < layout.count; i++)
            parts[gap(&layout, i) < NARROW_GAP_LIMIT ? PART_NARROW_GAPS : PART_WIDE_GAPS] +=
                gap(&layout, i);
        parts[PART_TOP] = gap(&layout, layout.count);
    }
    choose_close_up(details, &layout);
    return true;
}

bool describe_growth(struct growth *growth, struct extent *extents, size_t count,
                     uint64_t heap_size)
{
    struct layout layout;
    if (!lay_out(&layout, extents, count, heap_size))
        return false;
    for (size_t i = 0; i <= layout.count; i++) {
        growth->unused += gap(&layout, i);
        if (gap(&layout, i) > growth->widest_gap)
            growth->widest_gap = gap(&layout, i);
    }
    return true;
}
