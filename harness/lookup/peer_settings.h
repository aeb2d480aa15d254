/* Whether a peer knows a setting. Most ignore in silence what they do not know, and a row that is
 * named after such a setting would show the defaults. */
#ifndef HEAPMARK_LOOKUP_PEER_SETTINGS_H
#define HEAPMARK_LOOKUP_PEER_SETTINGS_H

#include "base/text.h"
#include "lookup/peers.h"

/* Why the installed peer would ignore "NAME=value", as words to follow its name, which the caller
 * frees. NULL if it would not, or if the name is unlike an allocator's setting. */
char *peer_objection(const struct peer *peer, const char *setting);

/* Adds the members of the group `tuned`, such as "MALLOC_ARENA_MAX=2 glibc". */
void tuned_peers(struct strings *names);

#endif
