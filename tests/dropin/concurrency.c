/* Whichever malloc is preloaded, under threads and across fork. A deadlock ends in SIGALRM. */
#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/random.h"
#include "support/testing.h"

enum {
    THREADS = 4,
    STEPS = 8000,
    FORKS = 15,
    PATIENCE_SECONDS = 30
};

/* Threads swap blocks through these, so most are freed by another than the one that took them. */
static _Atomic(unsigned char *) slots[64];
static atomic_bool done, damaged;

/* A block holds its size in eighths in each of its bytes. */
static bool is_whole(unsigned char *block)
{
    size_t size = 8 * (size_t)block[0];
    return size > 0 && malloc_usable_size(block) >= size && memcmp(block, block + 1, size - 1) == 0;
}

static void step(struct random *random)
{
    size_t eighths = 1 + random_below(random, 255), size = 8 * eighths;
    unsigned char *block;
    switch (random_below(random, 4)) {
    case 0:
        block = calloc(eighths, 8);
        break;
    case 1:
        block = memalign(64, size);
        break;
    case 2:
        block = realloc(malloc(24), size); // NOLINT(clang-analyzer-unix.Malloc)
        break;
    default:
        block = malloc(size);
    }
    if (!block)
        abort();
    memset(block, (int)eighths, size);
    block = atomic_exchange(&slots[random_below(random, COUNT_OF(slots))], block);
    if (block && !is_whole(block))
        damaged = true;
    free(block);
}

static void take_steps(uint64_t seed, size_t count)
{
    struct random random = {seed};
    while (count-- > 0)
        step(&random);
}

static void *churn(void *seed)
{
    take_steps((uintptr_t)seed, STEPS);
    return NULL;
}

static void *churn_until_done(void *seed)
{
    struct random random = {(uintptr_t)seed};
    while (!done)
        step(&random);
    return NULL;
}

static void start(pthread_t *threads, size_t count, void *(*body)(void *))
{
    done = false;
    for (uintptr_t i = 0; i < count; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, body, (void *)(i + 1)), 0);
}

static void finish(const pthread_t *threads, size_t count)
{
    done = true;
    for (size_t i = 0; i < count; i++)
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    assert_false(damaged);
}

static void fork_and_allocate(void)
{
    pid_t child = fork();
    if (child == 0) {
        alarm(PATIENCE_SECONDS);
        take_steps(1, 100);
        _exit(fflush(NULL) != 0 || damaged);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

static void allocate_in_handler(void)
{
    take_steps(2, 10);
}

static void fork_handlers_may_allocate(void **state)
{
    (void)state;
    assert_int_equal(pthread_atfork(allocate_in_handler, allocate_in_handler, allocate_in_handler),
                     0);
    fork_and_allocate();
}

static void threads_share_blocks(void **state)
{
    (void)state;
    pthread_t threads[THREADS];
    start(threads, THREADS, churn);
    finish(threads, THREADS);
}

static void a_child_finds_the_heap_whole_and_unlocked(void **state)
{
    (void)state;
    pthread_t thread;
    start(&thread, 1, churn_until_done);
    for (int i = 0; i < FORKS; i++)
        fork_and_allocate();
    finish(&thread, 1);
}

/* Whether a thread is blocked in the kernel. It does not allocate, as the heap may be locked. */
static bool is_blocked(pid_t thread)
{
    char path[64], stat[128] = "";
    snprintf(path, sizeof path, "/proc/self/task/%d/stat", thread);
    int file = open(path, O_RDONLY);
    if (file < 0 || read(file, stat, sizeof stat - 1) <= 0)
        abort();
    close(file);
    return strstr(stat, ") S ") != NULL;
}

/* A thread stores its id just before the call that will block it. */
static void wait_until_blocked(const _Atomic pid_t *thread)
{
    while (*thread == 0 || !is_blocked(*thread))
        sched_yield();
}

/* fork needs the list of streams; fflush(NULL) holds that list while it waits for one stream; and
 * that stream's holder allocates, as getline does. So fork must not hold the heap while it waits.
 */
static sem_t stream_is_held;
static _Atomic pid_t flusher, forker;

static void *allocate_holding_a_stream(void *unused)
{
    flockfile(stdout);
    sem_post(&stream_is_held);
    wait_until_blocked(&forker);
    take_steps(3, 10);
    funlockfile(stdout);
    return unused;
}

static void *flush_every_stream(void *unused)
{
    flusher = gettid();
    fflush(NULL);
    return unused;
}

static void fork_waits_for_streams_before_the_heap(void **state)
{
    (void)state;
    pthread_t threads[2];
    assert_int_equal(sem_init(&stream_is_held, 0, 0), 0);
    start(&threads[0], 1, allocate_holding_a_stream);
    assert_int_equal(sem_wait(&stream_is_held), 0);
    start(&threads[1], 1, flush_every_stream);
    wait_until_blocked(&flusher);
    forker = gettid();
    fork_and_allocate();
    finish(threads, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fork_handlers_may_allocate),
        cmocka_unit_test(threads_share_blocks),
        cmocka_unit_test(a_child_finds_the_heap_whole_and_unlocked),
        cmocka_unit_test(fork_waits_for_streams_before_the_heap),
    };
    alarm(PATIENCE_SECONDS);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
