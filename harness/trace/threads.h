/* Works out a trace's threads while it is packed. A file says this about them:
 *
 *     # thread: 3            the operations that follow are thread 3's; at first they are 0's
 *     # thread-end: 3        thread 3 exits here, or after its last operation if that is later
 *     # thread-ends: marked  a thread with no such mark was still running when the trace ended
 *
 * One end mark implies the last line. In a trace with neither, each thread but the first is taken
 * to exit after its last operation. A thread starts at its first operation: an allocator cannot
 * know of it sooner. */
#ifndef HEAPMARK_TRACE_THREADS_H
#define HEAPMARK_TRACE_THREADS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "trace/trace.h"

#define THREAD_END_KEY "thread-end"
#define THREAD_ENDS_KEY "thread-ends"
#define THREAD_ENDS_MARKED "marked"

/* Starts as {0}. */
struct thread_table {
    struct trace_thread *threads;
    size_t count;
    uint32_t *places; /* by a file's number: the place in `threads` + 1, or 0 */
    bool marked;
};

/* Counts operation `index` for the thread that the file calls `number`. Returns its place. */
uint16_t thread_table_count(struct thread_table *table, uint16_t number, size_t index);

/* Takes a note that stands before operation `index`. False if it is none of those above. */
bool thread_table_note(struct thread_table *table, const char *key, const char *value,
                       size_t index);

/* Moves the threads into a trace whose operations are mapped. */
void thread_table_finish(struct thread_table *table, struct trace *trace);

void thread_table_free(struct thread_table *table);

#endif
