/* Where each textbook allocator puts every byte. */
#include <stdio.h>
#include <string.h>

#include "subject.h"

/* The heap in words: "padding 4, prologue 8, A 32, F 4064, epilogue 4". */
static const char *picture(void)
{
    static char text[1024];
    static const char *const states[] = {
        [MM_ALLOCATED] = "A", [MM_FREE] = "F", [MM_CACHED] = "C", [MM_TOP] = "top"};
    struct survey survey = assert_sound();
    size_t length = 0;
    for (size_t i = 0; i < survey.count && length < sizeof text; i++) {
        struct mm_block block = survey.blocks[i];
        length += (size_t)snprintf(text + length, sizeof text - length, "%s%s %zu", i ? ", " : "",
                                   block.label ? block.label : states[block.state], block.size);
    }
    return text;
}

static void three_blocks_with_the_middle_one_freed(void **state)
{
    (void)state;
    static const struct {
        const char *names, *aligned_8, *aligned_16;
    } layouts[] = {
        {IMPLICIT, "padding 4, prologue 8, A 16, F 32, A 112, F 3936, epilogue 4",
         "padding 4, prologue 8, A 16, F 32, A 112, F 3936, epilogue 4"},
        {SEGLISTS, "list heads 80, padding 4, prologue 8, A 16, F 32, A 112, F 3936, epilogue 4",
         "list heads 80, padding 4, prologue 8, A 16, F 32, A 112, F 3936, epilogue 4"},
        {EXPLICIT, "list heads 8, padding 4, prologue 8, A 24, F 32, A 112, F 3928, epilogue 4",
         "list heads 8, padding 12, prologue 8, A 32, F 32, A 112, F 3920, epilogue 4"},
        {"footerless-first footerless-best", "list heads 8, A 32, F 32, A 112, F 3920, epilogue 8",
         "list heads 8, A 32, F 32, A 112, F 3920, epilogue 8"},
        {"tlsf", "list heads 4940, padding 4, A 32, F 32, A 112, F 3920, epilogue 8",
         "list heads 4940, padding 12, A 32, F 32, A 112, F 3920, epilogue 8"},
        {"fastbin", "list heads 780, padding 12, A 32, C 32, A 112, top 3920, epilogue 8",
         "list heads 780, padding 12, A 32, C 32, A 112, top 3920, epilogue 8"},
        {"buddy", "list heads 320, A 32, F 32, F 64, A 128, F 256, F 512, F 1024, F 2048",
         "list heads 320, padding 8, A 32, F 32, F 64, A 128, F 256, F 512, F 1024, F 2048"},
    };
    mm_malloc(1);
    void *middle = mm_malloc(17);
    mm_malloc(100);
    mm_free(middle);
    size_t i = 0;
    while (i + 1 < COUNT(layouts) && !subject_in(layouts[i].names))
        i++;
    assert_string_equal(picture(),
                        subject.alignment == 8 ? layouts[i].aligned_8 : layouts[i].aligned_16);
}

static void requests_round_up_as_documented(void **state)
{
    (void)state;
    static const size_t requests[] = {1, 8, 9, 17, 24, 25, 1000, 1017};
    static const struct {
        const char *names;
        size_t aligned_8[COUNT(requests)], aligned_16[COUNT(requests)];
    } sizes[] = {
        {IMPLICIT SEGLISTS,
         {16, 16, 24, 32, 32, 40, 1008, 1032},
         {16, 16, 32, 32, 32, 48, 1008, 1040}},
        {EXPLICIT, {24, 24, 24, 32, 32, 40, 1008, 1032}, {32, 32, 32, 32, 32, 48, 1008, 1040}},
        {"footerless-first footerless-best tlsf",
         {32, 32, 32, 32, 32, 40, 1008, 1032},
         {32, 32, 32, 32, 32, 48, 1008, 1040}},
        {"fastbin", {32, 32, 32, 32, 32, 48, 1008, 1040}, {32, 32, 32, 32, 32, 48, 1008, 1040}},
        {"buddy", {32, 32, 32, 32, 32, 64, 1024, 2048}, {32, 32, 32, 32, 32, 64, 1024, 2048}},
        {"simple-segregated",
         {16, 16, 32, 32, 32, 64, 1024, 2048},
         {16, 16, 32, 32, 32, 64, 1024, 2048}},
    };
    size_t row = 0;
    while (row + 1 < COUNT(sizes) && !subject_in(sizes[row].names))
        row++;
    for (size_t i = 0; i < COUNT(requests); i++) {
        size_t size = (subject.alignment == 8 ? sizes[row].aligned_8 : sizes[row].aligned_16)[i];
        void *payload = mm_malloc(requests[i]);
        assert_int_equal(block_with_payload(assert_sound(), payload).size, size);
        assert_int_equal(mm_usable_size(payload), size - 8);
    }
}

