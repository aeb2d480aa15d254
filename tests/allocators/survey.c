/* Holds an allocator's checker, walkers and count against each other and against the heap. */
#include <stdlib.h>
#include <string.h>

#include "subject.h"

enum {
    MAX_BLOCKS = 1 << 18
};

static struct mm_block blocks[MAX_BLOCKS];
static bool listed[MAX_BLOCKS];

static size_t end_of(struct survey survey)
{
    return survey.count ? blocks[survey.count - 1].offset + blocks[survey.count - 1].size : 0;
}

static void add_block(const struct mm_block *block, void *context)
{
    struct survey *survey = context;
    if (block->offset != end_of(*survey) || block->size == 0 || survey->count == MAX_BLOCKS)
        fail_msg("the walker shows %zu bytes at %zu, after a block that ends at %zu", block->size,
                 block->offset, end_of(*survey));
    blocks[survey->count++] = *block;
}

struct survey survey_blocks(void)
{
    struct survey survey = {.blocks = blocks};
    mm_heap_walk(add_block, &survey);
    assert_int_equal(end_of(survey), mem_heapsize());
    return survey;
}

/* The index of the block that holds the byte at `offset`. */
static size_t index_of(struct survey survey, size_t offset)
{
    size_t low = 0, high = survey.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (blocks[middle].offset <= offset)
            low = middle;
        else
            high = middle;
    }
    return low;
}

struct mm_block block_with_payload(struct survey survey, const void *payload)
{
    struct mm_block block = blocks[index_of(survey, offset_in_heap(payload))];
    assert_int_equal(block.payload, offset_in_heap(payload));
    return block;
}

size_t count_blocks(struct survey survey, enum mm_block_state state)
{
    size_t count = 0;
    for (size_t i = 0; i < survey.count; i++)
        count += survey.blocks[i].state == state;
    return count;
}

static void assert_described_truly(const struct mm_block *block)
{
    if (block->state == MM_OVERHEAD) {
        assert_non_null(block->label);
        assert_int_equal(block->usable, 0);
        return;
    }
    assert_true(block->payload >= block->offset + block->header_bytes);
    assert_true(block->payload + block->usable <= block->offset + block->size);
    if (block->header_bytes == sizeof(uint32_t))
        assert_int_equal(block->header, *(uint32_t *)heap_at(block->offset));
    else if (block->header_bytes != 0)
        assert_int_equal(block->header, *(uint64_t *)heap_at(block->offset));
}

static void tick_off(const struct mm_link *link, void *context)
{
    size_t index = index_of(*(struct survey *)context, link->offset);
    assert_non_null(link->list);
    assert_int_equal(blocks[index].offset, link->offset);
    assert_false(listed[index]);
    listed[index] = true;
}

static void assert_lists_hold_the_free_blocks(struct survey survey)
{
    memset(listed, 0, survey.count);
    mm_heap_lists(tick_off, &survey);
    for (size_t i = 0; i < survey.count; i++)
        if (listed[i] != (blocks[i].state == MM_FREE || blocks[i].state == MM_CACHED))
            fail_msg("the block at %zu is in state %d, but on %s list", blocks[i].offset,
                     blocks[i].state, listed[i] ? "a" : "no");
}

struct survey assert_sound(void)
{
    struct mm_fault fault = mm_heap_verify();
    if (fault.invariant)
        fail_msg("broken at offset %zu: %s", fault.offset, fault.invariant);

    struct survey survey = survey_blocks();
    size_t allocated = 0;
    for (size_t i = 0; i < survey.count; i++) {
        assert_described_truly(&blocks[i]);
        allocated += blocks[i].state == MM_ALLOCATED ? blocks[i].size : 0;
    }
    if (mm_bytes_in_use)
        assert_int_equal(mm_bytes_in_use(), allocated);
    if (mm_heap_lists)
        assert_lists_hold_the_free_blocks(survey);
    return survey;
}
