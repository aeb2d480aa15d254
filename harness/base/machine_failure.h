/* Telling a failure of the machine from one of the code that ran on it. */
#ifndef HEAPMARK_BASE_MACHINE_FAILURE_H
#define HEAPMARK_BASE_MACHINE_FAILURE_H

/* For a program that failed with this status, as a shell gives it, and said this on its standard
 * error: the full disk or the limit that stopped it, or NULL if there is no sign of one. */
const char *machine_failure(int code, const char *said);

#endif
