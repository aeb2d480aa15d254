/* The allocator under test. The replay code is compiled twice: against the lab's mm_* functions
 * over the simulated heap, and (with WORKER_SYSTEM) against malloc. Calls are direct in both.
 *
 *   SUBJECT_SIMULATED   whether it lives in the simulated heap
 *   subject_prepare     once, before any pass
 *   subject_start       before each replay; false if the allocator cannot start
 *   subject_reset       after a replay, untimed: undoes what the allocator cannot undo itself
 *   subject_is_reset    whether that has had anything to do
 *   subject_can_align   whether subject_memalign can serve an alignment
 *   subject_malloc, _free, _realloc, _calloc, _memalign
 *   subject_realloc_zero  realloc to size 0, leaving no block behind */
#ifndef HEAPMARK_WORKER_SUBJECT_H
#define HEAPMARK_WORKER_SUBJECT_H

#ifdef WORKER_SYSTEM
#include "worker/system/subject.h"
#else
#include "worker/lab/subject.h"
#endif

#endif
