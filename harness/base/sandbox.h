/* Confining other people's code, with Landlock for files and a seccomp filter for all else. Inside,
 * a program may read what we may, but it writes only where it is told, opens no socket, reaches no
 * other process, and cannot leave its process group. */
#ifndef HEAPMARK_BASE_SANDBOX_H
#define HEAPMARK_BASE_SANDBOX_H

#include "base/error.h"
#include "base/text.h"

/* What a program may do once the sandbox is on. */
enum confinement {
    CONFINE_NOT,    /* it runs nobody else's code */
    CONFINE_TOOL,   /* it may start programs, and gets a temporary folder of its own */
    CONFINE_WORKER, /* it may start threads only */
};

/* For the rest of this process's life. Call it before any thread is started. */
void sandbox_turn_on(void);
bool sandbox_is_on(void);

/* NULL if it is off, or the kernel does it all; else a line that says what is left open. */
const char *sandbox_gap(void);

/* One child's sandbox. With nothing to confine, all three functions do nothing. */
struct sandbox {
    enum confinement kind;
    int ruleset;   /* Landlock's, or -1 */
    char *scratch; /* a tool's temporary folder, or NULL */
};

/* Before fork. `writable` lists folders and may be NULL; one that is not there is passed over.
 * Call sandbox_close however it ends. */
bool sandbox_open(struct sandbox *sandbox, enum confinement kind, const struct strings *writable,
                  struct error *error);

/* Between fork and exec, so it allocates nothing. Descriptors from `first_unwanted` up are closed
 * at exec. Sets errno if it fails. */
bool sandbox_enter(const struct sandbox *sandbox, int first_unwanted);

/* Once the child has ended. */
void sandbox_close(struct sandbox *sandbox);

#endif
