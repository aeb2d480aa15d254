/* What mm.h promises at the edges: zero, NULL, overflow, no memory, and heaps of gigabytes. */
#include <string.h>

#include "subject.h"

static const char text[] = "a block that must stay whole";

static char *block_with_text(void)
{
    char *payload = mm_malloc(sizeof text);
    assert_non_null(payload);
    return memcpy(payload, text, sizeof text);
}

static void assert_refused(char *kept, size_t size)
{
    assert_null(mm_malloc(size));
    assert_null(mm_calloc(1, size));
    assert_null(mm_realloc(NULL, size));
    assert_null(mm_realloc(kept, size));
    assert_null(mm_memalign(64, size));
    assert_null(mm_memalign(4096, size));
    assert_string_equal(kept, text);
    struct survey survey = assert_sound();
    assert_int_equal(block_with_payload(survey, kept).state, MM_ALLOCATED);
    assert_int_equal(count_blocks(survey, MM_ALLOCATED), 1);
}

static void nothing_asked_gives_null(void **state)
{
    (void)state;
    assert_null(mm_malloc(0));
    assert_null(mm_calloc(0, 8));
    assert_null(mm_calloc(8, 0));
    assert_null(mm_realloc(NULL, 0));
    assert_null(mm_memalign(8, 0));
    assert_null(mm_memalign(64, 0));
    mm_free(NULL);
    assert_int_equal(mm_usable_size(NULL), 0);
    assert_int_equal(count_blocks(assert_sound(), MM_ALLOCATED), 0);
}

static void realloc_of_null_allocates_and_to_zero_frees(void **state)
{
    (void)state;
    void *payload = mm_realloc(NULL, 100);
    assert_int_equal(block_with_payload(assert_sound(), payload).state, MM_ALLOCATED);
    assert_null(mm_realloc(payload, 0));
    assert_int_equal(count_blocks(assert_sound(), MM_ALLOCATED), 0);
}

/* Just under a power of two, adding tags or rounding up wraps round in a word of that width. */
static void sizes_around_every_large_power_of_two_are_refused(void **state)
{
    (void)state;
    char *kept = block_with_text();
    heap_set_limit(16 * MIB);
    for (unsigned power = 25; power <= 64; power++) {
        size_t edge = (size_t)2 << (power - 1);
        const size_t under[] = {1, 4, 8, 9, 16, 24, 40, 72, 4096, 4112};
        for (size_t i = 0; i < COUNT(under); i++)
            assert_refused(kept, edge - under[i]);
        if (edge != 0) {
            assert_refused(kept, edge);
            assert_refused(kept, edge + 8);
            assert_null(mm_memalign(edge, 8));
            assert_null(mm_memalign(edge, edge));
        }
    }
    assert_true(mem_heapsize() < 64 * KIB);
    assert_non_null(mm_malloc(1000));
    assert_sound();
}

static void calloc_refuses_a_product_that_overflows(void **state)
{
    (void)state;
    assert_null(mm_calloc(SIZE_MAX / 2 + 2, 2));
    assert_null(mm_calloc(4 * GIB + 1, 4 * GIB));
    assert_null(mm_calloc(SIZE_MAX, SIZE_MAX));
    assert_sound();
}

static void calloc_clears_a_used_block(void **state)
{
    (void)state;
    static const char zeros[3000];
    mm_free(memset(mm_malloc(sizeof zeros), 0xff, sizeof zeros));
    assert_memory_equal(mm_calloc(3, sizeof zeros / 3), zeros, sizeof zeros);
}

static void a_full_heap_refuses_and_recovers(void **state)
{
    (void)state;
    char *kept = block_with_text();
    size_t size = mem_heapsize();
    heap_set_limit(size);
    assert_refused(kept, 100 * KIB);
    assert_int_equal(mem_heapsize(), size);

    heap_set_limit(MIB);
    kept = mm_realloc(kept, 100 * KIB);
    assert_non_null(kept);
    assert_string_equal(kept, text);
    assert_sound();
}

static void init_fails_or_works_on_any_small_heap(void **state)
{
    (void)state;
    for (size_t limit = 0; limit < 12 * KIB; limit += 200) {
        heap_empty();
        heap_set_limit(limit);
        if (mm_init() < 0)
            continue;
        assert_int_not_equal(limit, 0);
        while (mm_malloc(200))
            continue;
        assert_sound();
    }
}

