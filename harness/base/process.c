#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/files.h"

/* The process groups of running children, where a signal handler can find them. */
static atomic_int groups[1024];

static void replace_group(int old, int new)
{
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        int expected = old;
        if (atomic_compare_exchange_strong(&groups[i], &expected, new))
            return;
    }
}

void process_kill_groups(void)
{
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        int group = groups[i];
        if (group > 0)
            kill(-group, SIGKILL);
    }
}

static bool is_overridden(const char *entry, const struct strings *changes)
{
    size_t length = strcspn(entry, "=");
    for (size_t i = 0; i < changes->count; i++)
        if (strcspn(changes->items[i], "=") == length && !strncmp(changes->items[i], entry, length))
            return true;
    return false;
}

static struct strings child_environment(const struct strings *asked, const char *scratch)
{
    struct strings entries = {0}, changes = {0};
    strings_add_all(&changes, asked);
    if (scratch) {
        strings_add_format(&changes, "TMPDIR=%s", scratch);
        strings_add(&changes, "CCACHE_DISABLE=1"); /* it could not write its cache */
    }
    for (char **entry = environ; *entry; entry++)
        if (!is_overridden(*entry, &changes))
            strings_add(&entries, *entry);
    for (size_t i = 0; i < changes.count; i++)
        if (strchr(changes.items[i], '='))
            strings_add(&entries, changes.items[i]);
    strings_free(&changes);
    return entries;
}

static bool arrange_descriptors(const struct launch *launch)
{
    /* Two steps, as one descriptor's source may be another's target. */
    int moved[PROCESS_MAX_FDS];
    for (int i = 0; i < launch->fd_count; i++) {
        int fd = launch->fds[i];
        moved[i] = fcntl(fd == FD_NULL ? open("/dev/null", O_RDWR | O_CLOEXEC) : fd,
                         F_DUPFD_CLOEXEC, PROCESS_MAX_FDS);
    }
    for (int i = 0; i < launch->fd_count; i++)
        if (dup2(moved[i], i) < 0)
            return false;
    return true;
}

/* Runs between fork and exec, so it allocates nothing. Writes errno to `report` if it fails. */
static _Noreturn void become(const struct launch *launch, const struct sandbox *sandbox,
                             char **environment, pid_t parent, int report)
{
    static char *no_entries[] = {NULL};
    report = fcntl(report, F_DUPFD_CLOEXEC, PROCESS_MAX_FDS);
    if (launch->own_group)
        setpgid(0, 0);
    if (launch->no_huge_pages)
        prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    /* The sandbox comes first, since its descriptor's number may be wanted for another. */
    if (getppid() == parent && sandbox_enter(sandbox, STDERR_FILENO + 1) &&
        arrange_descriptors(launch) && (!launch->folder || chdir(launch->folder) == 0))
        execvpe(launch->argv[0], launch->argv, environment ? environment : no_entries);
    int cause = errno;
    _exit(write(report, &cause, sizeof cause) < 0 ? 126 : 127);
}

bool process_start(struct process *process, const struct launch *launch, struct error *error)
{
    int report[2];
    struct sandbox sandbox;
    if (!sandbox_open(&sandbox, launch->confinement, launch->writable, error) ||
        !(pipe2(report, O_CLOEXEC) == 0 || fail_errno(error, "cannot start %s", launch->argv[0]))) {
        sandbox_close(&sandbox);
        return false;
    }
    struct strings environment = child_environment(launch->setenv, sandbox.scratch);
    pid_t parent = getpid(), pid = fork();
    if (pid == 0)
        become(launch, &sandbox, environment.items, parent, report[1]);
    int cause = pid < 0 ? errno : 0;
    strings_free(&environment);
    close(report[1]);
    if (pid > 0 && launch->own_group)
        replace_group(0, pid);
    TEMP_FAILURE_RETRY(read(report[0], &cause, sizeof cause));
    close(report[0]);

    *process = (struct process){
        .pid = pid, .pidfd = -1, .own_group = launch->own_group, .sandbox = sandbox};
    if (cause == 0) {
        process->pidfd = (int)syscall(SYS_pidfd_open, pid, 0);
        return true;
    }
    if (pid > 0)
        process_wait(process, -1);
    sandbox_close(&process->sandbox);
    errno = cause;
    return fail_errno(error, "cannot start %s", launch->argv[0]);
}

static bool has_ended(const struct process *process, int options)
{
    siginfo_t info = {0};
    long result =
        TEMP_FAILURE_RETRY(waitid(P_PID, (id_t)process->pid, &info, WEXITED | WNOWAIT | options));
    return result != 0 || info.si_pid != 0;
}

bool process_wait(struct process *process, double seconds)
{
    double deadline = clock_seconds() + seconds;
    while (!has_ended(process, seconds < 0 ? 0 : WNOHANG)) {
        double left = deadline - clock_seconds();
        if (left <= 0)
            return false;
        struct pollfd ended = {.fd = process->pidfd, .events = POLLIN};
        poll(&ended, 1, process->pidfd < 0 ? 1 : left > 60 ? 60000 : (int)(left * 1000) + 1);
    }
    /* Until it is reaped, its number cannot have gone to another group. */
    if (process->own_group) {
        kill(-process->pid, SIGKILL);
        replace_group(process->pid, 0);
    }
    TEMP_FAILURE_RETRY(wait4(process->pid, &process->status, 0, &process->usage));
    if (process->pidfd >= 0)
        close(process->pidfd);
    sandbox_close(&process->sandbox);
    return true;
}

void process_kill(struct process *process)
{
    kill(process->pid, SIGKILL);
    process_wait(process, -1);
}

int process_exit_code(const struct process *process)
{
    int status = process->status;
    return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

bool process_capture(const struct launch *launch, struct captured *captured, struct error *error)
{
    struct launch redirected = *launch;
    redirected.fd_count = 3;
    redirected.fds[0] = FD_NULL;
    int out = redirected.fds[1] = memfd_create("out", MFD_CLOEXEC);
    int err = redirected.fds[2] = memfd_create("err", MFD_CLOEXEC);
    struct process process;
    bool ok = out >= 0 && err >= 0 ? process_start(&process, &redirected, error)
                                   : fail_errno(error, "cannot start %s", launch->argv[0]);
    if (ok) {
        process_wait(&process, -1);
        captured->code = process_exit_code(&process);
    }
    captured->out = read_descriptor(out, &captured->out_size);
    captured->err = read_descriptor(err, NULL);
    close(out);
    close(err);
    if (!ok)
        captured_free(captured);
    return ok;
}

void captured_free(struct captured *captured)
{
    free(captured->out);
    free(captured->err);
    *captured = (struct captured){0};
}

char *find_program(const char *name)
{
    if (strchr(name, '/'))
        return is_file(name) && access(name, X_OK) == 0 ? text_copy(name) : NULL;
    const char *folders = getenv("PATH");
    for (const char *at = folders ? folders : "/bin:/usr/bin"; *at;) {
        int length = (int)strcspn(at, ":");
        char *path = text_format("%.*s%s%s", length, at, length ? "/" : "./", name);
        if (is_file(path) && access(path, X_OK) == 0)
            return path;
        free(path);
        at += length + (at[length] == ':');
    }
    return NULL;
}

bool has_program(const char *name)
{
    char *path = find_program(name);
    bool found = path != NULL;
    free(path);
    return found;
}
