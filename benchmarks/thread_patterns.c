/* Small threaded programs that do little but allocate, for benchmarks/threads.sh. The argument
 * names one. Each writes a byte to every page of a new block, and runs for long enough that loading
 * an allocator, which no replay times, is a small part. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_THREADS = 16,
    PAGE = 4096,
    BATCH = 4096,
    QUEUED = 32,
    BATCHES = 128,
    HELD = 20000,
    BOXES = 20000
};

static uint32_t draw(uint64_t *state, uint32_t below)
{
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)((*state >> 32) * below >> 32);
}

static void *take(size_t size)
{
    volatile char *block = malloc(size);
    if (!block)
        abort();
    for (size_t offset = 0; offset < size; offset += PAGE)
        block[offset] = 1;
    return (void *)block;
}

/* Each thread gets a pointer to its number. */
static void in_parallel(size_t count, void *(*run)(void *))
{
    pthread_t threads[MOST_THREADS];
    size_t numbers[MOST_THREADS];
    for (size_t i = 0; i < count; i++) {
        numbers[i] = i;
        if (pthread_create(&threads[i], NULL, run, &numbers[i]) != 0)
            abort();
    }
    for (size_t i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
}

static uint64_t fresh_seed(void)
{
    static _Atomic uint64_t seeds;
    return ++seeds * UINT64_C(0x9e3779b97f4a7c15);
}

static void *held[2][HELD];

static void replace(void **blocks, uint32_t count, unsigned steps, uint32_t largest)
{
    uint64_t state = fresh_seed();
    for (unsigned step = 0; step < steps; step++) {
        uint32_t i = draw(&state, count);
        free(blocks[i]);
        blocks[i] = take(8 + draw(&state, largest - 8));
    }
}

/* Each thread replaces blocks of its own. */
static void *churn(void *number)
{
    replace(held[*(size_t *)number], 1024, 1250000, 256);
    return NULL;
}

/* The same, but every round's threads inherit the blocks of the last. */
static void *server(void *number)
{
    replace(held[*(size_t *)number], HELD, 40000, 1000);
    return NULL;
}

/* One thread makes batches of blocks, and another frees them once the queue has filled. */
static void *queue(void *number)
{
    static void *batches[QUEUED][BATCH];
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
    static size_t done[2]; /* batches made, and freed */
    size_t role = *(size_t *)number;
    for (size_t batch = 0; batch < BATCHES; batch++) {
        pthread_mutex_lock(&lock);
        while (role == 0 ? batch >= done[1] + QUEUED
                         : done[0] < BATCHES && done[0] < batch + QUEUED - 4)
            pthread_cond_wait(&changed, &lock);
        pthread_mutex_unlock(&lock);
        for (size_t i = 0; i < BATCH; i++) {
            if (role == 0)
                batches[batch % QUEUED][i] = take(64);
            else
                free(batches[batch % QUEUED][i]);
        }
        pthread_mutex_lock(&lock);
        done[role]++;
        pthread_cond_broadcast(&changed);
        pthread_mutex_unlock(&lock);
    }
    return NULL;
}

/* Threads swap blocks through a shared array. */
static void *exchange(void *unused)
{
    static void *_Atomic boxes[BOXES];
    uint64_t state = fresh_seed();
    for (unsigned step = 0; step < 25000; step++)
        free(atomic_exchange(&boxes[draw(&state, BOXES)], take(16 + draw(&state, 1000))));
    return unused;
}

/* A brief thread that leaves one block behind. */
static void *short_lived(void *number)
{
    void *blocks[100] = {0};
    replace(blocks, 100, 500, 2000);
    for (size_t i = 0; i < 100; i++)
        free(blocks[i]);
    free(held[0][*(size_t *)number]);
    held[0][*(size_t *)number] = take(128);
    return NULL;
}

static pthread_barrier_t all_done;

/* Threads take turns to build something large, and keep a little of it. Each one's arena then holds
 * memory that the next cannot use. */
static void *arenas(void *unused)
{
    static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&turn);
    for (size_t i = 0; i < HELD; i++)
        held[0][i] = take(400);
    for (size_t i = 0; i < HELD; i++)
        if (i % 500 != 499)
            free(held[0][i]);
    pthread_mutex_unlock(&turn);
    pthread_barrier_wait(&all_done);
    return unused;
}

static void *nothing(void *unused)
{
    return unused;
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void *(*run)(void *);
        size_t threads, rounds;
    } patterns[] = {
        {"churn", churn, 2, 1},     {"server", server, 2, 6},
        {"queue", queue, 2, 1},     {"exchange", exchange, 2, 20},
        {"arenas", arenas, 8, 1},   {"short-lived", short_lived, 10, 100},
        {"nothing", nothing, 0, 0},
    };
    for (size_t i = 0; argc == 2 && i < sizeof patterns / sizeof *patterns; i++) {
        if (strcmp(argv[1], patterns[i].name) != 0)
            continue;
        pthread_barrier_init(&all_done, NULL, (unsigned)patterns[i].threads);
        for (size_t round = 0; round < patterns[i].rounds; round++)
            in_parallel(patterns[i].threads, patterns[i].run);
        return 0;
    }
    fputs("usage: thread_patterns churn|server|queue|exchange|arenas|short-lived|nothing\n",
          stderr);
    return 2;
}
