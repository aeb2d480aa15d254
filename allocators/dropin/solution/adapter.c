/* mm.h over a lab solution, which has no aligned allocation, cannot tell a block's size, and may
 * align to 8 only. Each request takes 16 more bytes to make up for all three:
 *
 *     block                     payload, at a multiple of 16
 *       | 0 or 8 unused | tag (8) | size bytes | 8 or 0 unused |
 *
 * heapmark compiles this for each solution, with the LAB_ macros of its interface, after giving
 * the solution's functions the names in names.txt. */
#include <string.h>

#include "mm.h"

#pragma GCC visibility push(hidden)
#if defined LAB_INIT_RETURNS_BOOL
bool solution_init(void);
#define SOLUTION_STARTS() solution_init()
#elif defined LAB_INIT_RETURNS_VOID
void solution_init(void);
#define SOLUTION_STARTS() (solution_init(), true)
#else
int solution_init(void);
#define SOLUTION_STARTS() (solution_init() >= 0)
#endif
void *solution_malloc(size_t size);
void solution_free(void *block);
__attribute__((weak)) void *solution_realloc(void *block, size_t size);
bool solution_heap_open(void);
#pragma GCC visibility pop

enum {
    LARGEST = 1 << 30 /* solutions keep sizes in an int */
};

struct tag {
    uint32_t size, offset; /* of the payload; from the block's start */
};

/* Set during a call of the solution. If that calls printf, which allocates, the inner request
 * fails, and stdio does without. */
static volatile bool busy;

static struct tag *tag_of(void *payload)
{
    return (struct tag *)payload - 1;
}

static char *payload_in(char *block, size_t alignment)
{
    char *first = block + sizeof(struct tag);
    return first + (-(uintptr_t)first & (alignment - 1));
}

static void *tagged(const char *block, char *payload, size_t size)
{
    *tag_of(payload) = (struct tag){(uint32_t)size, (uint32_t)(payload - block)};
    return payload;
}

int mm_init(void)
{
    if (busy)
        return -1;
    busy = true;
    bool started = solution_heap_open() && SOLUTION_STARTS();
    busy = false;
    return started ? 0 : -1;
}

void *mm_memalign(size_t alignment, size_t size)
{
    if (busy || size > LARGEST || alignment > LARGEST - size)
        return NULL;
    busy = true;
    char *block = solution_malloc(size + alignment);
    busy = false;
    return block ? tagged(block, payload_in(block, alignment), size) : NULL;
}

void *mm_malloc(size_t size)
{
    return mm_memalign(16, size);
}

void mm_free(void *payload)
{
    if (busy)
        return;
    busy = true;
    solution_free((char *)payload - tag_of(payload)->offset);
    busy = false;
}

void *mm_realloc(void *payload, size_t size)
{
    struct tag old = *tag_of(payload);
    size_t kept = size < old.size ? size : old.size;
    if (!solution_realloc || old.offset > 16) {
        void *moved = mm_malloc(size);
        if (moved) {
            memcpy(moved, payload, kept);
            mm_free(payload);
        }
        return moved;
    }
    if (busy || size > LARGEST - 16)
        return NULL;
    busy = true;
    char *block = solution_realloc((char *)payload - old.offset, size + 16);
    busy = false;
    if (!block)
        return NULL;
    char *moved = payload_in(block, 16);
    if (moved != block + old.offset)
        memmove(moved, block + old.offset, kept);
    return tagged(block, moved, size);
}

size_t mm_usable_size(void *payload)
{
    return tag_of(payload)->size;
}
