/* hybrid's lab build, over a heap whose limit the tests set. Built for each alignment. */
#include "support/testing.h"

#include <errno.h>
#include <stdalign.h>
#include <string.h>

#include "hybrid/churn.h"
#include "memlib.h"
#include "mm.h"

enum {
    KIB = 1024,
    MIB = 1024 * KIB,
    MANY = 20000
};

static alignas(4096) char heap[128 * MIB];
static size_t heap_bytes, heap_limit;
static void *blocks[MANY];

void *mem_sbrk(intptr_t increment)
{
    char *end = heap + heap_bytes;
    if (heap_bytes + (size_t)increment > heap_limit)
        return (void *)-1;
    if (increment > 0)
        memset(end, 0xa5, (size_t)increment);
    heap_bytes += (size_t)increment;
    return end;
}

size_t mem_heapsize(void)
{
    return heap_bytes;
}

static void start(size_t limit)
{
    heap_bytes = 0;
    heap_limit = limit;
    assert_int_equal(mm_init(), 0);
}

struct tally {
    size_t end;
    size_t bytes[MM_OVERHEAD + 1];
    size_t blocks[MM_OVERHEAD + 1];
};

static void tally_block(const struct mm_block *block, void *context)
{
    struct tally *tally = context;
    assert_int_equal(block->offset, tally->end);
    tally->end += block->size;
    tally->bytes[block->state] += block->size;
    tally->blocks[block->state]++;
}

static void count_link(const struct mm_link *link, void *count)
{
    assert_true(link->offset < heap_bytes);
    ++*(size_t *)count;
}

/* The checker is content, and the walker, the lists and the count all tell one story. */
static void assert_sound(size_t live)
{
    struct tally tally = {0};
    size_t links = 0;

    assert_no_complaint(mm_heap_verify().invariant);
    mm_heap_walk(tally_block, &tally);
    mm_heap_lists(count_link, &links);
    assert_int_equal(tally.end, heap_bytes);
    assert_int_equal(tally.blocks[MM_ALLOCATED], live);
    assert_int_equal(tally.bytes[MM_ALLOCATED], mm_bytes_in_use());
    assert_int_equal(tally.blocks[MM_FREE] + tally.blocks[MM_CACHED], links);
}

/* Returns how many requests were refused. */
static size_t run_phases(struct churn *churn, size_t phases, size_t operations)
{
    static const struct allocator_calls calls = {mm_malloc,  mm_calloc, mm_memalign,
                                                 mm_realloc, mm_free,   mm_usable_size};
    churn->calls = &calls;
    while (phases-- > 0) {
        size_t live = 0;
        churn_run(churn, operations);
        assert_no_complaint(churn->complaint);
        for (size_t i = 0; i < churn->blocks; i++)
            live += churn->live[i].payload != NULL;
        assert_sound(live);
    }
    churn_release_all(churn);
    assert_no_complaint(churn->complaint);
    assert_sound(0);
    return churn->refusals;
}

static void long_random_run(void **state)
{
    static struct churn churn = {.random = {1}, .blocks = CHURN_MAX_BLOCKS, .size_bits = 17};
    (void)state;
    start(sizeof heap);
    run_phases(&churn, 80, 30000);
}

static void young_heaps_are_sound_at_every_step(void **state)
{
    static struct churn churn = {.random = {2}, .size_bits = 14};
    (void)state;
    for (churn.blocks = 2; churn.blocks < 80; churn.blocks++) {
        start(sizeof heap);
        run_phases(&churn, 400, 3);
    }
}

static void running_out_at_any_point_harms_nothing(void **state)
{
    static struct churn churn = {.random = {3}, .blocks = 1500, .size_bits = 14};
    (void)state;
    churn.may_run_out = true;
    for (size_t limit = 64; limit < 200 * KIB; limit += limit / 12) {
        churn.refusals = 0;
        start(limit);
        assert_true(run_phases(&churn, 12, 2500) > 0);
    }
}

static void allocate_many(size_t count, size_t bytes)
{
    for (size_t i = 0; i < count; i++)
        assert_non_null(blocks[i] = mm_malloc(bytes));
}

static void small_blocks_have_no_headers(void **state)
{
    (void)state;
    for (size_t bytes = 16; bytes <= 64; bytes += 16) {
        start(sizeof heap);
        allocate_many(MANY, bytes);
        assert_in_range(heap_bytes, MANY * bytes, MANY * (bytes + 1) + 8 * KIB);
    }
}

static void a_few_blocks_pay_for_no_tables(void **state)
{
    (void)state;
    start(sizeof heap);
    allocate_many(8, 32);
    assert_int_equal(heap_bytes, 12 + 8 * 48);
}

static void one_size_leaves_its_memory_to_the_next(void **state)
{
    static const size_t sizes[] = {48, 3000, 208, 700, 100000, 64};
    (void)state;
    start(sizeof heap);
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        size_t count = 900 * KIB / sizes[i];
        allocate_many(count, sizes[i]);
        for (size_t j = 0; j < count; j++)
            mm_free(blocks[j * 7919 % count]);
        assert_true(heap_bytes < MIB + 64 * KIB);
    }
    assert_sound(0);
}

static void the_last_block_grows_in_place(void **state)
{
    (void)state;
    start(sizeof heap);
    void *payload = mm_malloc(KIB);
    for (size_t bytes = 2 * KIB; bytes <= MIB; bytes *= 2)
        assert_ptr_equal(mm_realloc(payload, bytes), payload);
    assert_true(heap_bytes < MIB + 32);
}

static void assert_fault(const char *words)
{
    const char *invariant = mm_heap_verify().invariant;
    assert_non_null(invariant);
    if (!strstr(invariant, words))
        assert_string_equal(invariant, words);
}

static void the_checker_names_the_damage(void **state)
{
    (void)state;
    start(sizeof heap);
    allocate_many(3, 2000);
    memset(blocks[0], 0, mm_usable_size(blocks[0]) + 4);
    assert_fault("must have a size");
    assert_int_equal(mm_heap_verify().offset, (char *)blocks[1] - 4 - heap);

    start(sizeof heap);
    allocate_many(3, 2000);
    mm_free(blocks[1]);
    memset(blocks[1], 0x55, 4);
    assert_fault("only free blocks");

    start(sizeof heap);
    allocate_many(1000, 32);
    mm_free(blocks[500]);
    mm_free(blocks[500]);
    assert_fault("freed twice");

    start(sizeof heap);
    allocate_many(1000, 32);
    mm_free(blocks[500]);
    memset(blocks[500], 0x55, 32);
    assert_fault("a cache must link only");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(long_random_run),
        cmocka_unit_test(young_heaps_are_sound_at_every_step),
        cmocka_unit_test(running_out_at_any_point_harms_nothing),
        cmocka_unit_test(small_blocks_have_no_headers),
        cmocka_unit_test(a_few_blocks_pay_for_no_tables),
        cmocka_unit_test(one_size_leaves_its_memory_to_the_next),
        cmocka_unit_test(the_last_block_grows_in_place),
        cmocka_unit_test(the_checker_names_the_damage),
    };
    /* An assertion would stop that test's double free before the checker saw it. */
    if (strstr(program_invocation_short_name, "asserting"))
        cmocka_set_skip_filter("the_checker_names_the_damage");
    return cmocka_run_group_tests(tests, NULL, NULL);
}
