/* Ending a program that has misused the heap, before the damage spreads. */
#ifndef HEAPMARK_HYBRID_DROPIN_MISUSE_H
#define HEAPMARK_HYBRID_DROPIN_MISUSE_H

/* Each prints a line on standard error, and aborts. Those that come last in a fast path are not
 * marked _Noreturn, so that it can jump to one and need no stack frame for a call. */
__attribute__((cold)) void misuse_stray_pointer(void);
__attribute__((cold)) void misuse_double_free(void);
__attribute__((cold)) _Noreturn void misuse_broken_link(void);

#endif
