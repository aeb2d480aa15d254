/* An allocator to preload, which forces the order that breaks recorders: in the middle of a realloc
 * to 5,000 bytes, another thread gets the old address from malloc, and returns with it. */
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

void *__libc_malloc(size_t size);
void *__libc_realloc(void *block, size_t size);

static void *released;

static void *take_it(void *unused)
{
    (void)unused;
    return malloc(999);
}

void *malloc(size_t size)
{
    return size == 999 ? released : __libc_malloc(size);
}

void *realloc(void *ptr, size_t size)
{
    if (size != 5000)
        return __libc_realloc(ptr, size);
    pthread_t other;
    released = ptr;
    if (pthread_create(&other, NULL, take_it, NULL) != 0 || pthread_join(other, NULL) != 0)
        _exit(1);
    return __libc_malloc(size);
}
