/* Whether the loader will honour LD_PRELOAD for a program file. Nothing here allocates or changes
 * memory outside its arguments, as the proof library calls it between vfork and exec. */
#ifndef HEAPMARK_BASE_PRELOAD_TARGET_H
#define HEAPMARK_BASE_PRELOAD_TARGET_H

#include <stdbool.h>

/* The loader splits LD_PRELOAD at spaces and colons and expands $LIB, with no way to escape. */
bool loader_misreads(const char *library);

/* Why it will not, to follow the program's name: "is statically linked". NULL if it will, and for
 * a file that cannot be run at all. A script is judged by its interpreter. */
const char *preload_obstacle(const char *path);

/* The same for the file that execvp would find. */
const char *preload_obstacle_on_path(const char *name);

#endif
