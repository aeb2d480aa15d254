/* In place of worker/system/prove.c, which would refuse ThreadSanitizer's malloc. */
#include "worker/system/subject.h"

void subject_prepare(void)
{
}

bool subject_can_align(size_t alignment)
{
    return alignment > 0;
}
