/* The arithmetic that a config.h uses, such as (20*(1<<20)) or 600E3. */
#ifndef HEAPMARK_SOLUTION_EXPRESSION_H
#define HEAPMARK_SOLUTION_EXPRESSION_H

#include "solution/tokens.h"

/* Numbers, brackets, casts, sizeof of a plain type, and + - * / << >>, with no overflow. NAN for
 * anything else. `word` is the size of a pointer. */
double expression_value(struct span span, size_t word);

#endif
