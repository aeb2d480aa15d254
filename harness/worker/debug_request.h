/* The checking pass's part in explaining a failure: what struct debug_request asks for. Each
 * function does nothing unless it was asked. */
#ifndef HEAPMARK_WORKER_DEBUG_REQUEST_H
#define HEAPMARK_WORKER_DEBUG_REQUEST_H

#include <stdbool.h>
#include <stdint.h>

void debug_begin(void);
void debug_before_replay(void);
/* The operation at which this replay stops and verifies every live block. */
uint64_t debug_replay_end(void);

void debug_before_call(uint64_t index);

/* After each operation, given the payload in its slot. True if the watched byte has changed. */
bool debug_sees_damage(uint64_t index, void *payload);

/* Ends the worker if the allocator's own checker objects. */
void debug_check_heap(void);

#endif
