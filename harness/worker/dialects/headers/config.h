/* The config.h of a solution that includes one and has none beside it. */
#ifndef HEAPMARK_LAB_CONFIG_H
#define HEAPMARK_LAB_CONFIG_H

#if MM_ALIGNMENT == 16
#define ALIGNMENT 16
#define MAX_HEAP (1024 * (1 << 20))
#else
#define ALIGNMENT 8
#define MAX_HEAP (20 * (1 << 20))
#endif

#endif
