/* The choices that tell the textbook allocators apart. */
#include <string.h>

#include "subject.h"

/* Allocates a block with a live one behind it, so that it merges with nothing when it is freed. */
static char *fenced(size_t size)
{
    char *payload = mm_malloc(size);
    mm_malloc(136);
    return payload;
}

/* Four holes that all fit, and each kind of search takes another. */
static void each_search_takes_its_own_hole(void **state)
{
    (void)state;
    char *lowest = fenced(488), *tightest = fenced(312), *newest = fenced(408);
    char *as_tight = fenced(312), *last = mm_malloc(8);
    size_t last_size = block_with_payload(assert_sound(), last).size;
    mm_free(lowest);
    mm_free(tightest);
    mm_free(as_tight);
    mm_free(newest);

    char *expected = newest;
    if (subject_in("first-fit explicit-address"))
        expected = lowest;
    else if (subject_in("best-fit"))
        expected = tightest;
    else if (subject_in("footerless-best tlsf fastbin"))
        expected = as_tight;
    else if (subject_in("next-fit"))
        expected = last + last_size;
    assert_ptr_equal(mm_malloc(280), expected);
}

static void next_fit_wraps_round_before_it_grows(void **state)
{
    (void)state;
    char *first = fenced(1000);
    mm_malloc(2900);
    mm_free(first);
    assert_ptr_equal(mm_malloc(1000), first);
}

static void the_rest_of_a_split_block_keeps_its_place(void **state)
{
    (void)state;
    char *large = fenced(1000), *small = fenced(200);
    mm_free(large);
    mm_free(small);
    assert_ptr_equal(mm_malloc(504), large);
    assert_ptr_equal(mm_malloc(104), small);
}

static void free_merges_with_both_neighbours_at_once(void **state)
{
    (void)state;
    char *low = mm_malloc(200), *middle = mm_malloc(200), *high = fenced(200);
    mm_free(low);
    mm_free(high);
    mm_free(middle);
    assert_int_equal(block_with_payload(assert_sound(), low).size, 3 * 208);
}

static void plain_realloc_always_moves(void **state)
{
    (void)state;
    char *payload = mm_malloc(200);
    assert_ptr_equal(mm_realloc(payload, 100), payload + 208);
}

static void realloc_shrinks_in_place(void **state)
{
    (void)state;
    char *payload = fenced(1016);
    assert_ptr_equal(mm_realloc(payload, 248), payload);
    assert_int_equal(mm_usable_size(payload), 248);
    assert_int_equal(block_with_payload(assert_sound(), payload + 256).state, MM_FREE);
}

static void realloc_takes_the_next_block(void **state)
{
    (void)state;
    char *before = mm_malloc(200), *payload = mm_malloc(200), *after = fenced(200);
    mm_free(before);
    mm_free(after);
    assert_ptr_equal(mm_realloc(payload, 408), payload);
    assert_int_equal(mm_usable_size(payload), 408);
}

static void realloc_takes_the_previous_block_before_both(void **state)
{
    const size_t sizes[] = {504, 616}, free_blocks_left[] = {2, 1};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        assert_int_equal(start_allocator(state), 0);
        char *before = mm_malloc(296), *payload = mm_malloc(200), *after = fenced(104);
        memset(payload, 'x', 200);
        mm_free(before);
        mm_free(after);
        assert_ptr_equal(mm_realloc(payload, sizes[i]), before);
        assert_true(before[0] == 'x' && before[199] == 'x');
        assert_int_equal(mm_usable_size(before), sizes[i]);
        assert_int_equal(count_blocks(assert_sound(), MM_FREE), free_blocks_left[i]);
    }
}

static void merging_waits_until_a_search_fails(void **state)
{
    (void)state;
    char *low = mm_malloc(104), *high = mm_malloc(104);
    mm_malloc(4096 - 2 * 112 - 8);
    size_t size = mem_heapsize();
    mm_free(low);
    mm_free(high);
    assert_int_equal(count_blocks(assert_sound(), MM_CACHED), 2);
    assert_ptr_equal(mm_malloc(104), high);
    mm_free(high);
    assert_ptr_equal(mm_malloc(216), low);
    assert_int_equal(mem_heapsize(), size);
}

