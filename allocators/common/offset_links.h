/* An earlier name, kept for allocators that include it. README.md here says more. */
#define MM_LINK_BYTES 4
#include "inspect_lists.h"
