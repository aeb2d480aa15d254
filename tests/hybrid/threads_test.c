/* What becomes of memory that threads hold, in hybrid's drop-in library, which this program is
 * linked with. */
#include "hybrid/alone.h"

#include <limits.h>
#include <malloc.h>
#include <pthread.h>
#include <semaphore.h>

#include "dropin/heapmark.h"

enum {
    BATCH = 4096,
    QUEUE = 8,
    IDLERS = 16,
    LINE_BYTES = 64
};

static pthread_t start(void *(*body)(void *), void *argument)
{
    pthread_t thread;
    require(pthread_create(&thread, NULL, body, argument) == 0);
    return thread;
}

static void run(void *(*body)(void *), void *argument)
{
    require(pthread_join(start(body, argument), NULL) == 0);
}

static void *touched(size_t bytes)
{
    void *block = malloc(bytes);
    require(block);
    return memset(block, 1, bytes);
}

/* Leaves some of many classes in the thread's cache. */
static void use_many_sizes(size_t each)
{
    void *blocks[64];
    for (size_t bytes = 8; bytes < 32 * KIB; bytes += bytes / 4) {
        for (size_t i = 0; i < each; i++)
            blocks[i] = touched(bytes);
        for (size_t i = 0; i < each; i++)
            free(blocks[i]);
    }
}

/* ---- Threads that end ---- */

static pthread_key_t key;

/* It has itself called again in every round, so also after the library's own destructor. */
static void allocating_destructor(void *block)
{
    static _Thread_local int rounds;
    free(block);
    use_many_sizes(1);
    if (++rounds < PTHREAD_DESTRUCTOR_ITERATIONS)
        pthread_setspecific(key, touched(100));
}

static void *live_briefly(void *left_by_last)
{
    void **block = (void **)left_by_last;
    free(*block);
    use_many_sizes(2);
    pthread_setspecific(key, touched(100));
    *block = touched(48);
    return NULL;
}

static void short_lived_threads_leave_nothing(void)
{
    void *block = NULL;
    require(pthread_key_create(&key, allocating_destructor) == 0);
    for (size_t i = 0; i < 50; i++)
        run(live_briefly, (void *)&block);
    size_t before = resident_bytes();
    for (size_t i = 0; i < 1000; i++)
        run(live_briefly, (void *)&block);
    require(resident_bytes() < before + 512 * KIB);
}

/* ---- A producer and a consumer ---- */

static void *queue[QUEUE][BATCH];
static sem_t filled, emptied;

static void *consume(void *unused)
{
    for (size_t batch = 0; sem_wait(&filled) == 0; batch++) {
        for (size_t i = 0; i < BATCH; i++)
            free(queue[batch % QUEUE][i]);
        sem_post(&emptied);
    }
    return unused;
}

/* Returns the most that was resident. */
static size_t produce(size_t laps)
{
    size_t most = 0;
    while (laps-- > 0) {
        for (size_t batch = 0; batch < QUEUE; batch++)
            sem_wait(&emptied);
        for (size_t batch = 0; batch < QUEUE; batch++) {
            for (size_t i = 0; i < BATCH; i++)
                queue[batch][i] = touched(i % 16 ? 64 : 700);
            sem_post(&filled);
        }
        size_t now = resident_bytes();
        most = now > most ? now : most;
    }
    return most;
}

/* The queue holds 3.2 MiB when it is full, and the longer run passes 320 MiB through it. */
static void a_producer_reuses_what_a_consumer_frees(void)
{
    sem_init(&filled, 0, 0);
    sem_init(&emptied, 0, QUEUE);
    start(consume, NULL);
    size_t short_run = produce(10);
    require(produce(100) < short_run + 4 * MIB);
}

/* ---- Idle threads ---- */

static sem_t resting, woken;

static void *work_then_idle(void *unused)
{
    use_many_sizes(64);
    sem_post(&resting);
    sem_wait(&woken);
    use_many_sizes(64);
    return unused;
}

