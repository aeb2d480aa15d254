/* hybrid's drop-in library, which this program is linked with. */
#include "hybrid/alone.h"

#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "dropin/heapmark.h"
#include "hybrid/churn.h"

enum {
    THREADS = 4,
    MOST_BLOCKS = 1 << 19
};

static const struct allocator_calls calls = {malloc,  calloc, memalign,
                                             realloc, free,   malloc_usable_size};
static char *blocks[MOST_BLOCKS];

static size_t page_faults(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (size_t)usage.ru_minflt;
}

static void run_phases(struct churn *churn, size_t phases, size_t operations)
{
    churn->calls = &calls;
    while (phases-- > 0)
        churn_run(churn, operations);
    if (churn->complaint)
        give_up(churn->complaint);
}

/* ---- Random operations, threads and fork ---- */

static void long_random_run(void)
{
    static struct churn churn = {.random = {1}, .blocks = CHURN_MAX_BLOCKS, .size_bits = 23};
    size_t before = heapmark_bytes_in_use();

    run_phases(&churn, 30, 20000);
    require(heapmark_bytes_in_use() > before);
    churn_release_all(&churn);
    require(!churn.complaint && heapmark_bytes_in_use() == before);
}

static struct churn churns[THREADS];
static atomic_bool stop;

static void *churn_until_stopped(void *churn)
{
    do
        run_phases(churn, 10, 2000);
    while (!stop);
    return NULL;
}

static void churn_briefly(void)
{
    static struct churn churn = {.random = {9}, .blocks = 300, .size_bits = 19};
    run_phases(&churn, 4, 1000);
}

/* Each round's threads take over the blocks of the last round's. */
static void threads_share_blocks_while_one_forks(void)
{
    pthread_t threads[THREADS];

    for (size_t i = 0; i < THREADS; i++)
        churns[i] = (struct churn){.random = {i}, .blocks = 1000, .size_bits = 19};
    for (size_t round = 0; round < 5; round++) {
        stop = false;
        for (size_t i = 0; i < THREADS; i++)
            require(!pthread_create(&threads[i], NULL, churn_until_stopped, &churns[i]));
        for (size_t i = 0; i < 4; i++)
            require(in_child(churn_briefly) == 0);
        stop = true;
        for (size_t i = 0; i < THREADS; i++)
            pthread_join(threads[i], NULL);
    }
}

/* ---- Giving memory back ---- */

/* Sizes run evenly from half of `bytes` to one and a half times it. */
static void fill(size_t count, size_t bytes)
{
    for (size_t i = 0; i < count; i++) {
        size_t size = bytes / 2 + i * 2654435761U % bytes;
        require(blocks[i] = malloc(size));
        memset(blocks[i], 1, size);
    }
}

/* `count` is a power of two, so that an odd stride visits every block. */
static void free_scattered(size_t count)
{
    for (size_t i = 0; i < count; i++)
        free(blocks[i * 40503 % count]);
}

static void require_given_back(size_t bytes)
{
    size_t count = 64 * MIB / bytes;
    memset(blocks, 0, sizeof blocks);
    size_t before = resident_bytes();

    fill(count, bytes);
    void *pin = malloc(bytes); /* so that lowering the heap's end is not enough */
    require(resident_bytes() > before + 60 * MIB);
    free_scattered(count);
    require(resident_bytes() < before + 6 * MIB);
    free(pin);
}

static void small_blocks_go_back(void)
{
    require_given_back(128);
}

static void middling_blocks_go_back(void)
{
    require_given_back(8 * KIB);
}

static void large_blocks_go_back(void)
{
    require_given_back(4 * MIB);
}

