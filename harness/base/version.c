#include "base/version.h"

const char heapmark_version[] = HEAPMARK_VERSION;
