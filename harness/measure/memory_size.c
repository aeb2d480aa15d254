#include "measure/memory_size.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/files.h"
#include "base/number.h"

enum {
    /* A heap of twice the payload is common, and half the memory is left to everything else. */
    MEMORY_FOR_EACH_BYTE = 4
};

/* In the group's own folder and each above it. A container may see only the uppermost. */
static uint64_t lowest_limit(const char *mount, const char *start, const char *file)
{
    char *group = text_copy(start);
    uint64_t lowest = UINT64_MAX, limit;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        struct error ignored;
        *end = '\0';
        char *path = text_format("%s%s/%s", mount, group, file);
        char *text = read_file(path, NULL, &ignored);
        if (text && parse_count(text_trim(text), &limit) && limit < lowest)
            lowest = limit;
        free(text);
        free(path);
    }
    free(group);
    return lowest;
}

/* A line is ID:CONTROLLERS:GROUP. Version 2 has one line, with no controllers. */
uint64_t cgroup_memory_limit(const char *membership, const char *mount)
{
    uint64_t lowest = UINT64_MAX;
    char *text = text_copy(membership), *first_version = text_format("%s/memory", mount);
    for (char *rest = text, *group; (group = strsep(&rest, "\n"));) {
        strsep(&group, ":");
        const char *controllers = strsep(&group, ":");
        uint64_t limit = UINT64_MAX;
        if (group && !*controllers) {
            /* Above memory.high nothing is killed, but all is slowed and pages are taken back. */
            uint64_t high = lowest_limit(mount, group, "memory.high");
            lowest = high < lowest ? high : lowest;
            limit = lowest_limit(mount, group, "memory.max");
        } else if (group && text_equal(controllers, "memory")) {
            limit = lowest_limit(first_version, group, "memory.limit_in_bytes");
        }
        lowest = limit < lowest ? limit : lowest;
    }
    free(first_version);
    free(text);
    return lowest;
}

static uint64_t size;

static void look_once(void)
{
    struct error ignored;
    char *membership = read_file("/proc/self/cgroup", NULL, &ignored);
    uint64_t limit = membership ? cgroup_memory_limit(membership, "/sys/fs/cgroup") : UINT64_MAX;
    uint64_t physical = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)getpagesize();
    size = limit < physical ? limit : physical;
    free(membership);
}

uint64_t memory_size(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, look_once);
    return size;
}

unsigned workers_that_fit(unsigned wanted, uint64_t payload, uint64_t memory)
{
    uint64_t fit = memory / MEMORY_FOR_EACH_BYTE / (payload ? payload : 1);
    return fit >= wanted ? wanted : fit > 0 ? (unsigned)fit : 1;
}
