#include "mappings.h"

#include <errno.h>
#include <sys/mman.h>

#include "hybrid/state.h"
#include "memlib.h"
#include "misuse.h"

enum {
    HEADROOM_SHARE = 8 /* a growing mapping gets this fraction more, untouched, to save calls */
};

struct mapping {
    size_t length; /* from the start of the page that this is on */
    size_t seal;   /* tells a real one from whatever lies before a stray pointer */
};

static size_t total_bytes;

/* Its upper bits are set, so a thread that reads it as a header finds a size that no cache takes.
 */
static size_t seal_for(const struct mapping *mapping)
{
    return ~((uintptr_t)mapping ^ mapping->length);
}

static char *start_of(const struct mapping *mapping)
{
    return (char *)((uintptr_t)mapping & ~(mem_pagesize() - 1));
}

static struct mapping *mapping_of(void *payload)
{
    struct mapping *mapping = (struct mapping *)payload - 1;
    if (mapping->seal != seal_for(mapping))
        misuse_stray_pointer();
    return mapping;
}

static void *seal(char *payload, size_t length)
{
    struct mapping *mapping = (struct mapping *)payload - 1;
    mapping->length = length;
    mapping->seal = seal_for(mapping);
    total_bytes += length;
    return payload;
}

static void unmap(char *from, const char *to)
{
    int saved = errno;
    if (from < to)
        munmap(from, (size_t)(to - from));
    errno = saved;
}

void *mapping_create(size_t alignment, size_t bytes)
{
    size_t page = mem_pagesize(), lead = larger(alignment, sizeof(struct mapping));
    if (lead > PTRDIFF_MAX / 2 || bytes > PTRDIFF_MAX - lead)
        return NULL;

    int saved = errno;
    size_t length = round_up(lead + bytes, page);
    char *area = mmap(NULL, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    errno = saved;
    if (area == MAP_FAILED)
        return NULL;

    char *payload = (char *)round_up((uintptr_t)area + 1, lead);
    char *start = start_of((struct mapping *)payload - 1);
    char *end = (char *)round_up((uintptr_t)payload + bytes, page);
    unmap(area, start);
    unmap(end, area + length);
    return seal(payload, (size_t)(end - start));
}

static void *remap(struct mapping *mapping, size_t length)
{
    int saved = errno;
    size_t old_length = mapping->length, lead = (size_t)((char *)(mapping + 1) - start_of(mapping));
    char *start = mremap(start_of(mapping), old_length, length, MREMAP_MAYMOVE);

    errno = saved;
    if (start == MAP_FAILED)
        return NULL;
    total_bytes -= old_length;
    return seal(start + lead, length);
}

void *mapping_resize(void *payload, size_t bytes)
{
    struct mapping *mapping = mapping_of(payload);
    if (bytes > PTRDIFF_MAX)
        return NULL;

    size_t page = mem_pagesize(), old_length = mapping->length;
    size_t needed = round_up((size_t)((char *)payload - start_of(mapping)) + bytes, page);
    size_t ample = round_up(old_length + old_length / HEADROOM_SHARE, page);
    void *moved = NULL;

    if (needed <= old_length) {
        if (old_length - needed > old_length / HEADROOM_SHARE)
            moved = remap(mapping, needed);
        return moved ? moved : payload;
    }
    if (needed < ample)
        moved = remap(mapping, ample);
    return moved ? moved : remap(mapping, needed);
}

void mapping_destroy(void *payload)
{
    struct mapping *mapping = mapping_of(payload);
    total_bytes -= mapping->length;
    unmap(start_of(mapping), start_of(mapping) + mapping->length);
}

size_t mapping_usable(void *payload)
{
    struct mapping *mapping = mapping_of(payload);
    return mapping->length - (size_t)((char *)payload - start_of(mapping));
}

size_t mappings_total_bytes(void)
{
    return total_bytes;
}
