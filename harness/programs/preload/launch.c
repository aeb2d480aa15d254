/* launch [OPTION...] PRELOAD INPUT LOG COMMAND...
 *
 * Runs a command with LD_PRELOAD set, so that hyperfine itself stays on glibc, and with a file as
 * its standard input. With an empty LOG it becomes the command. Otherwise it watches the command
 * and all its descendants, and adds lines to LOG. None of them outlives it: it stops them when the
 * command ends, on SIGTERM, and when heapmark dies. A child's ru_maxrss starts from its parent's
 * size at the fork, which is why the parent is this tiny program and not heapmark. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "programs/preload/protocol.h"
#include "programs/process_tree.h"

#define SAMPLE_SECONDS 0.005 /* between samples, at least; more as the run goes on */
#define SAMPLE_SHARE 0.002   /* of the time so far */

enum {
    ARG_PRELOAD,
    ARG_INPUT,
    ARG_LOG,
    ARG_COMMAND
};

enum {
    EXIT_NOT_STARTED = 127
};

struct watch {
    bool weigh, server;
    sigset_t signals; /* blocked, and waited for */
    int log;
    pid_t command;
    bool ended; /* the command has, with `status`, after `seconds` */
    int status;
    double began, seconds;
};

static _Noreturn void give_up(const char *what)
{
    fprintf(stderr, "%s: %s\n", what, strerror(errno));
    _exit(EXIT_NOT_STARTED);
}

static _Noreturn void become(char **argv)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    int input = open(argv[ARG_INPUT], O_RDONLY);
    if (input < 0 || dup2(input, STDIN_FILENO) < 0)
        give_up(argv[ARG_INPUT]);
    if (input != STDIN_FILENO)
        close(input);
    if (*argv[ARG_PRELOAD])
        setenv("LD_PRELOAD", argv[ARG_PRELOAD], 1);
    execvp(argv[ARG_COMMAND], argv + ARG_COMMAND);
    give_up(argv[ARG_COMMAND]);
}

/* False once no descendant is left. */
static bool reap(struct watch *watch)
{
    int status;
    pid_t pid;
    while ((pid = waitpid(-1, &status, WNOHANG)) > 0) {
        if (pid == watch->command) {
            watch->ended = true;
            watch->status = status;
            watch->seconds = clock_seconds() - watch->began;
        }
    }
    return pid == 0;
}

/* Returns early when a child ends. True if we are told to stop. */
static bool pause_for(const struct watch *watch, double seconds)
{
    struct timespec span = {(time_t)seconds, (long)((seconds - (double)(time_t)seconds) * 1e9)};
    return sigtimedwait(&watch->signals, NULL, &span) == SIGTERM;
}

static void sample(const struct watch *watch)
{
    struct process_tree tree = process_tree_below(getpid());
    unsigned long long bytes = process_tree_resident_bytes(&tree);
    if (bytes > 0)
        dprintf(watch->log, "%c%.3f %llu\n", LINE_SAMPLE, clock_seconds() - watch->began, bytes);
    free(tree.members);
}

/* False if there was none to signal. */
static bool signal_all(int number)
{
    struct process_tree tree = process_tree_below(getpid());
    bool any = false;
    for (size_t i = 0; i < tree.count; i++)
        any |= kill(tree.members[i].pid, number) == 0;
    free(tree.members);
    return any;
}

static void stop_all(struct watch *watch)
{
    if (watch->server && signal_all(SIGTERM)) {
        double deadline = clock_seconds() + SERVER_GRACE_SECONDS;
        while (reap(watch) && clock_seconds() < deadline)
            pause_for(watch, SAMPLE_SECONDS);
    }
    while (reap(watch) && signal_all(SIGKILL))
        pause_for(watch, SAMPLE_SECONDS);
    reap(watch);
}

static void follow(struct watch *watch)
{
    double pause = watch->weigh ? SAMPLE_SECONDS : 1;
    while (!pause_for(watch, pause) && reap(watch) &&
           (!watch->ended || (watch->server && watch->status == 0))) {
        if (!watch->weigh)
            continue;
        double before = clock_seconds();
        sample(watch);
        pause = SAMPLE_SECONDS + SAMPLE_SHARE * (before - watch->began) + clock_seconds() - before;
    }
    bool any_left = reap(watch), stopped = !watch->ended;
    if (any_left && watch->weigh)
        sample(watch);
    if (any_left && watch->ended && !watch->server)
        dprintf(watch->log,
                "%cA child process outlived it and was stopped: its memory until then is counted, "
                "but the time ends with the command\n",
                LINE_NOTE);
    stop_all(watch);
    /* However a server takes being stopped, only a crash counts against it. */
    int by = WIFSIGNALED(watch->status) ? WTERMSIG(watch->status) : SIGTERM;
    if (watch->server && stopped && (by == SIGTERM || by == SIGKILL))
        watch->status = 0;
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

static void watch_command(struct watch *watch, char **argv)
{
    sigset_t before;
    sigemptyset(&watch->signals);
    sigaddset(&watch->signals, SIGTERM);
    sigaddset(&watch->signals, SIGCHLD);
    sigprocmask(SIG_BLOCK, &watch->signals, &before);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    watch->log = open(argv[ARG_LOG], O_WRONLY | O_APPEND | O_CLOEXEC);
    if (watch->log < 0)
        give_up(argv[ARG_LOG]);
    watch->began = clock_seconds();
    watch->command = fork();
    if (watch->command < 0)
        give_up("fork");
    if (watch->command == 0) {
        char pid[32];
        snprintf(pid, sizeof pid, "%d", getpid());
        setenv(PROOF_PID, pid, 1);
        setenv(PROOF_LOG, argv[ARG_LOG], 1);
        sigprocmask(SIG_SETMASK, &before, NULL);
        become(argv);
    }
    signal(SIGXFSZ, SIG_IGN); /* a log that cannot grow must not leave them running */
    follow(watch);
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    if (dprintf(watch->log, "%c%d %lld %.9f %.6f\n", LINE_ENDED, watch->status,
                usage.ru_maxrss * 1024LL, watch->seconds,
                seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime)) < 0)
        give_up(argv[ARG_LOG]);
}

int main(int argc, char **argv)
{
    struct watch watch = {0};
    for (argc--, argv++; argc > 0 && strncmp(*argv, "--", 2) == 0; argc--, argv++) {
        watch.weigh |= strcmp(*argv, LAUNCH_WEIGH) == 0;
        watch.server |= strcmp(*argv, LAUNCH_SERVER) == 0;
        if (strncmp(*argv, LAUNCH_SET, strlen(LAUNCH_SET)) == 0)
            putenv(*argv + strlen(LAUNCH_SET)); /* too late to affect our own malloc */
        if (strcmp(*argv, LAUNCH_NO_HUGE_PAGES) == 0)
            prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
    }
    if (argc <= ARG_COMMAND)
        return EXIT_NOT_STARTED;
    if (!*argv[ARG_LOG])
        become(argv);
    watch_command(&watch, argv);
    return 0;
}
