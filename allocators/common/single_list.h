/* An earlier name, kept for allocators that include it. README.md here says more. */
#include "core.h"
#include "pointer_links.h"

#include "../shared/single_list.h"
