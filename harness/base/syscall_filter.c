#include "base/syscall_filter.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <seccomp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "base/files.h"

/* Stands for the child's process id until that is known. No real one is so large. */
#define OWN_PID 0x7ead51d0

enum {
    LEVEL_WITH_SECCOMP_CALL = 2,
    AS_BINARY_TREE = 2
};

/* These act on the caller alone, or on files, where Landlock decides. chmod, chown, utime and
 * setxattr are missing because Landlock does not see them. */
static const char harmless[] =
    "read readv pread64 preadv write writev pwrite64 pwritev lseek _llseek sendfile sendfile64 "
    "copy_file_range open openat creat close close_range dup dup2 dup3 pipe pipe2 eventfd2 "
    "stat stat64 lstat lstat64 fstat fstat64 newfstatat fstatat64 statx statfs statfs64 fstatfs "
    "fstatfs64 access faccessat faccessat2 readlink readlinkat getdents getdents64 getcwd chdir "
    "fchdir umask mkdir mkdirat rmdir unlink unlinkat rename renameat renameat2 ftruncate "
    "ftruncate64 fallocate fadvise64 fsync fdatasync memfd_create "
    "brk mmap mmap2 munmap mremap mprotect madvise mincore msync mlock munlock membarrier "
    "get_mempolicy mbind poll ppoll ppoll_time64 select _newselect pselect6 pselect6_time64 "
    "futex futex_time64 set_robust_list set_tid_address set_thread_area rseq arch_prctl "
    "rt_sigaction rt_sigprocmask rt_sigreturn sigreturn rt_sigsuspend rt_sigpending "
    "rt_sigtimedwait sigaltstack restart_syscall pause alarm setitimer getitimer "
    "time times gettimeofday clock_gettime clock_gettime64 clock_getres clock_getres_time64 "
    "nanosleep clock_nanosleep clock_nanosleep_time64 sched_yield sched_getaffinity getcpu "
    "getpid getppid gettid getpgrp getpgid getuid getuid32 geteuid geteuid32 getgid getgid32 "
    "getegid getegid32 getgroups getresuid getresgid getrlimit ugetrlimit setrlimit getrusage "
    "uname sysinfo getrandom execve wait4 waitid waitpid exit exit_group";

/* These are allowed with one value of one argument. */
static const struct {
    const char *name;
    unsigned argument;
    scmp_datum_t value;
} narrowed[] = {
    {"kill", 0, OWN_PID},
    {"tgkill", 0, OWN_PID},
    {"prlimit64", 0, 0},
    {"sched_setaffinity", 0, 0},
    {"ioctl", 1, TCGETS},
    {"ioctl", 1, FIOCLEX},
    {"prctl", 0, PR_SET_NAME},
    {"prctl", 0, PR_GET_THP_DISABLE},
    /* Make's children set these to what they are, and fail if they cannot. */
    {"setresuid", 0, UINT32_MAX},
    {"setresgid", 0, UINT32_MAX},
};

/* Not F_SETOWN, which sends signals, nor locks and leases, which hold others up. */
static const scmp_datum_t fcntl_commands[] = {F_DUPFD, F_DUPFD_CLOEXEC, F_GETFD,
                                              F_SETFD, F_GETFL,         F_SETFL};

/* A name that this libseccomp does not know stays refused. `test` may be NULL. */
static bool allow(scmp_filter_ctx rules, const char *name, const struct scmp_arg_cmp *test)
{
    int number = seccomp_syscall_resolve_name(name);
    return number == __NR_SCMP_ERROR ||
           seccomp_rule_add_array(rules, SCMP_ACT_ALLOW, number, test ? 1 : 0, test) == 0;
}

/* The kernel reads these arguments as 32 bits. */
static bool allow_if(scmp_filter_ctx rules, const char *name, unsigned argument, scmp_datum_t value)
{
    return allow(rules, name, &SCMP_CMP(argument, SCMP_CMP_MASKED_EQ, UINT32_MAX, value));
}

/* The flags of clone3 are beyond a filter's sight. It is refused, and libc then uses clone. */
static bool allow_children(scmp_filter_ctx rules, bool may_fork)
{
    scmp_datum_t odd = CLONE_PARENT | CLONE_NEWUSER | CLONE_NEWPID | CLONE_NEWNS | CLONE_NEWNET;
    if (!may_fork)
        return allow(rules, "clone",
                     &SCMP_A0(SCMP_CMP_MASKED_EQ, odd | CLONE_THREAD, CLONE_THREAD));
    return allow(rules, "clone", &SCMP_A0(SCMP_CMP_MASKED_EQ, odd, 0)) &&
           allow(rules, "fork", NULL) && allow(rules, "vfork", NULL);
}

static bool add_rules(scmp_filter_ctx rules, bool may_fork)
{
    bool ok = seccomp_arch_native() != SCMP_ARCH_X86_64 ||
              seccomp_arch_add(rules, SCMP_ARCH_X86) == 0; /* for -m32 workers */
    char *names = text_copy(harmless);
    for (char *rest = names, *name; ok && (name = strsep(&rest, " "));)
        ok = allow(rules, name, NULL);
    free(names);
    for (size_t i = 0; ok && i < COUNT_OF(narrowed); i++)
        ok = allow_if(rules, narrowed[i].name, narrowed[i].argument, narrowed[i].value);
    for (size_t i = 0; ok && i < COUNT_OF(fcntl_commands); i++)
        ok = allow_if(rules, "fcntl", 1, fcntl_commands[i]) &&
             allow_if(rules, "fcntl64", 1, fcntl_commands[i]);
    return ok && allow_children(rules, may_fork);
}

bool syscall_filter_make(struct syscall_filter *filter, bool may_fork)
{
    if (seccomp_api_get() < LEVEL_WITH_SECCOMP_CALL)
        return false;
    scmp_filter_ctx rules = must(seccomp_init(SCMP_ACT_ERRNO(ENOSYS)));
    seccomp_attr_set(rules, SCMP_FLTATR_ACT_BADARCH, SCMP_ACT_ERRNO(ENOSYS));
    seccomp_attr_set(rules, SCMP_FLTATR_CTL_OPTIMIZE, AS_BINARY_TREE);
    int fd = memfd_create("filter", MFD_CLOEXEC);
    bool ok = fd >= 0 && add_rules(rules, may_fork) && seccomp_export_bpf(rules, fd) == 0;
    if (ok) {
        size_t size;
        filter->program.filter = (void *)read_descriptor(fd, &size);
        filter->program.len = (unsigned short)(size / sizeof(struct sock_filter));
    }
    if (fd >= 0)
        close(fd);
    seccomp_release(rules);
    return ok;
}

bool syscall_filter_load(struct syscall_filter *filter)
{
    for (size_t i = 0; i < filter->program.len; i++)
        if (filter->program.filter[i].k == OWN_PID)
            filter->program.filter[i].k = (uint32_t)getpid();
    /* Without the flag, older kernels slow the process down to guard against Spectre. */
    return syscall(SCMP_SYS(seccomp), SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_SPEC_ALLOW,
                   &filter->program) == 0;
}
