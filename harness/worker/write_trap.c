/* The byte's page is made read-only. Each write to the page then faults, is let through for a
 * single step, and is judged by what it did to the byte. */
#include "worker/write_trap.h"

#if defined __x86_64__ || defined __i386__

#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

#include "worker/backtrace.h"
#include "worker/worker.h"

enum {
    SINGLE_STEP = 0x100
}; /* the trap flag */

static volatile unsigned char *guarded;
static unsigned char old_value;
static uintptr_t writer;

static uintptr_t page_of(const volatile void *address)
{
    return (uintptr_t)address & -(uintptr_t)getpagesize();
}

static void protect(int access)
{
    mprotect((void *)page_of(guarded), 1, access);
}

static greg_t *flags_of(void *context)
{
    return &((ucontext_t *)context)->uc_mcontext.gregs[REG_EFL];
}

static void on_write(int number, siginfo_t *info, void *context)
{
    if (page_of(info->si_addr) != page_of(guarded)) {
        signal(number, SIG_DFL); /* a real crash, which will now happen again */
        return;
    }
    writer = interrupted_at(context);
    protect(PROT_READ | PROT_WRITE);
    *flags_of(context) |= SINGLE_STEP;
}

static void on_step(int number, siginfo_t *info, void *context)
{
    (void)number, (void)info;
    if (*guarded != old_value) {
        backtrace_write(writer, context);
        worker_fault(FAULT_DAMAGED);
    }
    protect(PROT_READ);
    *flags_of(context) &= ~SINGLE_STEP;
}

void trap_write(unsigned char *byte)
{
    guarded = byte;
    old_value = *byte;
    handle_signal(SIGSEGV, on_write);
    handle_signal(SIGTRAP, on_step);
    protect(PROT_READ);
}

#else

void trap_write(unsigned char *byte)
{
    (void)byte;
}

#endif
