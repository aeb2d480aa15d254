/* The kinds of program that a .c file can be built into. */
#ifndef HEAPMARK_SOLUTION_TARGET_H
#define HEAPMARK_SOLUTION_TARGET_H

#include <stdbool.h>

/* What a machine with no 32-bit build lacks. */
#ifdef __x86_64__
#define NEEDS_FOR_32_BITS "needs heapmark built with the package gcc-multilib"
#else
#define NEEDS_FOR_32_BITS "needs an x86-64 machine"
#endif

enum target {
    TARGET_AUTO,
    TARGET_64,
    TARGET_64_LOW, /* with its code, data and heap below 2 GiB */
    TARGET_32,     /* the first of the next two that the machine can do */
    TARGET_M32,
    TARGET_X32 /* 4-byte pointers inside a 64-bit worker, whose stack is low too */
};

/* As --build spells it. False if there is none of that name. */
bool target_parse(const char *name, enum target *target);

/* As results name it. */
const char *target_label(enum target target);

/* The compiler's flag for it, or NULL. */
const char *target_flag(enum target target);

/* TARGET_M32 or TARGET_X32; TARGET_AUTO on a machine that can do neither. */
enum target target_for_32_bits(void);
bool target_is_available(enum target target);

static inline bool target_is_32_bit(enum target target)
{
    return target >= TARGET_32;
}

#endif
