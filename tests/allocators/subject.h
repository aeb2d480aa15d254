/* The allocator that this program is linked with, and the heap that it is given. */
#ifndef HEAPMARK_TESTS_ALLOCATORS_SUBJECT_H
#define HEAPMARK_TESTS_ALLOCATORS_SUBJECT_H

#include "memlib.h"
#include "mm.h"
#include "support/testing.h"

#pragma weak mm_heap_lists
#pragma weak mm_bytes_in_use

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define KIB ((size_t)1 << 10)
#define MIB ((size_t)1 << 20)
#define GIB ((size_t)1 << 30)

extern struct subject {
    const char *name;
    size_t alignment;
} subject;

/* Whether the subject's name is one of the words in `names`. */
bool subject_in(const char *names);

/* ---- test_heap.c: memlib.h, over memory that starts out dirty ---- */

#define LARGEST_TEST_HEAP (12 * GIB)

/* Empties the heap, but leaves its bytes as they are. */
void heap_empty(void);

/* mem_sbrk refuses to go past this. */
void heap_set_limit(size_t bytes);

static inline char *heap_at(size_t offset)
{
    return (char *)mem_heap_lo() + offset;
}

static inline size_t offset_in_heap(const void *address)
{
    return (size_t)((const char *)address - heap_at(0));
}

/* A cmocka set-up: an empty heap with the largest limit, and mm_init. */
int start_allocator(void **state);

/* ---- survey.c: what the walkers show. Each call overwrites the last one's result. ---- */

struct survey {
    struct mm_block *blocks;
    size_t count;
};

/* Fails unless the blocks cover the heap exactly. */
struct survey survey_blocks(void);

/* The same, and the checker passes, and the lists and the count of bytes agree with the blocks. */
struct survey assert_sound(void);

/* Fails unless there is such a block. */
struct mm_block block_with_payload(struct survey survey, const void *payload);

size_t count_blocks(struct survey survey, enum mm_block_state state);

/* ---- The tests, each with the allocators that it applies to ---- */

struct test_for {
    const char *names; /* NULL for every allocator */
    struct CMUnitTest test;
};

#define TEST_FOR(names, function)                                                                  \
    {                                                                                              \
        names, cmocka_unit_test_setup(function, start_allocator)                                   \
    }

/* Each ends with a test that has no name. */
extern const struct test_for contract_tests[], random_tests[], layout_tests[], policy_tests[],
    corruption_tests[];

/* Only for the .sanitized programs, which are built with assertions. */
extern const struct test_for assertion_tests[];

#define IMPLICIT "first-fit best-fit next-fit "
#define SEGLISTS "seglist realloc-optimized seglist-deferred "
#define EXPLICIT "explicit-lifo explicit-address "
#define NARROW_TAGS IMPLICIT SEGLISTS EXPLICIT
#define FOOTERLESS "footerless-first footerless-best tlsf fastbin "
#define POWER_OF_TWO "buddy simple-segregated "
#define TEXTBOOK NARROW_TAGS FOOTERLESS POWER_OF_TWO

#endif
