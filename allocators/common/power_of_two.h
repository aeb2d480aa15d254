/* An earlier name, kept for allocators that include it. README.md here says more. */
#include "../shared/power_of_two.h"
