/* Delta debugging (Zeller and Hildebrandt): the shortest trace that can be found on which an
 * allocator still fails in the same way. */
#ifndef HEAPMARK_DIAGNOSE_SHRINK_H
#define HEAPMARK_DIAGNOSE_SHRINK_H

#include "diagnose/diagnosis.h"
#include "diagnose/script.h"

#define DEFAULT_SHRINK_SECONDS 20.0

struct shrunk {
    struct script script; /* the caller frees it */
    bool out_of_time;     /* it might have got shorter still */
};

/* Told of the length each time that it falls. */
typedef void shrink_listener(size_t length, size_t original);

/* `diagnosis` is of a failure in a replay. `listen` may be NULL. */
bool shrink(const struct suspect *suspect, const struct diagnosis *diagnosis, double seconds,
            shrink_listener *listen, struct shrunk *shrunk, struct error *error);

#endif
