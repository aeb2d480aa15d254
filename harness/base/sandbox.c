#include "base/sandbox.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/landlock.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/files.h"
#include "base/places.h"
#include "base/syscall_filter.h"

/* Newer than some systems' headers. */
#define ACCESS_REFER (UINT64_C(1) << 13)
#define ACCESS_TRUNCATE (UINT64_C(1) << 14)

enum {
    LANDLOCK_WITH_REFER = 2,
    LANDLOCK_WITH_TRUNCATE = 3,
    USUAL_DESCRIPTORS = 1024
};

static bool is_on, has_filters;
static long landlock_version; /* below 1 if there is none */
static struct syscall_filter tool_filter, worker_filter;

void sandbox_turn_on(void)
{
    if (is_on)
        return;
    is_on = true;
    landlock_version =
        syscall(SYS_landlock_create_ruleset, NULL, 0, LANDLOCK_CREATE_RULESET_VERSION);
    has_filters =
        syscall_filter_make(&tool_filter, true) && syscall_filter_make(&worker_filter, false);
}

bool sandbox_is_on(void)
{
    return is_on;
}

const char *sandbox_gap(void)
{
    if (!is_on || (has_filters && landlock_version >= LANDLOCK_WITH_TRUNCATE))
        return NULL;
    if (!has_filters && landlock_version < 1)
        return "there is no sandbox, since this kernel offers neither Landlock nor seccomp";
    if (!has_filters)
        return "this kernel offers no seccomp, so the sandbox does not stop sockets, signals, "
               "changes to a file's mode or leftover processes";
    if (landlock_version < 1)
        return "this kernel offers no Landlock, so the sandbox does not protect your files or "
               "other allocators' results";
    return "this kernel's Landlock is older than Linux 6.2, so the sandbox does not stop an "
           "allocator from emptying your files";
}

/* What may be done in a writable folder. Links, pipes and devices are left out, since heapmark
 * itself opens what it finds there. */
static uint64_t plain_writes(void)
{
    return LANDLOCK_ACCESS_FS_WRITE_FILE | LANDLOCK_ACCESS_FS_REMOVE_DIR |
           LANDLOCK_ACCESS_FS_REMOVE_FILE | LANDLOCK_ACCESS_FS_MAKE_DIR |
           LANDLOCK_ACCESS_FS_MAKE_REG |
           (landlock_version >= LANDLOCK_WITH_REFER ? ACCESS_REFER : 0) |
           (landlock_version >= LANDLOCK_WITH_TRUNCATE ? ACCESS_TRUNCATE : 0);
}

static bool allow(int ruleset, const char *path, uint64_t access)
{
    struct landlock_path_beneath_attr rule = {access, open(path, O_PATH | O_CLOEXEC)};
    if (rule.parent_fd < 0)
        return errno == ENOENT;
    bool ok = syscall(SYS_landlock_add_rule, ruleset, LANDLOCK_RULE_PATH_BENEATH, &rule, 0) == 0;
    close(rule.parent_fd);
    return ok;
}

bool sandbox_open(struct sandbox *sandbox, enum confinement kind, const struct strings *writable,
                  struct error *error)
{
    *sandbox = (struct sandbox){.kind = is_on ? kind : CONFINE_NOT, .ruleset = -1};
    if (sandbox->kind == CONFINE_TOOL && !(sandbox->scratch = place_scratch(error)))
        return false;
    if (sandbox->kind == CONFINE_NOT || landlock_version < 1)
        return true;
    struct landlock_ruleset_attr guarded = {
        .handled_access_fs = plain_writes() | LANDLOCK_ACCESS_FS_MAKE_CHAR |
                             LANDLOCK_ACCESS_FS_MAKE_BLOCK | LANDLOCK_ACCESS_FS_MAKE_SOCK |
                             LANDLOCK_ACCESS_FS_MAKE_FIFO | LANDLOCK_ACCESS_FS_MAKE_SYM};
    int ruleset = (int)syscall(SYS_landlock_create_ruleset, &guarded, sizeof guarded, 0);
    sandbox->ruleset = ruleset;
    bool ok = ruleset >= 0 && allow(ruleset, "/dev/null", LANDLOCK_ACCESS_FS_WRITE_FILE) &&
              (!sandbox->scratch || allow(ruleset, sandbox->scratch, plain_writes()));
    for (size_t i = 0; ok && writable && i < writable->count; i++)
        ok = allow(ruleset, writable->items[i], plain_writes());
    return ok || fail_errno(error, "cannot make a sandbox");
}

/* Whatever heapmark's own caller left open would be a way out. */
static void close_at_exec(int first)
{
    if (close_range((unsigned)first, ~0U, CLOSE_RANGE_CLOEXEC) != 0)
        for (int fd = first; fd < USUAL_DESCRIPTORS; fd++)
            fcntl(fd, F_SETFD, FD_CLOEXEC);
}

bool sandbox_enter(const struct sandbox *sandbox, int first_unwanted)
{
    if (sandbox->kind == CONFINE_NOT)
        return true;
    close_at_exec(first_unwanted);
    return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
           (sandbox->ruleset < 0 ||
            syscall(SYS_landlock_restrict_self, sandbox->ruleset, 0) == 0) &&
           (!has_filters ||
            syscall_filter_load(sandbox->kind == CONFINE_TOOL ? &tool_filter : &worker_filter));
}

void sandbox_close(struct sandbox *sandbox)
{
    if (sandbox->kind != CONFINE_NOT && sandbox->ruleset >= 0)
        close(sandbox->ruleset);
    if (sandbox->scratch)
        remove_tree(sandbox->scratch);
    free(sandbox->scratch);
    *sandbox = (struct sandbox){.ruleset = -1};
}
