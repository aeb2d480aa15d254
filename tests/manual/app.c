/* The manual's ./app: it holds 20,000 blocks of 128 bytes, and then frees them. */
#include <mcheck.h>
#include <stdlib.h>

enum {
    BLOCKS = 20000,
    BLOCK_BYTES = 128
};

int main(void)
{
    static void *volatile blocks[BLOCKS];

    mtrace();
    for (size_t i = 0; i < BLOCKS; i++) {
        blocks[i] = malloc(BLOCK_BYTES);
    }
    for (size_t i = 0; i < BLOCKS; i++) {
        free(blocks[i]);
    }
    return 0;
}
