/* Many threads on hybrid's drop-in library, with every payload checked. Each thread's calls follow
 * from a seed; how they interleave does not.
 *
 * It is built twice: linked with the library, and with the library's sources under ThreadSanitizer.
 * That has a malloc of its own, so there hybrid.mk gives ours another name. */
#include "support/testing.h"

#include <malloc.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"
#include "dropin/heap.h"
#include "dropin/heapmark.h"
#include "hybrid/churn.h"

enum {
    THREADS = 12,
    ROUNDS = 4,
#ifdef UNDER_SANITIZER
    PHASES = 3,
#else
    PHASES = 60,
#endif
    STEPS = 500,
    PATIENCE_SECONDS = 120
};

static const struct allocator_calls calls = {malloc,  calloc, memalign,
                                             realloc, free,   malloc_usable_size};
static struct churn churns[THREADS];
static _Atomic(size_t *) mailboxes[1000];
static atomic_bool damaged;
static atomic_size_t running;

/* A letter's first word is its length in words, and the others follow from its address. */
static size_t *write_letter(size_t words)
{
    size_t *letter = malloc(words * sizeof *letter);
    if (!letter)
        abort();
    letter[0] = words;
    for (size_t i = 1; i < words; i++)
        letter[i] = (uintptr_t)letter + i;
    return letter;
}

static void read_letter(size_t *letter)
{
    for (size_t i = 1; letter && i < letter[0]; i++)
        if (letter[i] != (uintptr_t)letter + i)
            damaged = true;
    free(letter);
}

/* Threads favour different sizes, so blocks of each flow one way. */
static void swap_letters(struct random *random, size_t favourite)
{
    for (size_t i = 0; i < STEPS; i++) {
        size_t words = random_below(random, 4) ? favourite : 1 + random_below(random, 128);
        read_letter(atomic_exchange(&mailboxes[random_below(random, COUNT_OF(mailboxes))],
                                    write_letter(words)));
    }
}

static void *work(void *own)
{
    struct churn *churn = own;
    for (size_t phase = 0; phase < PHASES; phase++) {
        churn_run(churn, STEPS);
        swap_letters(&churn->random, 2 + 5 * (size_t)(churn - churns));
    }
    running--;
    return NULL;
}

/* Each round's threads inherit the last round's blocks. Asking for the bytes in use empties the
 * threads' caches under them. */
static void run_round(void)
{
    pthread_t threads[THREADS];

    running = THREADS;
    for (size_t i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, work, &churns[i]), 0);
    while (running > 0) {
        heapmark_bytes_in_use();
        usleep(5000);
    }
    for (size_t i = 0; i < THREADS; i++)
        assert_int_equal(pthread_join(threads[i], NULL), 0);
}

static void no_payload_is_damaged_and_no_block_is_lost(void **state)
{
    (void)state;
    size_t before = heapmark_bytes_in_use();

    for (size_t i = 0; i < THREADS; i++)
        churns[i] = (struct churn){
            .calls = &calls, .random = {i}, .blocks = 500, .size_bits = i % 2 ? 17 : 10};
    for (size_t round = 0; round < ROUNDS; round++)
        run_round();
    for (size_t i = 0; i < THREADS; i++) {
        churn_release_all(&churns[i]);
        assert_no_complaint(churns[i].complaint);
    }
    for (size_t i = 0; i < COUNT_OF(mailboxes); i++)
        read_letter(mailboxes[i]);
    assert_false(damaged);
    /* The C library keeps a block for each stack that it may use again. */
    assert_in_range(heapmark_bytes_in_use(), before, before + (size_t)THREADS * 512);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_payload_is_damaged_and_no_block_is_lost),
    };
#ifdef UNDER_SANITIZER
    heap_start_at((uintptr_t)1 << 36); /* the usual place is the sanitizer's own */
#endif
    alarm(PATIENCE_SECONDS);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
