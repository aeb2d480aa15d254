/* An index of many doubly linked lists, with bitmaps that lead to one that is not empty.
 *
 *   rows      columns[row]        heads
 *    0        0000000000000000
 *    1   -->  0000000000100001    list 16 and list 21 hold blocks
 *    0        0000000000000000
 *
 * List i is in row i / 16 and column i % 16. The heads lie at the heap's start, and the columns
 * right behind them.
 */
#ifndef HEAPMARK_SHARED_BITMAP_LISTS_H
#define HEAPMARK_SHARED_BITMAP_LISTS_H

#define MM_LINK_BYTES 8
#include "split_merge.h"

enum {
    COLUMNS_LOG2 = 4,
    COLUMNS = 1 << COLUMNS_LOG2
};

/* The allocator defines these two. There are fewer than 64 rows. */
static inline size_t row_count(void);
static inline size_t list_for(size_t size);

static struct link *heads;
static uint16_t *columns;
static uint64_t rows;

/* A free block at the heap's end, if the policy keeps it off the lists; or NULL. */
static struct block *top;

static inline size_t min_block(void)
{
    return 2 * header_bytes() + 2 * sizeof(struct link);
}

static inline size_t list_count(void)
{
    return row_count() * COLUMNS;
}

static inline uint64_t bit(size_t position)
{
    return (uint64_t)1 << position;
}

static inline uint64_t bits_from(uint64_t bits, size_t position)
{
    return bits & ~(bit(position) - 1);
}

/* The first block of the first list from `list` upward that has one, or NULL. There is no loop. */
static inline struct block *first_block_from(size_t list)
{
    if (list >= list_count())
        return NULL;
    size_t row = list / COLUMNS;
    uint64_t in_row = bits_from(columns[row], list % COLUMNS);
    if (!in_row) {
        uint64_t later_rows = bits_from(rows, row + 1);
        if (!later_rows)
            return NULL;
        row = lowest_bit(later_rows);
        in_row = columns[row];
    }
    assert(in_row && link_get(&heads[row * COLUMNS + lowest_bit(in_row)]));
    return link_get(&heads[row * COLUMNS + lowest_bit(in_row)]);
}

static inline void insert_by_size(struct block *block)
{
    if (policy.has_top && block_next(block) == end_of_blocks()) {
        assert(!top);
        top = block;
        return;
    }
    size_t list = list_for(block_size(block));
    assert(block_is_free(block) && list < list_count());
    list_push(&heads[list], block);
    columns[list / COLUMNS] |= (uint16_t)bit(list % COLUMNS);
    rows |= bit(list / COLUMNS);
}

static inline void remove_by_size(struct block *block, size_t size)
{
    if (policy.has_top && block == top) {
        top = NULL;
        return;
    }
    size_t list = list_for(size);
    assert(columns[list / COLUMNS] & bit(list % COLUMNS) && rows & bit(list / COLUMNS));
    list_remove(&heads[list], block);
    if (link_get(&heads[list]))
        return;
    columns[list / COLUMNS] &= (uint16_t)~bit(list % COLUMNS);
    if (!columns[list / COLUMNS])
        rows &= ~bit(list / COLUMNS);
}

static inline size_t index_table_bytes(void)
{
    return list_count() * sizeof *heads + row_count() * sizeof *columns;
}

static inline void index_init(void *table)
{
    heads = table;
    lists_clear(heads, list_count());
    columns = memset(&heads[list_count()], 0, row_count() * sizeof *columns);
    rows = 0;
    top = NULL;
}

static inline void index_remove(struct block *block)
{
    remove_by_size(block, block_size(block));
}

static inline void index_replace(struct block *block, size_t old_size, struct block *rest)
{
    remove_by_size(block, old_size);
    policy.insert(rest);
}

/* ---- For the checker and the walker ---- */

static inline struct lists free_lists(const char *name)
{
    return (struct lists){name, heads, list_count(), list_for, .singly_linked = false};
}

static inline struct mm_fault index_verify(void)
{
    struct mm_fault fault = verify_lists(free_lists(NULL));
    for (size_t list = 0; list < list_count() && !fault.invariant; list++) {
        size_t row = list / COLUMNS;
        if (!link_get(&heads[list]) != !(columns[row] & bit(list % COLUMNS)) ||
            !columns[row] != !(rows & bit(row)))
            fault = fault_at(&heads[list], "the bitmaps tell which lists hold blocks");
    }
    return fault;
}

#endif
