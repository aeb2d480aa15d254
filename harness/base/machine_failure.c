#include "base/machine_failure.h"

#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>

#include "base/memory.h"

enum {
    SIGNALLED = 128
};

/* A compiler quotes lines of source after a bar, and they may hold any words. */
static bool reports(const char *said, const char *words)
{
    for (const char *at = said; (at = strstr(at, words)); at++) {
        const char *line = at;
        while (line > said && line[-1] != '\n')
            line--;
        if (line[strspn(line, " 0123456789")] != '|')
            return true;
    }
    return false;
}

static bool scratch_disk_is_full(void)
{
    const char *folder = getenv("TMPDIR");
    struct statvfs disk;
    return statvfs(folder && *folder ? folder : "/tmp", &disk) == 0 && disk.f_blocks > 0 &&
           disk.f_bfree == 0;
}

const char *machine_failure(int code, const char *said)
{
    static const char *const signs[] = {"No space left on device",
                                        "Disk quota exceeded",
                                        "File too large",
                                        "File size limit exceeded",
                                        "CPU time limit exceeded",
                                        "Too many open files",
                                        "Read-only file system",
                                        "Input/output error",
                                        "fork: Resource temporarily unavailable",
                                        "Cannot fork",
                                        "virtual memory exhausted",
                                        "cc1: out of memory",
                                        "failed to map segment from shared object",
                                        "Killed signal terminated program"};
    if (code == SIGNALLED + SIGXFSZ)
        return "File size limit exceeded";
    if (code == SIGNALLED + SIGXCPU)
        return "CPU time limit exceeded";
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (reports(said, signs[i]))
            return signs[i];
    return scratch_disk_is_full() ? "No space left for temporary files" : NULL;
}