static void memalign_gives_every_alignment(void **state)
{
    (void)state;
    for (size_t alignment = 1; alignment <= MIB; alignment *= 2) {
        char *payload = mm_memalign(alignment, sizeof text);
        assert_non_null(payload);
        assert_int_equal((uintptr_t)payload % alignment, 0);
        assert_true(block_with_payload(assert_sound(), payload).usable >= sizeof text);
        payload = mm_realloc(memcpy(payload, text, sizeof text), 3 * alignment + sizeof text);
        assert_string_equal(payload, text);
        mm_free(payload);
        assert_int_equal(count_blocks(assert_sound(), MM_ALLOCATED), 0);
    }
}

static void freed_memory_is_used_again(void **state)
{
    (void)state;
    void *payloads[200];
    for (int round = 0; round < 30; round++) {
        for (size_t i = 0; i < COUNT(payloads); i++)
            assert_non_null(payloads[i] = mm_malloc(1 + 5 * i));
        for (size_t i = 0; i < COUNT(payloads); i++)
            mm_free(payloads[i]);
    }
    assert_true(mem_heapsize() < 400 * KIB); /* one round holds 100 KB */
}

/* Allocates blocks of almost 1 GiB until one is refused, frees them, and returns their number. */
static size_t fill_with_gigabytes(void)
{
    const size_t size = GIB - 4 * KIB;
    char *payloads[LARGEST_TEST_HEAP / GIB + 1];
    size_t count = 0;
    for (; count < COUNT(payloads) && (payloads[count] = mm_malloc(size)); count++)
        payloads[count][0] = payloads[count][size - 1] = (char)count;
    assert_int_equal(count_blocks(assert_sound(), MM_ALLOCATED), count);
    for (size_t i = 0; i < count; i++) {
        assert_int_equal(payloads[i][0], i);
        assert_int_equal(payloads[i][size - 1], i);
        mm_free(payloads[i]);
        assert_sound();
    }
    return count;
}

static void a_heap_grows_to_gigabytes(void **state)
{
    (void)state;
    assert_in_range(fill_with_gigabytes(), 3, LARGEST_TEST_HEAP / GIB);
}

static void narrow_tags_stop_at_4_gib(void **state)
{
    (void)state;
    assert_refused(block_with_text(), 4 * GIB + 100);
    assert_int_equal(start_allocator(state), 0);
    assert_int_equal(fill_with_gigabytes(), 4);

    /* Use up the very last bytes, where offsets are largest. */
    for (size_t size = 2 * GIB; size > 0; size /= 2)
        while (mm_malloc(size))
            continue;
    assert_in_range(mem_heapsize(), 4 * GIB - 4 * KIB, 4 * GIB - 1);
    assert_sound();
}

static void wide_tags_go_past_4_gib(void **state)
{
    (void)state;
    void *payload = mm_malloc(4 * GIB + 100);
    assert_true(mm_usable_size(payload) >= 4 * GIB + 100);
    assert_non_null(mm_malloc(100));
    assert_sound();
    mm_free(payload);
    assert_sound();
    assert_ptr_equal(mm_malloc(4 * GIB + 100), payload);
}

const struct test_for contract_tests[] = {
    TEST_FOR(NULL, nothing_asked_gives_null),
    TEST_FOR(NULL, realloc_of_null_allocates_and_to_zero_frees),
    TEST_FOR(NULL, sizes_around_every_large_power_of_two_are_refused),
    TEST_FOR(NULL, calloc_refuses_a_product_that_overflows),
    TEST_FOR(NULL, calloc_clears_a_used_block),
    TEST_FOR(NULL, a_full_heap_refuses_and_recovers),
    TEST_FOR(NULL, init_fails_or_works_on_any_small_heap),
    TEST_FOR(NULL, memalign_gives_every_alignment),
    TEST_FOR(NULL, freed_memory_is_used_again),
    TEST_FOR(NULL, a_heap_grows_to_gigabytes),
    TEST_FOR(NARROW_TAGS, narrow_tags_stop_at_4_gib),
    TEST_FOR(FOOTERLESS "simple-segregated", wide_tags_go_past_4_gib),
    {0},
};
