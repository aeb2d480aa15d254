/* seglist-deferred: seglist, merging free blocks only when a search fails
 *
 *   allocated  | size, 0, 1 | payload ...       | size, 0, 1 |      at least 16 bytes
 *   free       | size, U, 0 | next | prev | ... | size, U, 0 |      U: not merged yet
 *                    4         4      4               4
 *
 * Policy      free only puts the block on its list, in the hope that its size is soon wanted again.
 *             When no list has a fit, malloc merges every U block with its neighbours and looks
 *             again, before the heap may grow. The rest is as in seglist.
 * Cost        free: constant, and cheaper than seglist's. malloc: as seglist, but one call now and
 *             then pays for all the frees since the last merge.
 * Invariants  Those of seglist, but of two free neighbours it is enough that one is a U block. The
 *             U blocks come first on each list, so a merge finds them without a walk of the heap.
 */
#define SEGLIST_VARIANT
/* By way of shared/, so that a copy of this file never takes another seglist.c from beside it. */
#include "shared/../seglist.c" /* NOLINT(bugprone-suspicious-include) */

/* Whether a block was freed since the last merge. */
static bool merge_is_due;

static void start_merged(void)
{
    merge_is_due = false;
}

/* While a merge is due, the rest of a split block may have a free neighbour too. */
static void insert_unmerged_first(struct block *block)
{
    if (merge_is_due)
        write_tags(block, block_size(block), UNMERGED);
    insert_by_size(block);
}

static void free_without_merging(struct block *block)
{
    merge_is_due = true;
    insert_unmerged_first(block);
}

/* Takes the U blocks off the lists as if they were allocated, then frees them as seglist would. */
static void merge_all(void)
{
    struct link waiting = {0};
    assert(merge_is_due);
    for (size_t list = 0; list < LIST_COUNT; list++) {
        struct block *block;
        while ((block = link_get(&heads[list])) && block_is_unmerged(block)) {
            list_remove(&heads[list], block);
            mark_allocated(block, block_size(block));
            stack_push(&waiting, block);
        }
    }
    merge_is_due = false;
    while (link_get(&waiting))
        merge_and_free(stack_pop(&waiting));
}

static struct block *fit_or_merge_and_fit(size_t size)
{
    struct block *block = segregated_fit(size);
    if (block || !merge_is_due)
        return block;
    merge_all();
    return segregated_fit(size);
}

/* For the checker. */
static struct mm_fault verify_unmerged_first(void)
{
    for (size_t list = 0; list < LIST_COUNT; list++) {
        bool may_be_unmerged = merge_is_due;
        for (struct block *block = link_get(&heads[list]); block; block = list_next(block)) {
            if (block_is_unmerged(block) && !may_be_unmerged)
                return fault_at(block, "unmerged blocks lead their lists, and a merge is due");
            may_be_unmerged = block_is_unmerged(block);
        }
    }
    return no_fault();
}

static const struct policy policy = {
    .find_fit = fit_or_merge_and_fit,
    .insert = insert_unmerged_first,
    .init = start_merged,
    .release = free_without_merging,
    .verify = verify_unmerged_first,
};
