/* A program that links a drop-in library and asks it about the heap. Prints what is wrong. */
#include <stdio.h>
#include <stdlib.h>

#include <heapmark.h>

enum {
    BLOCKS = 100,
    SIZE = 10000,
    TOTAL = BLOCKS * SIZE
};

static void *volatile blocks[BLOCKS];

int main(void)
{
    size_t before = heapmark_bytes_in_use();
    for (size_t i = 0; i < BLOCKS; i++)
        blocks[i] = malloc(SIZE);
    size_t full = heapmark_bytes_in_use(), held = heapmark_heap_size();
    for (size_t i = 0; i < BLOCKS; i++)
        free(blocks[i]);
    size_t after = heapmark_bytes_in_use();

    if (full - before >= TOTAL && full - before <= 2 * (size_t)TOTAL && held >= full &&
        held <= 8 * (size_t)TOTAL && after == before)
        return 0;
    printf("in use: %zu, then %zu in a heap of %zu, then %zu\n", before, full, held, after);
    return 1;
}
