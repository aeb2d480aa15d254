/* The least that a program can do to time a trace, sharing no code with heapmark: the yardstick
 * for its timed pass. Reads a classic a/r/f trace on standard input and prints thousands of
 * operations a second. Built with -DLAB and an allocator it calls mm_malloc; else malloc. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>

static void *reserve(size_t bytes)
{
    return mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE,
                -1, 0);
}

#ifdef LAB
#include "memlib.h"
#include "mm.h"
#define malloc mm_malloc
#define realloc mm_realloc
#define free mm_free

static char *heap;
static size_t heap_size;

void *mem_sbrk(intptr_t increment)
{
    heap_size += (size_t)increment;
    return heap + heap_size - increment;
}

void *mem_heap_lo(void)
{
    return heap;
}

void *mem_heap_hi(void)
{
    return heap + heap_size - 1;
}

size_t mem_heapsize(void)
{
    return heap_size;
}

static void start(void)
{
    heap = heap ? heap : reserve((size_t)1 << 31);
    heap_size = 0;
    mm_init();
}
#else
static void start(void)
{
}
#endif

struct step {
    size_t size;
    unsigned id;
    char letter;
};

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static __attribute__((noinline)) double replay(const struct step *steps, size_t count,
                                               void **blocks)
{
    double began = now();
    start();
    for (const struct step *step = steps; step < steps + count; step++) {
        if (step->letter == 'a')
            blocks[step->id] = malloc(step->size);
        else if (step->letter == 'f')
            free(blocks[step->id]);
        else
            blocks[step->id] = realloc(blocks[step->id], step->size);
    }
    return now() - began;
}

/* Using the blocks makes the allocator's memory resident. It is kept short, as thousands of
 * replays would teach a small trace to the branch predictor. */
static void warm_up(const struct step *steps, size_t count, void **blocks)
{
    double began = 0;
    for (int done = 0; done < 2 || (done < 12 && now() - began < 0.012); done++) {
        began = done == 1 ? now() : began;
        start();
        for (const struct step *step = steps; step < steps + count; step++) {
            void **block = &blocks[step->id];
            if (step->letter == 'f') {
                free(*block);
                continue;
            }
            *block = step->letter == 'a' ? malloc(step->size) : realloc(*block, step->size);
            for (size_t at = 0; at < step->size; at += 4096)
                ((volatile char *)*block)[at] = 1;
            ((volatile char *)*block)[step->size - 1] = 1;
        }
    }
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(void)
{
    enum {
        MOST_OPS = 1 << 24,
        MOST_REPLAYS = 255
    };
    static char buffer[1 << 16], line[128]; /* so that stdio takes nothing from the allocator */
    struct step *steps = reserve(MOST_OPS * sizeof *steps);
    void **blocks = reserve(MOST_OPS * sizeof *blocks);
    size_t count = 0, replays = 0;
    setvbuf(stdin, buffer, _IOFBF, sizeof buffer);
    while (count < MOST_OPS && fgets(line, sizeof line, stdin)) {
        steps[count].letter = line[0];
        count +=
            line[0] >= 'a' && sscanf(line + 1, "%u %zu", &steps[count].id, &steps[count].size) > 0;
    }

    double seconds[MOST_REPLAYS];
    warm_up(steps, count, blocks);
    for (double began = now(); replays < MOST_REPLAYS && (replays < 3 || now() - began < 0.006);)
        seconds[replays++] = replay(steps, count, blocks);
    qsort(seconds, replays, sizeof *seconds, ascending);
    printf("%.0f\n", (double)count / seconds[replays / 2] / 1000);
    return 0;
}
