/* An earlier name, kept for allocators that include it. README.md here says more. */
#define MM_LINK_BYTES 8
#include "inspect_lists.h"
