#include "worker/backtrace.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <ucontext.h>
#include <unistd.h>

#include "worker/worker.h"

enum {
    MOST_FRAMES = 40,
    NEAR_STACK_BYTES = 1 << 12,
    SIGNAL_STACK_BYTES = 1 << 17
};

uintptr_t interrupted_at(const void *context)
{
    const mcontext_t *registers = &((const ucontext_t *)context)->uc_mcontext;
#if defined __x86_64__
    return (uintptr_t)registers->gregs[REG_RIP];
#elif defined __i386__
    return (uintptr_t)registers->gregs[REG_EIP];
#elif defined __aarch64__
    return registers->pc;
#else
    (void)registers;
    return 0;
#endif
}

static uintptr_t stack_pointer_at(const void *context)
{
    const mcontext_t *registers = &((const ucontext_t *)context)->uc_mcontext;
#if defined __x86_64__
    return (uintptr_t)registers->gregs[REG_RSP];
#elif defined __i386__
    return (uintptr_t)registers->gregs[REG_ESP];
#elif defined __aarch64__
    return registers->sp;
#else
    (void)registers;
    return 0;
#endif
}

static uint64_t bad_address_of(const siginfo_t *info, const void *context)
{
    uintptr_t address = (uintptr_t)info->si_addr, stack = stack_pointer_at(context);
    if (info->si_code == SI_KERNEL)
        return NO_ADDRESS;
    bool beside_stack = (address > stack ? address - stack : stack - address) < NEAR_STACK_BYTES;
    return stack && beside_stack ? STACK_END : address;
}

static void write_frame(uintptr_t address)
{
    Dl_info info;
    struct link_map *module;
    if (!dladdr1((void *)address, &info, (void **)&module, RTLD_DL_LINKMAP))
        return;
    struct frame frame = {.address = address - module->l_addr};
    strncpy(frame.module, module->l_name, sizeof frame.module - 1);
    if (write(DATA_FD, &frame, sizeof frame) < 0)
        return; /* a backtrace is a bonus */
}

void backtrace_write(uintptr_t innermost, const void *context)
{
    /* This one goes out first: unwinding a smashed stack may itself crash. */
    write_frame(innermost);
    void *stack[MOST_FRAMES];
    int depth = backtrace(stack, MOST_FRAMES), callers = 0;
    for (int i = 0; context && callers == 0 && i < depth; i++)
        if ((uintptr_t)stack[i] == interrupted_at(context))
            callers = i + 1;
    /* A return address lies just after its call, perhaps on the next line. */
    for (int i = callers; i < depth; i++)
        write_frame((uintptr_t)stack[i] - 1);
}

static void on_signal(int number, siginfo_t *info, void *context)
{
    if (number == SIGSEGV || number == SIGBUS)
        worker.job->bad_address = bad_address_of(info, context);
    backtrace_write(interrupted_at(context), context);
    signal(number, SIG_DFL);
    raise(number);
}

static void on_exit_call(void)
{
    backtrace_write(0, NULL);
}

void handle_signal(int number, void (*handler)(int, siginfo_t *, void *))
{
    struct sigaction action = {.sa_sigaction = handler, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigaction(number, &action, NULL);
}

void backtrace_on_failure(void)
{
    static const int fatal[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP, SIGALRM};
    void *unused;
    backtrace(&unused, 1); /* loads the unwinder, which a signal handler must not do */
    stack_t stack = {.ss_sp = worker_map(SIGNAL_STACK_BYTES, 1, false),
                     .ss_size = SIGNAL_STACK_BYTES};
    sigaltstack(&stack, NULL);
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++)
        handle_signal(fatal[i], on_signal);
    atexit(on_exit_call);
}
