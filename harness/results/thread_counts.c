#include "results/thread_counts.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_DIGITS = 5
};

struct thread_count thread_count_of(const char *workload)
{
    const char *at = strrchr(workload, '@');
    size_t digits = at ? strspn(at + 1, "0123456789") : 0;
    if (digits == 0 || digits > MOST_DIGITS || at[1 + digits] != '\0')
        return (struct thread_count){strlen(workload), 0};
    return (struct thread_count){(size_t)(at - workload), (unsigned)strtoul(at + 1, NULL, 10)};
}
