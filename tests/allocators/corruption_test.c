/* Damage planted in a sound heap: the checker must name it, and nothing may crash on it. */
#include <string.h>

#include "base/random.h"
#include "subject.h"

#define DOUBLY_LINKED SEGLISTS EXPLICIT FOOTERLESS "buddy "

enum {
    BLOCKS = 8,
    BLOCK_BYTES = 256
};

/* Blocks that lie end to end. Of these, 2 and 4 are free, and on a list 4 comes first unless the
 * list is in address order. */
static struct mm_block row[BLOCKS];

static void lay_out_row(void)
{
    void *payloads[BLOCKS];
    for (size_t i = 0; i < BLOCKS; i++)
        payloads[i] = memset(mm_malloc(BLOCK_BYTES - 8), 0, BLOCK_BYTES - 8);
    mm_free(payloads[2]);
    mm_free(payloads[4]);
    struct survey survey = assert_sound();
    for (size_t i = 0; i < BLOCKS; i++)
        row[i] = block_with_payload(survey, payloads[i]);
}

static size_t link_bytes(void)
{
    return subject_in(SEGLISTS) ? 4 : 8;
}

static void poke(size_t offset, size_t bytes, uint64_t value)
{
    if (bytes == 4)
        *(uint32_t *)heap_at(offset) = (uint32_t)value;
    else
        *(uint64_t *)heap_at(offset) = value;
}

static void poke_header(struct mm_block block, uint64_t value)
{
    poke(block.offset, block.header_bytes, value);
}

static void poke_footer(struct mm_block block, uint64_t value)
{
    poke(block.offset + block.size - block.header_bytes, block.header_bytes, value);
}

/* Points link 0 (next) or 1 (prev) of `from` at the block at `offset`, or at none for 0. */
static void poke_link(struct mm_block from, size_t which, size_t offset)
{
    uint64_t value = link_bytes() == 4 || offset == 0 ? offset : (uintptr_t)heap_at(offset);
    poke(from.payload + which * link_bytes(), link_bytes(), value);
}

static void ignore_link(const struct mm_link *link, void *context)
{
    (void)link, (void)context;
}

static void assert_walkers_survive(void)
{
    survey_blocks();
    if (mm_heap_lists)
        mm_heap_lists(ignore_link, NULL);
}

static void assert_fault(const char *words, size_t offset)
{
    struct mm_fault fault = mm_heap_verify();
    if (!fault.invariant || !strstr(fault.invariant, words) || fault.offset != offset)
        fail_msg("expected \"%s\" at %zu, got \"%s\" at %zu", words, offset,
                 fault.invariant ? fault.invariant : "no fault", fault.offset);
    assert_walkers_survive();
}

static struct mm_block first_listed(void)
{
    return row[subject_in("explicit-address") ? 2 : 4];
}

static struct mm_block second_listed(void)
{
    return row[subject_in("explicit-address") ? 4 : 2];
}

/* ---- Tags ---- */

static void any_checker_sees_a_smashed_header(void **state)
{
    (void)state;
    mm_malloc(3000);
    void *payload = mm_malloc(3000);
    struct mm_block block = block_with_payload(assert_sound(), payload);
    memset(heap_at(block.offset), 'x', block.header_bytes);
    struct mm_fault fault = mm_heap_verify();
    assert_non_null(fault.invariant);
    assert_int_equal(fault.offset, block.offset);
}

static void a_size_that_cannot_be(void **state)
{
    (void)state;
    lay_out_row();
    const uint64_t headers[] = {0, 1, 8 | 1, 1 << 20, UINT64_MAX};
    for (size_t i = 0; i < COUNT(headers); i++) {
        poke_header(row[6], headers[i]);
        assert_fault("size is aligned, at least the minimum, and within the heap", row[6].offset);
    }
}

static void a_footer_that_disagrees(void **state)
{
    (void)state;
    lay_out_row();
    poke_footer(row[2], 64);
    assert_fault("footer agrees with its header", row[2].offset);
}

