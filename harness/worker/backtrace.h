/* Saying where the allocator was, as struct frames written to DATA_FD. */
#ifndef HEAPMARK_WORKER_BACKTRACE_H
#define HEAPMARK_WORKER_BACKTRACE_H

#include <signal.h>
#include <stdint.h>

/* From now on a crash, a call to exit, or heapmark's SIGALRM after a hang leaves a backtrace. The
 * worker then ends as it would have. */
void backtrace_on_failure(void);

/* Installs a handler that runs on a stack of its own, since the fault may be an overflow. */
void handle_signal(int number, void (*handler)(int, siginfo_t *, void *));

/* For such a handler: where the signal struck, or 0 on a machine that we don't know. */
uintptr_t interrupted_at(const void *context);

/* For such a handler: writes the interrupted stack, with `innermost` as its first address. */
void backtrace_write(uintptr_t innermost, const void *context);

#endif
