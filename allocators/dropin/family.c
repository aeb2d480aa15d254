/* The members of the malloc family that are written in terms of the others. Where the standards
 * leave a choice, these do as glibc does. */
#include <stdbool.h>
#include <stdint.h>

#include "dropin/entry.h"
#include "memlib.h"

/* Headers lack these: the first is obsolete, and the others are new in C23. */
void cfree(void *payload);
void free_sized(void *payload, size_t size);                           // NOLINT(readability-*)
void free_aligned_sized(void *payload, size_t alignment, size_t size); // NOLINT(readability-*)

static bool is_power_of_two(size_t n)
{
    return n != 0 && (n & (n - 1)) == 0;
}

static void *bad_alignment(void)
{
    errno = EINVAL;
    return NULL;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved */

EXPORT int posix_memalign(void **result, size_t alignment, size_t size)
{
    if (!is_power_of_two(alignment) || alignment < sizeof(void *))
        return EINVAL;
    int saved = errno;
    void *payload = entry_aligned(alignment, size);
    errno = saved;
    if (!payload)
        return ENOMEM;
    *result = payload;
    return 0;
}

EXPORT void *aligned_alloc(size_t alignment, size_t size)
{
    return is_power_of_two(alignment) ? entry_aligned(alignment, size) : bad_alignment();
}

/* Unlike the two above, it rounds an alignment up to a power of two. */
EXPORT void *memalign(size_t alignment, size_t size)
{
    if (alignment > SIZE_MAX / 2 + 1)
        return bad_alignment();
    size_t power = 1;
    while (power < alignment)
        power *= 2;
    return entry_aligned(power, size);
}

EXPORT void *valloc(size_t size)
{
    return entry_aligned(mem_pagesize(), size);
}

EXPORT void *pvalloc(size_t size)
{
    size_t page = mem_pagesize(), padded;
    if (__builtin_add_overflow(size, page - 1, &padded))
        return or_no_memory(NULL);
    return entry_aligned(page, padded & ~(page - 1));
}

EXPORT void *reallocarray(void *payload, size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        return or_no_memory(NULL);
    return realloc(payload, bytes);
}

EXPORT void cfree(void *payload)
{
    free(payload);
}

EXPORT void free_sized(void *payload, size_t size)
{
    (void)size;
    free(payload);
}

EXPORT void free_aligned_sized(void *payload, size_t alignment, size_t size)
{
    (void)alignment;
    free_sized(payload, size);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

#if __GLIBC_PREREQ(2, 33)
/* glibc's own would describe glibc's heap, which is empty. */
EXPORT struct mallinfo2 mallinfo2(void)
{
    size_t used = heapmark_bytes_in_use(), held = heapmark_heap_size();
    return (struct mallinfo2){
        .arena = held, .uordblks = used, .fordblks = held > used ? held - used : 0};
}
#endif
