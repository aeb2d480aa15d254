/* An earlier name, kept for allocators that include it. README.md here says more. */
#ifndef SEGLIST_VARIANT
#define SEGLIST_VARIANT

#include "core.h"
#include "offset_links.h"

#include "../seglist.c" /* NOLINT(bugprone-suspicious-include) */

#endif
