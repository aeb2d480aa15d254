/* The contracts.h of a solution that includes one and has none beside it. */
#ifndef HEAPMARK_LAB_CONTRACTS_H
#define HEAPMARK_LAB_CONTRACTS_H

#include <assert.h>

#ifdef DEBUG
#define ASSERT(condition) assert(condition)
#else
#define ASSERT(condition) ((void)0)
#endif

#define REQUIRES(condition) ASSERT(condition)
#define ENSURES(condition) ASSERT(condition)

#endif
