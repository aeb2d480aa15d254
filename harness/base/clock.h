#ifndef HEAPMARK_BASE_CLOCK_H
#define HEAPMARK_BASE_CLOCK_H

#include <stdint.h>
#include <time.h>

/* A clock that only goes forward, from no particular start. */
static inline uint64_t clock_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

static inline double clock_seconds(void)
{
    return (double)clock_ns() / 1e9;
}

#endif
