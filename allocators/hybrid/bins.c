#include "bins.h"

/* The list is short: free blocks never touch, so there are no more of them than of live ones. */
void bins_spread(uint32_t *heads)
{
    block_t block = bin_first(0);

    hybrid.heads = (size_t)(heads - hybrid.word);
    hybrid.last_bin = BIN_COUNT - 1;
    hybrid.filled[0] = 0;
    while (block != NO_BLOCK) {
        block_t next = word_at(block + NEXT);
        bins_insert(block, block_size(block));
        block = next;
    }
}
