/* Catching the instruction that changes one byte. */
#ifndef HEAPMARK_WORKER_WRITE_TRAP_H
#define HEAPMARK_WORKER_WRITE_TRAP_H

/* When the byte next changes, writes a backtrace and ends the worker. Needs backtrace_on_failure.
 * Does nothing but on x86 and arm64. */
void trap_write(unsigned char *byte);

#endif
