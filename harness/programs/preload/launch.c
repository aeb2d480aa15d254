/* launch PRELOAD INPUT LOG COMMAND...
 *
 * Runs a command with LD_PRELOAD set, so that hyperfine itself stays on glibc, and with a file as
 * its standard input. With an empty LOG it becomes the command. Otherwise it waits for the command
 * and adds a line to LOG with its status and peak memory. A child's ru_maxrss starts from its
 * parent's size at the fork, which is why the parent is this tiny program and not heapmark. */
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

#include "programs/preload/protocol.h"

enum {
    ARG_PRELOAD = 1,
    ARG_INPUT,
    ARG_LOG,
    ARG_COMMAND
};

enum {
    EXIT_NOT_STARTED = 127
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

static void watch(char **argv)
{
    /* Huge pages would count memory that the program never touched. */
    prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
    pid_t child = fork();
    if (child == 0) {
        char pid[32];
        snprintf(pid, sizeof pid, "%d", getpid());
        setenv(PROOF_PID, pid, 1);
        setenv(PROOF_LOG, argv[ARG_LOG], 1);
        become(argv);
    }
    int status;
    struct rusage usage;
    if (child < 0 || TEMP_FAILURE_RETRY(wait4(child, &status, 0, &usage)) < 0)
        give_up(argv[ARG_COMMAND]);
    int log = open(argv[ARG_LOG], O_WRONLY | O_APPEND);
    if (log < 0 || dprintf(log, "%c%d %lld\n", LINE_ENDED, status, usage.ru_maxrss * 1024LL) < 0)
        give_up(argv[ARG_LOG]);
}

int main(int argc, char **argv)
{
    if (argc <= ARG_COMMAND)
        return EXIT_NOT_STARTED;
    if (!*argv[ARG_LOG])
        become(argv);
    watch(argv);
    return 0;
}