/* Each hole lies between two live blocks, so a page at each of its ends has to stay. */
static void require_holes_given_back(size_t bytes, size_t most_percent)
{
    size_t count = 64 * MIB / bytes;
    memset(blocks, 0, sizeof blocks);
    size_t before = resident_bytes();

    for (size_t i = 0; i < 2 * count; i++) {
        size_t size = i % 2 ? 400 : bytes;
        require(blocks[i] = malloc(size));
        memset(blocks[i], 1, size);
    }
    size_t peak = resident_bytes() - before;
    for (size_t i = 0; i < count; i++)
        free(blocks[2 * i]);
    require(resident_bytes() - before < peak * most_percent / 100);
}

static void thousands_of_holes_go_back(void)
{
    require_holes_given_back(20000, 30);
}

static void holes_of_two_pages_go_back(void)
{
    require_holes_given_back(10000, 50);
}

static void memory_that_is_wanted_again_is_kept(void)
{
    size_t faults = 0;
    for (size_t round = 0; round < 4; round++) {
        faults = page_faults();
        fill(2048, 4 * KIB);
        free_scattered(2048);
    }
    require(page_faults() - faults < 100);
}

/* The library has no thread of its own, and looks at the clock only as blocks are freed. */
static void a_small_fall_goes_back_in_time(void)
{
    size_t before = resident_bytes();

    fill(4096, 4 * KIB);
    free_scattered(4096);
    require(resident_bytes() > before + 14 * MIB);
    for (size_t round = 0; round < 40 && resident_bytes() > before + 6 * MIB; round++) {
        for (size_t i = 0; i < 5000; i++) {
            require(blocks[0] = malloc(100 * KIB));
            free(blocks[0]);
        }
        usleep(200 * 1000);
    }
    require(resident_bytes() <= before + 6 * MIB);
}

/* The second round grows into where the first has been, so it takes huge pages. */
static void a_heap_that_grows_again_is_zeroed_and_tight(void)
{
    static const char zeros[2 * KIB];
    size_t before = resident_bytes(), count = 32768;

    for (size_t round = 0; round < 2; round++) {
        for (size_t i = 0; i < count; i++) {
            require(blocks[i] = calloc(1, sizeof zeros));
            require(memcmp(blocks[i], zeros, sizeof zeros) == 0);
            memset(blocks[i], 1, sizeof zeros);
        }
        require(resident_bytes() < before + 68 * MIB);
        for (size_t i = count; i-- > 0;)
            free(blocks[i]);
        require(round > 0 || heapmark_heap_size() < 6 * MIB);
    }
}

/* A MiB is live at a time, in one size after another, and each size's cache could keep it all. */
static void caches_of_a_level_program_keep_to_a_budget(void)
{
    for (size_t lap = 0; lap < 20; lap++)
        for (size_t bytes = 300; bytes < 8 * KIB; bytes += 48) {
            for (size_t i = 0; i < MIB / bytes; i++)
                require(blocks[i] = malloc(bytes));
            for (size_t i = 0; i < MIB / bytes; i++)
                free(blocks[i]);
        }
    require(heapmark_heap_size() < 7 * MIB);
}

/* ---- Very large blocks ---- */

/* A copy would touch every page of the block. */
static void growth_does_not_copy(void)
{
    char *block = malloc(4 * MIB);
    size_t faults = page_faults(), steps = 0;

    for (size_t bytes = 4 * MIB; bytes < 512 * MIB; bytes += bytes / 2, steps++) {
        require(block);
        block[bytes - 1] = (char)(steps + 1);
        require(blocks[steps] = malloc(bytes / 64)); /* something in the way */
        block = realloc(block, bytes + bytes / 2);
    }
    require(block && page_faults() - faults < 20 * steps);
    for (size_t bytes = 4 * MIB, step = 0; step < steps; bytes += bytes / 2)
        require(block[bytes - 1] == (char)++step);
    free(block);
}

static void calloc_leaves_new_pages_untouched(void)
{
    size_t before = resident_bytes();
    for (size_t i = 0; i < 200; i++)
        require(blocks[i] = calloc(1, i % 2 ? 200 * KIB : 4 * MIB));
    require(resident_bytes() < before + 4 * MIB);
}

