/* An earlier name, kept for allocators that include it. README.md here says more. */
#include "../shared/heap.h"
#include "../shared/hooks.h"
