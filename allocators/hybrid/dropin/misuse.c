#include "misuse.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static _Noreturn void end_program(const char *message)
{
    (void)!write(STDERR_FILENO, message, strlen(message));
    abort();
}

void misuse_stray_pointer(void)
{
    end_program("hybrid: this pointer did not come from malloc\n");
}

void misuse_double_free(void)
{
    end_program("hybrid: this block was freed twice\n");
}

void misuse_broken_link(void)
{
    end_program("hybrid: a block was written to after it was freed\n");
}
