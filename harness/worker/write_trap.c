/* The byte's page is made read-only. Each write to the page then faults, is let through for a
 * single step, and is judged by what it did to the byte. */
#include "worker/write_trap.h"

#if defined __x86_64__ || defined __i386__ || defined __aarch64__

#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

#include "worker/backtrace.h"
#include "worker/worker.h"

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

#ifdef __aarch64__

/* A program cannot step itself here. But a store never jumps, and all instructions have one size,
 * so a breakpoint on the next one does as well. */
static void set_single_step(void *context, bool on)
{
    static const uint32_t breakpoint = 0xd4200000; /* brk #0 */
    static uint32_t replaced;
    (void)context;
    uint32_t *next = (uint32_t *)writer + 1;
    mprotect((void *)page_of(next), 1, PROT_READ | PROT_WRITE | PROT_EXEC);
    if (on)
        replaced = *next;
    *next = on ? breakpoint : replaced;
    __builtin___clear_cache((char *)next, (char *)(next + 1));
}

#else

static void set_single_step(void *context, bool on)
{
    const greg_t trap_flag = 0x100;
    greg_t *flags = &((ucontext_t *)context)->uc_mcontext.gregs[REG_EFL];
    *flags = on ? *flags | trap_flag : *flags & ~trap_flag;
}

#endif

static void on_write(int number, siginfo_t *info, void *context)
{
    if (page_of(info->si_addr) != page_of(guarded)) {
        signal(number, SIG_DFL); /* a real crash, which will now happen again */
        return;
    }
    writer = interrupted_at(context);
    protect(PROT_READ | PROT_WRITE);
    set_single_step(context, true);
}

static void on_step(int number, siginfo_t *info, void *context)
{
    (void)number, (void)info;
    set_single_step(context, false);
    if (*guarded != old_value) {
        backtrace_write(writer, context);
        worker_fault(FAULT_DAMAGED);
    }
    protect(PROT_READ);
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