/* Left alone, their caches would hold over 20 MiB. */
static void idle_threads_give_up_their_caches(void)
{
    pthread_t threads[IDLERS];
    size_t before = resident_bytes();

    sem_init(&resting, 0, 0);
    sem_init(&woken, 0, 0);
    for (size_t i = 0; i < IDLERS; i++) {
        threads[i] = start(work_then_idle, NULL);
        sem_wait(&resting);
    }
    for (size_t i = 0; i < 32 * KIB; i++)
        touched(KIB - 16); // NOLINT(clang-analyzer-unix.Malloc)
    require(resident_bytes() < before + 38 * MIB);
    for (size_t i = 0; i < IDLERS; i++)
        sem_post(&woken);
    for (size_t i = 0; i < IDLERS; i++)
        pthread_join(threads[i], NULL);
}

/* The idlers fill their caches from what has been freed, so the heap never grows meanwhile. */
static void idle_threads_give_up_their_caches_after_a_fall(void)
{
    static void *blocks[96 * KIB];
    size_t before = resident_bytes(), count = sizeof blocks / sizeof *blocks;

    sem_init(&resting, 0, 0);
    sem_init(&woken, 0, 0);
    for (size_t i = 0; i < count; i++)
        blocks[i] = touched(KIB - 16);
    for (size_t i = 0; i < 28 * KIB; i++)
        free(blocks[i]);
    for (size_t i = 0; i < 4; i++) {
        start(work_then_idle, NULL);
        sem_wait(&resting);
    }
    for (size_t i = 28 * KIB; i < count; i++)
        free(blocks[i]);
    require(resident_bytes() < before + 6 * MIB);
}

static void cached_blocks_do_not_count_as_in_use(void)
{
    sem_init(&resting, 0, 0);
    sem_init(&woken, 0, 0);
    size_t before = heapmark_bytes_in_use();
    start(work_then_idle, NULL);
    sem_wait(&resting);
    use_many_sizes(64);
    require(heapmark_bytes_in_use() < before + KIB); /* the C library keeps a block for a thread */
}

/* ---- Cache lines ---- */

static pthread_barrier_t in_step;

static void *allocate_in_step(void *blocks)
{
    for (size_t i = 0; i < 200; i++) {
        ((void **)blocks)[i] = touched(24);
        pthread_barrier_wait(&in_step);
    }
    return NULL;
}

static void new_small_blocks_of_two_threads_share_no_line(void)
{
    pthread_barrier_init(&in_step, NULL, 2);
    pthread_t other = start(allocate_in_step, (void *)queue[0]);
    allocate_in_step((void *)queue[1]);
    pthread_join(other, NULL);
    for (size_t i = 0; i < 200; i++)
        for (size_t j = 0; j < 200; j++)
            require((uintptr_t)queue[0][i] / LINE_BYTES != (uintptr_t)queue[1][j] / LINE_BYTES);
}

/* ---- Misuse ---- */

static size_t misused_bytes;

static void *free_twice(void *unused)
{
    void *block = touched(misused_bytes);
    free(block);
    free(block); // NOLINT(clang-analyzer-unix.Malloc)
    return unused;
}

static void free_twice_in_a_thread(void)
{
    run(free_twice, NULL);
}

static void a_double_free_ends_the_program(void)
{
    for (misused_bytes = 8; misused_bytes <= 32 * KIB; misused_bytes *= 4)
        require(aborts(free_twice_in_a_thread));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        alone(short_lived_threads_leave_nothing),
        alone(a_producer_reuses_what_a_consumer_frees),
        alone(idle_threads_give_up_their_caches),
        alone(idle_threads_give_up_their_caches_after_a_fall),
        alone(cached_blocks_do_not_count_as_in_use),
        alone(new_small_blocks_of_two_threads_share_no_line),
        alone(a_double_free_ends_the_program),
    };
    prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0); /* one byte touched must mean one small page */
    return cmocka_run_group_tests(tests, NULL, NULL);
}
