/* The descendants of a process, from /proc. The launcher links this too, so it uses nothing else of
 * heapmark's. */
#ifndef HEAPMARK_PROGRAMS_PROCESS_TREE_H
#define HEAPMARK_PROGRAMS_PROCESS_TREE_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

struct tree_member {
    pid_t pid, parent;
    char state;
    uint64_t cpu_ticks;
};

/* Parents come before their children. The caller frees `members`. */
struct process_tree {
    struct tree_member *members;
    size_t count;
};

/* `root` is not among them, nor is any that has ended. */
struct process_tree process_tree_below(pid_t root);

/* Data that the processes share is counted once, and of mapped files only the largest process's.
 * For one process this is its resident size. */
uint64_t process_tree_resident_bytes(const struct process_tree *tree);

/* Whether one of them listens on a Unix or TCP socket, or has bound a UDP one. */
bool process_tree_listens(const struct process_tree *tree);

#endif