static void a_large_request_merges_the_fast_bins(void **state)
{
    (void)state;
    char *low = mm_malloc(120), *high = fenced(120);
    mm_free(low);
    mm_free(high);
    mm_malloc(488);
    assert_int_equal(count_blocks(assert_sound(), MM_CACHED), 2);
    mm_malloc(504);
    assert_int_equal(block_with_payload(assert_sound(), low).size, 256);
}

static void a_large_top_chunk_goes_back(void **state)
{
    (void)state;
    mm_free(mm_malloc(100 * KIB));
    assert_true(mem_heapsize() > 100 * KIB);
    void *large = mm_malloc(MIB);
    mm_free(mm_malloc(24)); /* in a fast bin, between the large chunk and the top */
    mm_free(large);
    assert_in_range(mem_heapsize(), 64 * KIB, 70 * KIB);
    assert_int_equal(count_blocks(assert_sound(), MM_TOP), 1);
}

/* Blocks of 1,024 and 1,072 bytes share a list. */
static void tlsf_looks_at_one_block_of_a_list(void **state)
{
    (void)state;
    char *fits = fenced(1064), *too_small = fenced(1016);
    mm_free(fits);
    assert_ptr_equal(mm_malloc(1064), fits);
    mm_free(fits);
    mm_free(too_small);
    assert_true((char *)mm_malloc(1064) > too_small);
}

static void free_neighbours_that_are_not_buddies_stay_apart(void **state)
{
    (void)state;
    char *payloads[4];
    for (size_t i = 0; i < COUNT(payloads); i++)
        payloads[i] = mm_malloc(56);
    mm_free(payloads[1]);
    mm_free(payloads[2]);
    assert_int_equal(block_with_payload(assert_sound(), payloads[1]).size, 64);
    mm_free(payloads[0]);
    assert_int_equal(block_with_payload(assert_sound(), payloads[0]).size, 128);
    mm_free(payloads[3]);
    assert_int_equal(block_with_payload(assert_sound(), payloads[0]).size, 4096);
}

static void realloc_stays_within_a_power_of_two(void **state)
{
    (void)state;
    char *payload = fenced(130);
    assert_ptr_equal(mm_realloc(payload, 248), payload);
    assert_ptr_not_equal(mm_realloc(payload, 249), payload);
}

const struct test_for policy_tests[] = {
    TEST_FOR(NARROW_TAGS FOOTERLESS, each_search_takes_its_own_hole),
    TEST_FOR("next-fit", next_fit_wraps_round_before_it_grows),
    TEST_FOR("explicit-lifo footerless-first", the_rest_of_a_split_block_keeps_its_place),
    TEST_FOR(IMPLICIT EXPLICIT FOOTERLESS "seglist realloc-optimized",
             free_merges_with_both_neighbours_at_once),
    TEST_FOR(IMPLICIT "seglist seglist-deferred", plain_realloc_always_moves),
    TEST_FOR(EXPLICIT FOOTERLESS "realloc-optimized buddy", realloc_shrinks_in_place),
    TEST_FOR("realloc-optimized tlsf fastbin", realloc_takes_the_next_block),
    TEST_FOR("realloc-optimized", realloc_takes_the_previous_block_before_both),
    TEST_FOR("seglist-deferred fastbin", merging_waits_until_a_search_fails),
    TEST_FOR("fastbin", a_large_request_merges_the_fast_bins),
    TEST_FOR("fastbin", a_large_top_chunk_goes_back),
    TEST_FOR("tlsf", tlsf_looks_at_one_block_of_a_list),
    TEST_FOR("buddy", free_neighbours_that_are_not_buddies_stay_apart),
    TEST_FOR(POWER_OF_TWO, realloc_stays_within_a_power_of_two),
    {0},
};
