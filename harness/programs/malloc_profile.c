#include "programs/malloc_profile.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/loadable_path.h"
#include "base/outfile.h"
#include "base/places.h"
#include "programs/preload/protocol.h"

/* The kernel looks at CPU timers only every 1 to 10 ms, so a shorter run has too few samples. */
#define LEAST_SAMPLED_SECONDS 0.2
/* Of the CPU time. Threads that block signals or never allocate are not sampled. */
#define LEAST_SAMPLED_SHARE 0.7

static bool read_profile(const char *path, double cpu_seconds, struct program_cell *cell,
                         struct error *error)
{
    size_t size;
    char *bytes = read_file(path, &size, error);
    if (!bytes)
        return false;
    double calls = 0, ticks = 0, in_allocator = 0;
    struct thread_profile row;
    for (size_t at = offsetof(struct malloc_profile, rows); at + sizeof row <= size;
         at += sizeof row) {
        memcpy(&row, bytes + at, sizeof row);
        calls += (double)row.calls;
        ticks += (double)row.ticks;
        in_allocator += (double)row.ticks_in_allocator;
    }
    free(bytes);
    cell->malloc_calls = calls;
    if (ticks * PROFILE_TICK_NS / 1e9 >=
        fmax(LEAST_SAMPLED_SECONDS, LEAST_SAMPLED_SHARE * cpu_seconds))
        cell->malloc_share = round(100 * in_allocator / ticks) / 100;
    return true;
}

bool profile_malloc(struct workspace *workspace, const struct preload *glibc, double timeout,
                    struct program_cell *cell, struct error *error)
{
    char *installed = place_lib("programs/profile.so");
    struct preload counting = {.allocator = glibc->allocator,
                               .library = loadable_path(installed, error)};
    free(installed);
    if (!counting.library)
        return false;
    int proof_length = (int)strcspn(glibc->proving, ":");
    counting.proving = text_format("%.*s:%s%s", proof_length, glibc->proving, counting.library,
                                   glibc->proving + proof_length);
    char *path = text_format("%s/profile", workspace->scratch);
    char *setting = text_format(PROFILE_FILE "=%s", path);
    void *zeros = allocate(1, sizeof(struct malloc_profile));
    struct program_run run;
    struct check check = {.preload = &counting, .timeout = timeout, .setting = setting};
    bool ok = write_file(path, zeros, sizeof(struct malloc_profile), error) &&
              workspace_check(workspace, &check, &run, error) &&
              (run.status != STATUS_OK || read_profile(path, run.log.cpu_seconds, cell, error));
    if (ok)
        workspace->override = text_copy_if_any(run.log.override);
    free(zeros);
    free(setting);
    free(path);
    free(counting.proving);
    free(counting.library);
    return ok;
}
