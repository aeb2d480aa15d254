/* Handing a failure over to gdb. */
#ifndef HEAPMARK_DIAGNOSE_DEBUGGER_H
#define HEAPMARK_DIAGNOSE_DEBUGGER_H

#include "diagnose/diagnosis.h"

/* Saves the failing job in the cache, and returns a shell command that runs it under gdb as far as
 * the allocator's entry for the failing operation. The caller frees it. NULL on failure. */
char *debugger_command(const struct diagnosis *diagnosis, struct error *error);

#endif
