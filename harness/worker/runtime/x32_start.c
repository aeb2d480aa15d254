/* Running x32 code in a 64-bit worker. Such code keeps every address in 32 bits, the stack pointer
 * too, so all that it can point at must lie low. The program does, as it is not
 * position-independent, and so does the heap. This file brings down the stack and the standard
 * streams. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>

enum {
    STACK_BYTES = 8 << 20,
    GUARD_BYTES = 1 << 20,
    PAGE_BYTES = 4096
};

/* The linker sends the C library's call of main here (--wrap=main). */
int __wrap_main(int argc, char **argv);
int __real_main(int argc, char **argv);

/* When such a program names a library's object, the loader moves that object into the program. */
extern char _IO_2_1_stdin_[], _IO_2_1_stdout_[], _IO_2_1_stderr_[];
static char *volatile streams[3];

static int saved_argc;
static char **saved_argv;

static void run_main(void)
{
    exit(__real_main(saved_argc, saved_argv));
}

int __wrap_main(int argc, char **argv)
{
    static _Alignas(PAGE_BYTES) char stack[GUARD_BYTES + STACK_BYTES];
    static ucontext_t low;
    streams[0] = _IO_2_1_stdin_;
    streams[1] = _IO_2_1_stdout_;
    streams[2] = _IO_2_1_stderr_;
    saved_argc = argc;
    saved_argv = argv;
    mprotect(stack, GUARD_BYTES, PROT_NONE);
    getcontext(&low);
    low.uc_stack = (stack_t){.ss_sp = stack + GUARD_BYTES, .ss_size = STACK_BYTES};
    makecontext(&low, run_main, 0);
    setcontext(&low);
    return EXIT_FAILURE;
}
