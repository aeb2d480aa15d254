/* Linked into a program, this takes the place of malloc where no preloaded library can get at it.
 */
#include <stdlib.h>

void *__libc_malloc(size_t size);
void __libc_free(void *block);

void *malloc(size_t size)
{
    return __libc_malloc(size);
}

void free(void *ptr)
{
    __libc_free(ptr);
}