static void a_lost_epilogue(void **state)
{
    (void)state;
    lay_out_row();
    size_t epilogue = mem_heapsize() - row[0].header_bytes;
    poke(epilogue, row[0].header_bytes, 0);
    assert_fault("epilogue", epilogue);
}

static void a_lost_prologue(void **state)
{
    (void)state;
    lay_out_row();
    poke(row[0].offset - 4, 4, 0);
    assert_fault("prologue", row[0].offset - 8);
}

static void free_neighbours_left_unmerged(void **state)
{
    (void)state;
    lay_out_row();
    for (size_t i = 1; i <= 2; i++) {
        poke_header(row[i], BLOCK_BYTES);
        poke_footer(row[i], BLOCK_BYTES);
    }
    assert_fault("free neighbours are merged", row[2].offset);
}

static void a_wrong_bit_about_the_block_before(void **state)
{
    (void)state;
    lay_out_row();
    poke_header(row[3], row[3].header | 2);
    assert_fault("whether the one before it is free", row[3].offset);
}

static void a_block_freed_behind_the_counts_back(void **state)
{
    (void)state;
    lay_out_row();
    poke_header(row[6], BLOCK_BYTES);
    poke_footer(row[6], BLOCK_BYTES);
    assert_fault("count of bytes in use", 0);
}

static void a_rover_inside_a_block(void **state)
{
    (void)state;
    lay_out_row();
    struct mm_block both = row[6];
    both.size *= 2;
    poke_header(both, both.size | 1);
    poke_footer(both, both.size | 1);
    assert_fault("rover", row[7].offset);
}

/* ---- Lists ---- */

static void a_link_overwritten_after_free(void **state)
{
    (void)state;
    lay_out_row();
    memset(heap_at(first_listed().payload), 'x', link_bytes());
    assert_fault("a link leads to a block", first_listed().offset);
}

static void a_link_to_an_allocated_block(void **state)
{
    (void)state;
    lay_out_row();
    poke_link(first_listed(), 0, row[6].offset);
    assert_fault("no allocated block is on a list", row[6].offset);
}

static void a_wrong_link_back(void **state)
{
    (void)state;
    lay_out_row();
    poke_link(second_listed(), 1, 0);
    assert_fault("links back", second_listed().offset);
}

static void a_free_block_on_no_list(void **state)
{
    (void)state;
    lay_out_row();
    poke_link(first_listed(), 0, 0);
    assert_fault("the lists hold every free block", second_listed().offset);
}

static void a_block_on_the_wrong_list(void **state)
{
    (void)state;
    lay_out_row();
    void *other = mm_malloc(1000);
    mm_malloc(1000);
    mm_free(other);
    size_t offset = block_with_payload(assert_sound(), other).offset;
    poke_link(second_listed(), 0, offset);
    assert_fault("on the list for its size", offset);
}

static void a_list_with_a_loop(void **state)
{
    (void)state;
    lay_out_row();
    poke_link(row[4], 0, row[4].offset);
    assert_fault("no loop", row[4].offset);
}

static void a_list_out_of_address_order(void **state)
{
    (void)state;
    lay_out_row();
    size_t rest = row[7].offset + BLOCK_BYTES;
    poke(0, 8, (uintptr_t)heap_at(row[4].offset));
    poke_link(row[4], 1, 0);
    poke_link(row[4], 0, row[2].offset);
    poke_link(row[2], 1, row[4].offset);
    poke_link(row[2], 0, rest);
    poke_link((struct mm_block){.payload = rest + 4}, 1, row[2].offset);
    assert_fault("address order", row[2].offset);
}

static void an_unmerged_block_behind_a_merged_one(void **state)
{
    (void)state;
    lay_out_row();
    poke_header(row[4], BLOCK_BYTES);
    poke_footer(row[4], BLOCK_BYTES);
    assert_fault("unmerged blocks lead their lists", row[2].offset);
}

static void a_bit_set_for_an_empty_list(void **state)
{
    (void)state;
    size_t columns = subject_in("tlsf") ? 608 * 8 : 96 * 8;
    *(uint16_t *)heap_at(columns) |= 1;
    assert_fault("bitmaps", 0);
}

