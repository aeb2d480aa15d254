/* errno for x32 code: see worker/runtime/x32_libc.c. The C library promises that its errno stays in
 * one place, which lets the compiler ask only once; but our copy is refreshed at each asking. */
#include_next <errno.h>

int *x32_errno_location(void);

#undef errno
#define errno (*x32_errno_location())
