/* The recorded process's end of the ring. Nothing here changes errno or is a cancellation point.
 * The caller sees to it that a thread does not come in twice. */
#ifndef HEAPMARK_RECORD_PRELOAD_JOURNAL_H
#define HEAPMARK_RECORD_PRELOAD_JOURNAL_H

#include "base/preload/exec_family.h"
#include "record/protocol.h"

/* Any other kind of thread-local variable may be allocated, with malloc, on first use. */
#define PER_THREAD _Thread_local __attribute__((tls_model("initial-exec")))

/* Once for each exec, before the others. If heapmark is not listening, they do nothing, and this
 * returns NULL. Each thread that has put an event calls `on_thread_exit` as it exits. */
struct control *journal_connect(void (*on_thread_exit)(void *));

/* The event will come after every one, of any thread, that was put before this call. */
void journal_put(struct event event);

void journal_report(enum blind_spot spot);

#endif