static void a_fast_bin_link_overwritten_after_free(void **state)
{
    (void)state;
    void *payload = mm_malloc(40);
    mm_free(payload);
    size_t offset = block_with_payload(assert_sound(), payload).offset;
    memset(payload, 'x', 8);
    assert_fault("a link leads to a block", offset);
}

/* ---- Powers of two ---- */

static void a_size_that_is_no_power_of_two(void **state)
{
    (void)state;
    lay_out_row();
    poke_header(row[5], 3 * BLOCK_BYTES | 1);
    assert_fault("power of two", row[5].offset);
}

static void a_lost_shift(void **state)
{
    (void)state;
    void *payload = mm_memalign(1024, 100);
    struct mm_block block = block_with_payload(assert_sound(), payload);
    poke(block.payload - 8, 8, 0);
    assert_fault("shifted payload", block.offset);
}

static void a_block_off_its_position(void **state)
{
    (void)state;
    lay_out_row();
    poke_header(row[5], 2 * BLOCK_BYTES | 1);
    assert_fault("multiple of its size", row[5].offset);
}

/* ---- Anything ---- */

static void no_single_word_crashes_the_checker_or_the_walkers(void **state)
{
    (void)state;
    struct random dice = {1};
    lay_out_row();
    mm_free(mm_memalign(64, 40));
    for (size_t offset = 0; offset < row[BLOCKS - 1].offset + 4 * BLOCK_BYTES; offset += 4) {
        uint32_t *word = (uint32_t *)heap_at(offset), saved = *word;
        for (int i = 0; i < (saved ? 6 : offset % 64 == 0); i++) {
            *word = i % 2 ? (uint32_t)random_next(&dice) : saved ^ 1U << random_below(&dice, 12);
            assert_true(mm_heap_verify().offset <= mem_heapsize());
            assert_walkers_survive();
        }
        *word = saved;
    }
    assert_sound();
}

const struct test_for corruption_tests[] = {
    TEST_FOR(NULL, any_checker_sees_a_smashed_header),
    TEST_FOR(TEXTBOOK, a_size_that_cannot_be),
    TEST_FOR(NARROW_TAGS FOOTERLESS, a_footer_that_disagrees),
    TEST_FOR(NARROW_TAGS FOOTERLESS, a_lost_epilogue),
    TEST_FOR(NARROW_TAGS, a_lost_prologue),
    TEST_FOR(NARROW_TAGS, free_neighbours_left_unmerged),
    TEST_FOR(FOOTERLESS, a_wrong_bit_about_the_block_before),
    TEST_FOR(NARROW_TAGS POWER_OF_TWO, a_block_freed_behind_the_counts_back),
    TEST_FOR("next-fit", a_rover_inside_a_block),
    TEST_FOR(DOUBLY_LINKED "simple-segregated", a_link_overwritten_after_free),
    TEST_FOR(DOUBLY_LINKED "simple-segregated", a_link_to_an_allocated_block),
    TEST_FOR(DOUBLY_LINKED, a_wrong_link_back),
    TEST_FOR(DOUBLY_LINKED "simple-segregated", a_free_block_on_no_list),
    TEST_FOR(SEGLISTS POWER_OF_TWO "tlsf fastbin", a_block_on_the_wrong_list),
    TEST_FOR("simple-segregated", a_list_with_a_loop),
    TEST_FOR("explicit-address", a_list_out_of_address_order),
    TEST_FOR("seglist-deferred", an_unmerged_block_behind_a_merged_one),
    TEST_FOR("tlsf fastbin", a_bit_set_for_an_empty_list),
    TEST_FOR("fastbin", a_fast_bin_link_overwritten_after_free),
    TEST_FOR(POWER_OF_TWO, a_size_that_is_no_power_of_two),
    TEST_FOR(POWER_OF_TWO, a_lost_shift),
    TEST_FOR("buddy", a_block_off_its_position),
    TEST_FOR(TEXTBOOK, no_single_word_crashes_the_checker_or_the_walkers),
    {0},
};
