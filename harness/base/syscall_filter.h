/* The sandbox's seccomp filter. It lists the system calls that are allowed, so one that a later
 * kernel adds is refused too. A refused call fails with ENOSYS. */
#ifndef HEAPMARK_BASE_SYSCALL_FILTER_H
#define HEAPMARK_BASE_SYSCALL_FILTER_H

#include <linux/filter.h>
#include <stdbool.h>

struct syscall_filter {
    struct sock_fprog program; /* is never freed */
};

/* False if this kernel has no seccomp filters. */
bool syscall_filter_make(struct syscall_filter *filter, bool may_fork);

/* For a child between fork and exec, which has set no_new_privs. Changes its copy of `filter`. */
bool syscall_filter_load(struct syscall_filter *filter);

#endif