static void a_refusal_leaves_the_block_whole(void)
{
    static const size_t sizes[] = {8, 5000, 4 * MIB};
    static volatile size_t absurd[] = {SIZE_MAX, SIZE_MAX - 4096, PTRDIFF_MAX, PTRDIFF_MAX / 2};

    for (size_t i = 0; i < 12; i++) {
        require(blocks[0] = malloc(sizes[i % 3]));
        blocks[0][7] = 'x';
        errno = 0;
        require(!realloc(blocks[0], absurd[i % 4]) && errno == ENOMEM && blocks[0][7] == 'x');
        require(!memalign(MIB, absurd[i % 4]));
        free(blocks[0]);
    }
}

static void wide_alignments_are_met(void)
{
    size_t before = heapmark_bytes_in_use();
    for (size_t alignment = 32; alignment <= 64 * MIB; alignment *= 2) {
        char *block = memalign(alignment, 40 * MIB);
        require(block && (uintptr_t)block % alignment == 0);
        block[0] = block[40 * MIB - 1] = 'x';
        block = realloc(block, 50 * MIB);
        require(block && block[0] == 'x' && block[40 * MIB - 1] == 'x');
        free(block);
    }
    require(heapmark_bytes_in_use() == before);
}

static void free_a_stray_pointer(void)
{
    blocks[0] = (char *)&blocks[100];
    free(blocks[0]); // NOLINT(clang-analyzer-unix.Malloc)
}

static void a_stray_pointer_ends_the_program(void)
{
    require(aborts(free_a_stray_pointer));
}

static size_t misused_bytes, warm_ups;

/* With no warm-up a size has no cache yet, and a free goes to the heap. */
static void warm_up(void)
{
    for (size_t i = 0; i < warm_ups; i++)
        require(blocks[i] = malloc(misused_bytes));
}

static void free_twice(void)
{
    warm_up();
    void *block = malloc(misused_bytes);
    free(block);
    free(block); // NOLINT(clang-analyzer-unix.Malloc)
}

static void a_double_free_ends_the_program(void)
{
    for (warm_ups = 0; warm_ups <= 100; warm_ups += 50)
        for (misused_bytes = 8; misused_bytes <= MIB; misused_bytes *= 4)
            require(aborts(free_twice));
}

/* Its neighbours stay live, so it stays on a list of its own until it is asked for again. */
static void write_after_free(void)
{
    warm_up();
    char *block = malloc(misused_bytes);
    blocks[0] = malloc(misused_bytes);
    blocks[1] = malloc(MIB + MIB / 2);
    free(block);
    memset(block, 'a', 8); // NOLINT(clang-analyzer-unix.Malloc)
    for (size_t i = 0; i < 1000; i++)
        blocks[i] = malloc(misused_bytes);
}

static void a_broken_link_ends_the_program(void)
{
    for (warm_ups = 0; warm_ups <= 100; warm_ups += 50)
        for (misused_bytes = 8; misused_bytes <= MIB; misused_bytes *= 4)
            require(aborts(write_after_free));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        alone(long_random_run),
        alone(threads_share_blocks_while_one_forks),
        alone(small_blocks_go_back),
        alone(middling_blocks_go_back),
        alone(large_blocks_go_back),
        alone(thousands_of_holes_go_back),
        alone(holes_of_two_pages_go_back),
        alone(memory_that_is_wanted_again_is_kept),
        alone(a_small_fall_goes_back_in_time),
        alone(a_heap_that_grows_again_is_zeroed_and_tight),
        alone(caches_of_a_level_program_keep_to_a_budget),
        alone(growth_does_not_copy),
        alone(calloc_leaves_new_pages_untouched),
        alone(a_refusal_leaves_the_block_whole),
        alone(wide_alignments_are_met),
        alone(a_stray_pointer_ends_the_program),
        alone(a_double_free_ends_the_program),
        alone(a_broken_link_ends_the_program),
    };
    prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0); /* one byte touched must mean one small page */
    return cmocka_run_group_tests(tests, NULL, NULL);
}
