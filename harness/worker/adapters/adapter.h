/* An adapter lets heapmark run a course's own interface. It states some facts in ADAPTER(...) and
 * defines the adapter_ functions below by calling the student's. It is compiled with the student's
 * flags, and may include the course's headers. docs/solutions.md has an example.
 *
 * In the adapter and the student's code alike, sbrk, mmap and mem_sbrk use heapmark's heap. */
#ifndef HEAPMARK_ADAPTER_H
#define HEAPMARK_ADAPTER_H

#include <stdbool.h>
#include <stddef.h>

/* heapmark reads these as text, so each value is a string, true, false or plain arithmetic. */
struct adapter_facts {
    const char *name;       /* of the course */
    const char *defines;    /* the functions by which a solution is recognised */
    const char *uses;       /* if set, a solution also uses one of these names */
    const char *never_uses; /* and none of these */
    const char *variant;    /* which one this adapter runs, where a file has several allocators */
    const char *assumes;    /* what differs from the course's driver; shown after "Assumed:" */
    unsigned alignment;     /* that payloads must have; by default 8 */
    unsigned long long heap_limit;
    bool low_heap; /* an address must fit in 32 bits */

    /* The allocator gets its memory all at once. The heap then counts up to the end of the highest
     * payload, so each new block must pass through in_region. */
    bool region;

    /* The student's init function starts afresh, as mm_init does. Otherwise heapmark puts the
     * globals and the heap back as a new process has them, before each replay. */
    bool init_resets;

    bool own_formula; /* the course's index is none that heapmark knows, whatever config.h says */
};

#define ADAPTER(...) __attribute__((unused)) static const struct adapter_facts facts = {__VA_ARGS__}

void *adapter_malloc(size_t size);
void adapter_free(void *payload);

/* These may be left out. */
int adapter_init(void); /* before each replay; negative on failure */
void *adapter_realloc(void *payload, size_t size);
void *adapter_calloc(size_t count, size_t size);
bool adapter_check(void); /* whether the heap is sound */

/* heapmark supplies these. region_start and region_size are for an init that is handed memory. */
void *region_start(void);
size_t region_size(void);
void *in_region(void *payload, size_t size); /* returns `payload` */

#endif
