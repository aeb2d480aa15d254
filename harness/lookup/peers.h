/* The production allocators that the built-ins are compared with. */
#ifndef HEAPMARK_LOOKUP_PEERS_H
#define HEAPMARK_LOOKUP_PEERS_H

#include <stddef.h>

struct peer {
    const char *name, *description;
    const char *package;    /* Debian's */
    const char *library[3]; /* file names, best first; none for glibc, which needs no preload */
};

extern const struct peer peers[];
extern const size_t peer_count;

/* NULL if `name` is not a peer's. */
const struct peer *peer_named(const char *name);

/* The library's full path, which the caller frees; NULL if it is not installed, and for glibc. */
char *peer_library(const struct peer *peer);

/* What that library says its version is, such as 5.3.0, or glibc's for NULL. The caller frees it.
 * NULL if it does not say. */
char *peer_version(const char *library);

#endif
