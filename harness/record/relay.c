#include "record/relay.h"

#include <errno.h>
#include <signal.h>
#include <stdbool.h>

#include "base/memory.h"

static struct control *_Atomic bell_owner;
static atomic_int target;
static atomic_int held_back;

static void pass_on(int number, siginfo_t *info, void *context)
{
    (void)context;
    int saved = errno;
    pid_t pid = target;
    /* The terminal sends Ctrl-C and Ctrl-\ to the whole group: the command has it already. */
    bool from_keyboard = info->si_code == SI_KERNEL && number != SIGHUP;
    if (!pid)
        held_back = number;
    else if (!from_keyboard && info->si_pid != pid)
        kill(pid, number);
    errno = saved;
}

static void child_ended(int number)
{
    (void)number;
    int saved = errno;
    struct control *control = bell_owner;
    if (control)
        control_ring_bell(control);
    errno = saved;
}

/* Handlers, unlike blocking or ignoring, are not inherited over exec. */
void relay_begin(struct control *control)
{
    static const int relayed[] = {SIGINT, SIGQUIT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2};
    bell_owner = control;
    held_back = 0;
    struct sigaction action = {.sa_sigaction = pass_on, .sa_flags = SA_SIGINFO | SA_RESTART}, old;
    for (size_t i = 0; i < COUNT_OF(relayed); i++)
        if (sigaction(relayed[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN)
            sigaction(relayed[i], &action, NULL);
    action = (struct sigaction){.sa_handler = child_ended, .sa_flags = SA_RESTART | SA_NOCLDSTOP};
    sigaction(SIGCHLD, &action, NULL);
}

void relay_to(pid_t pid)
{
    target = pid;
    if (held_back)
        kill(pid, held_back);
}

void relay_end(void)
{
    target = 0;
    bell_owner = NULL;
}