static void header_and_footer_hold_the_size_and_a_bit(void **state)
{
    (void)state;
    uint32_t *payload = mm_malloc(40);
    mm_malloc(40);
    assert_int_equal(payload[-1], 48 | 1);
    assert_int_equal(payload[10], 48 | 1);
    mm_free(payload);
    uint32_t freed = subject_in("seglist-deferred") ? 48 | 2 : 48;
    assert_int_equal(payload[-1], freed);
    assert_int_equal(payload[10], freed);
}

static void only_a_free_block_has_a_footer(void **state)
{
    (void)state;
    uint64_t *first = mm_malloc(200), *second = mm_malloc(200);
    assert_ptr_equal(second, first + 26);
    assert_int_equal(first[-1], 208 | 2 | 1);
    assert_int_equal(second[-1], 208 | 2 | 1);
    memset(first, 0xff, 200); /* up to the next header */
    mm_free(first);
    assert_int_equal(first[-1], 208 | 2);
    assert_int_equal(second[-2], 208);
    assert_int_equal(second[-1], 208 | 1);
}

static void seglist_links_are_offsets(void **state)
{
    (void)state;
    uint32_t *older = mm_malloc(40), *heads = mem_heap_lo();
    mm_malloc(8);
    uint32_t *newer = mm_malloc(56);
    mm_malloc(8);
    mm_free(older);
    mm_free(newer);
    assert_int_equal(heads[2], offset_in_heap(newer - 1)); /* 33 to 64 bytes */
    assert_int_equal(newer[0], offset_in_heap(older - 1));
    assert_int_equal(newer[1], 0);
    assert_int_equal(older[0], 0);
    assert_int_equal(older[1], offset_in_heap(newer - 1));
}

static void a_rest_is_split_off_only_if_it_can_be_a_block(void **state)
{
    size_t least = subject_in(IMPLICIT SEGLISTS)                    ? 16
                   : subject_in(EXPLICIT) && subject.alignment == 8 ? 24
                                                                    : 32;
    assert_int_equal(mm_usable_size(mm_malloc(4088 - least)), 4088 - least);
    assert_int_equal(start_allocator(state), 0);
    assert_int_equal(mm_usable_size(mm_malloc(4088 - least + subject.alignment)), 4088);
}

/* The first page has 96 bytes left when 208 are wanted, and later 9,008. */
static void the_heap_grows_as_documented(void **state)
{
    (void)state;
    size_t small = subject_in(IMPLICIT SEGLISTS) ? 208 : subject_in("tlsf") ? 208 - 96 : 4096;
    size_t large = subject_in("fastbin") ? 8192 : 9008;
    mm_malloc(3992);
    size_t size = mem_heapsize();
    mm_malloc(200);
    assert_int_equal(mem_heapsize(), size + small);
    mm_malloc(9000);
    assert_int_equal(mem_heapsize(), size + small + large);
}

static void buddy_fills_the_gap_below_a_large_block(void **state)
{
    (void)state;
    void *small = mm_malloc(4000), *large = mm_malloc(16000);
    assert_non_null(strstr(picture(), ", A 4096, F 4096, F 8192, A 16384"));
    size_t frame = mem_heapsize() - 32 * KIB;
    mm_free(small);
    mm_free(large);
    assert_int_equal(block_with_payload(assert_sound(), small).size, 32 * KIB);

    /* The free 32 KiB become the lower half of the next block. */
    assert_ptr_equal(mm_malloc(60000), small);
    assert_int_equal(mem_heapsize(), frame + 64 * KIB);
}

static void simple_segregated_gives_each_size_its_own_pages(void **state)
{
    (void)state;
    mm_free(mm_malloc(2000));
    mm_malloc(1000);
    mm_malloc(5000);
    assert_string_equal(picture(),
                        "list heads 328, F 2048, F 2048, A 1024, F 1024, F 1024, F 1024, A 8192");
}

const struct test_for layout_tests[] = {
    TEST_FOR(NARROW_TAGS FOOTERLESS "buddy", three_blocks_with_the_middle_one_freed),
    TEST_FOR(TEXTBOOK, requests_round_up_as_documented),
    TEST_FOR(NARROW_TAGS, header_and_footer_hold_the_size_and_a_bit),
    TEST_FOR(FOOTERLESS, only_a_free_block_has_a_footer),
    TEST_FOR(SEGLISTS, seglist_links_are_offsets),
    TEST_FOR(NARROW_TAGS FOOTERLESS, a_rest_is_split_off_only_if_it_can_be_a_block),
    TEST_FOR(NARROW_TAGS FOOTERLESS, the_heap_grows_as_documented),
    TEST_FOR("buddy", buddy_fills_the_gap_below_a_large_block),
    TEST_FOR("simple-segregated", simple_segregated_gives_each_size_its_own_pages),
    {0},
};
