/* A program that reads its own resident memory, for memory.sh to hold heapmark to.
 *
 *     resident spike|trim|arenas|sparse IDLE_SECONDS [FILE [huge]]
 *
 * With a FILE it switches huge pages off, unless `huge` follows.
 * It adds a line to FILE: in bytes, the growth of its anonymous memory at the peak, at the end and
 * after idling; its MADV_FREE pages then; and all that is resident, at the peak and at last.
 */
#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <time.h>
#include <unistd.h>

enum {
    BLOCK_BYTES = 1000,
    SPIKE_BLOCKS = 60000,
    SURVIVOR_EVERY = 1000,
    THREADS = 8,
    ARENA_BLOCKS = 16000,
    SPARSE_BLOCKS = 200
};

static char *volatile blocks[SPIKE_BLOCKS];
static long peak_anonymous, peak_whole;
static size_t blocks_a_thread;
static sem_t turn_over;

/* Calls no allocator. */
static long read_own(const char *label)
{
    char text[2048] = {0};
    int fd = open("/proc/self/smaps_rollup", O_RDONLY);
    if (fd < 0 || read(fd, text, sizeof text - 1) <= 0 || !strstr(text, label))
        abort();
    close(fd);
    return 1024 * strtol(strstr(text, label) + strlen(label), NULL, 10);
}

static void rise_and_fall(size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!(blocks[i] = malloc(BLOCK_BYTES)))
            abort();
        memset(blocks[i], 1, BLOCK_BYTES);
    }
    long anonymous = read_own("\nAnonymous:"), whole = read_own("\nRss:");
    peak_anonymous = anonymous > peak_anonymous ? anonymous : peak_anonymous;
    peak_whole = whole > peak_whole ? whole : peak_whole;
    for (size_t i = 0; i < count; i++)
        if ((count - 1 - i) % SURVIVOR_EVERY != 0)
            free(blocks[i]);
}

static void *take_turn(void *unused)
{
    rise_and_fall(blocks_a_thread);
    sem_post(&turn_over);
    pause();
    return unused;
}

/* One thread after the other has a spike, and stays. */
static void spikes_in_threads(size_t count)
{
    blocks_a_thread = count;
    sem_init(&turn_over, 0, 0);
    for (int i = 0; i < THREADS; i++) {
        pthread_t thread;
        if (pthread_create(&thread, NULL, take_turn, NULL) != 0)
            abort();
        sem_wait(&turn_over);
    }
}

int main(int argc, char **argv)
{
    if (argc < 3)
        return 2;
    /* It starts again, as the allocator may have taken huge pages while it loaded. */
    if (argc == 4 && prctl(PR_GET_THP_DISABLE, 0, 0, 0, 0) == 0)
        return prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0) || execv("/proc/self/exe", argv);
    for (size_t i = 0; i < SPIKE_BLOCKS; i++)
        blocks[i] = NULL;
    long base = read_own("\nAnonymous:");
    bool arenas = strcmp(argv[1], "arenas") == 0;
    if (arenas || strcmp(argv[1], "sparse") == 0)
        spikes_in_threads(arenas ? ARENA_BLOCKS : SPARSE_BLOCKS);
    else
        rise_and_fall(SPIKE_BLOCKS);
    if (strcmp(argv[1], "trim") == 0)
        malloc_trim(0);
    long end = read_own("\nAnonymous:");

    long ms = (long)(1000 * strtod(argv[2], NULL));
    nanosleep(&(struct timespec){ms / 1000, ms % 1000 * 1000000}, NULL);
    long idle = read_own("\nAnonymous:"), whole = read_own("\nRss:");
    long lazy_free = read_own("\nLazyFree:");
    if (argc == 3)
        return 0;
    int fd = open(argv[3], O_WRONLY | O_CREAT | O_APPEND, 0666);
    return dprintf(fd, "%ld %ld %ld %ld %ld %ld\n", peak_anonymous - base, end - base, idle - base,
                   lazy_free, peak_whole, whole) < 0;
}
