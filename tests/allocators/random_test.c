/* Seeded random operations, against a model of the live blocks and the allocator's own hooks. */
#include <string.h>

#include "base/random.h"
#include "subject.h"

enum {
    MAX_SLOTS = 1500,
    PHASES = 6 /* the heap fills in the even ones and drains in the odd ones */
};

struct scenario {
    uint64_t seed;
    size_t operations, slots;
    size_t largest; /* request */
    size_t check_every;
    bool may_run_out;
};

static struct slot {
    unsigned char *payload;
    size_t usable;
    unsigned char fill; /* of every usable byte */
} slots[MAX_SLOTS];

static struct random dice;
static size_t refusals;

static size_t below(size_t bound)
{
    return (size_t)random_below(&dice, bound);
}

/* Small sizes are the most frequent, but every power of two gets its share. */
static size_t random_size(size_t largest)
{
    size_t bound = 8;
    while (bound < largest && below(5) != 0)
        bound *= 2;
    return 1 + below(bound);
}

static void assert_filled(const unsigned char *bytes, size_t count, unsigned char fill)
{
    if (bytes[0] != fill || memcmp(bytes, bytes + 1, count - 1) != 0)
        fail_msg("the %zu bytes at offset %zu have changed", count, offset_in_heap(bytes));
}

static void adopt(struct slot *slot, void *payload, size_t size, size_t alignment)
{
    if (!payload) {
        refusals++;
        return;
    }
    *slot = (struct slot){payload, mm_usable_size(payload), (unsigned char)below(256)};
    assert_int_equal((uintptr_t)payload % subject.alignment, 0);
    assert_int_equal((uintptr_t)payload % alignment, 0);
    assert_true(slot->usable >= size);
    assert_true(offset_in_heap(payload) + slot->usable <= mem_heapsize());
    memset(payload, slot->fill, slot->usable);
}

static void allocate(struct slot *slot, size_t size)
{
    size_t kind = below(16), alignment = 1;
    void *payload;
    if (kind == 0) {
        alignment <<= below(12);
        payload = mm_memalign(alignment, size);
    } else if (kind == 1) {
        payload = mm_calloc(size, 1);
        if (payload)
            assert_filled(payload, size, 0);
    } else {
        payload = kind == 2 ? mm_realloc(NULL, size) : mm_malloc(size);
    }
    adopt(slot, payload, size, alignment);
}

static void resize(struct slot *slot, size_t size)
{
    void *payload = mm_realloc(slot->payload, size);
    if (payload)
        assert_filled(payload, size < slot->usable ? size : slot->usable, slot->fill);
    adopt(slot, payload, size, 1);
}

static void release(struct slot *slot)
{
    assert_filled(slot->payload, slot->usable, slot->fill);
    if (below(16) == 0)
        assert_null(mm_realloc(slot->payload, 0));
    else
        mm_free(slot->payload);
    slot->payload = NULL;
}

static void step(const struct scenario *scenario, bool draining)
{
    struct slot *slot = &slots[below(scenario->slots)];
    size_t size = random_size(scenario->largest), choice = below(8);
    if (!slot->payload) {
        if (!draining || choice == 0)
            allocate(slot, size);
    } else if (choice == 0) {
        resize(slot, size);
    } else if (choice == 1) {
        resize(slot, slot->usable + below(64));
    } else if (draining || choice < 4) {
        release(slot);
    }
}

static void assert_heap_matches_model(size_t slot_count)
{
    struct survey survey = assert_sound();
    size_t live = 0;
    for (struct slot *slot = slots; slot < slots + slot_count; slot++) {
        if (!slot->payload)
            continue;
        struct mm_block block = block_with_payload(survey, slot->payload);
        assert_int_equal(block.state, MM_ALLOCATED);
        assert_int_equal(block.usable, slot->usable);
        assert_filled(slot->payload, slot->usable, slot->fill);
        live++;
    }
    assert_int_equal(count_blocks(survey, MM_ALLOCATED), live);
}

/* Returns a digest of where every block went. Blocks that are live at the end stay so. */
static uint64_t play(struct scenario scenario)
{
    uint64_t digest = 0;
    memset(slots, 0, sizeof slots);
    dice = (struct random){scenario.seed};
    refusals = 0;
    for (size_t i = 1; i <= scenario.operations; i++) {
        step(&scenario, (i - 1) * PHASES / scenario.operations % 2 == 1);
        digest = digest * 31 + (uintptr_t)slots[i % scenario.slots].payload + mem_heapsize();
        if (i % scenario.check_every == 0)
            assert_heap_matches_model(scenario.slots);
    }
    assert_int_equal(refusals > 0, scenario.may_run_out);
    return digest;
}

static void play_and_empty(struct scenario scenario)
{
    play(scenario);
    for (struct slot *slot = slots; slot < slots + scenario.slots; slot++)
        if (slot->payload)
            release(slot);
    assert_heap_matches_model(scenario.slots);
}

static void a_small_heap_is_sound_after_every_operation(void **state)
{
    for (uint64_t seed = 1; seed <= 3; seed++) {
        assert_int_equal(start_allocator(state), 0);
        play_and_empty((struct scenario){seed, 400, .slots = 12 * seed, 2 * KIB, .check_every = 1});
    }
}

static void many_small_blocks(void **state)
{
    (void)state;
    play_and_empty((struct scenario){4, 18000, .slots = MAX_SLOTS, 128, .check_every = 600});
}

static void blocks_of_every_size(void **state)
{
    (void)state;
    play_and_empty((struct scenario){5, 6000, .slots = 300, 256 * KIB, .check_every = 200});
}

static void a_heap_that_keeps_running_out(void **state)
{
    (void)state;
    heap_set_limit(96 * KIB);
    play_and_empty(
        (struct scenario){6, 6000, .slots = 400, 16 * KIB, .check_every = 50, .may_run_out = true});
}

/* The harness replays a workload many times in one process, and counts on the same heap each time.
 */
static void init_forgets_the_heap_before(void **state)
{
    struct scenario scenario = {7, 3000, .slots = 300, 4 * KIB, .check_every = 1000};
    uint64_t first = play(scenario);
    for (int scribble = 0; scribble < 2; scribble++) {
        if (scribble)
            memset(mem_heap_lo(), 0xff, mem_heapsize());
        assert_int_equal(start_allocator(state), 0);
        assert_int_equal(play(scenario), first);
    }
}

const struct test_for random_tests[] = {
    TEST_FOR(NULL, a_small_heap_is_sound_after_every_operation),
    TEST_FOR(NULL, many_small_blocks),
    TEST_FOR(NULL, blocks_of_every_size),
    TEST_FOR(NULL, a_heap_that_keeps_running_out),
    TEST_FOR(NULL, init_forgets_the_heap_before),
    {0},
};
