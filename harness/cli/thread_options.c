#include "cli/thread_options.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/parallel.h"
#include "trace/spec/spec.h"

enum {
    MOST_NAMED = 4
};

void parse_thread_counts(struct argp_state *state, char *text, struct thread_counts *counts)
{
    for (char *word; (word = strsep(&text, ","));) {
        uint64_t count = count_option(state, "--threads", word, 1, SPEC_MAX_THREADS);
        bool known = false;
        for (size_t i = 0; i < counts->count; i++)
            known |= counts->items[i] == count;
        if (!known && counts->count == MOST_THREAD_COUNTS)
            argp_error(state, "--threads takes at most %d counts", MOST_THREAD_COUNTS);
        else if (!known)
            counts->items[counts->count++] = count;
    }
}

static void add_copy(struct workloads *workloads, struct workload workload, uint64_t threads)
{
    workload.path = text_copy(workload.path);
    workload.name =
        threads ? text_format("%s@%" PRIu64, workload.name, threads) : text_copy(workload.name);
    workload.threads = threads;
    workloads->items = grow_by_one(workloads->items, workloads->count, sizeof workload);
    workloads->items[workloads->count++] = workload;
}

/* A spec with a mistake in it must not pass for one without threads. */
static bool specs_are_sound(const struct workloads *workloads, struct error *error)
{
    for (size_t w = 0; w < workloads->count; w++) {
        struct spec spec;
        if (!workload_is_spec(&workloads->items[w]))
            continue;
        if (!spec_read(workloads->items[w].path, &spec, error))
            return false;
        spec_free(&spec);
    }
    return true;
}

bool apply_thread_counts(const struct thread_counts *counts, struct workloads *workloads,
                         struct error *error)
{
    if (counts->count == 0)
        return true;
    struct workloads all = {0};
    bool any = false;
    for (size_t w = 0; w < workloads->count; w++) {
        bool takes = workload_takes_threads(&workloads->items[w]);
        for (size_t i = 0; i < (takes ? counts->count : 1); i++)
            add_copy(&all, workloads->items[w], takes ? counts->items[i] : 0);
        any |= takes;
    }
    workloads_free(workloads);
    *workloads = all;
    if (!any && !specs_are_sound(workloads, error))
        return false;
    return any || fail(error, "--threads needs a spec whose count of threads can be chosen, such "
                              "as those of -w threads");
}

void note_threads(struct thread_notes *notes, const struct trial *trial)
{
    if (trial->trace->thread_count == 1 || trial->cell.status != STATUS_OK)
        return;
    if (!cell_is_threaded(&trial->cell)) {
        strings_enter(&notes->serial, trial->cell.workload);
    } else if (cell_is_crowded(&trial->cell)) {
        size_t at_once = (size_t)trial->cell.threads_at_once;
        strings_enter(&notes->crowded, trial->cell.workload);
        notes->most_at_once = at_once > notes->most_at_once ? at_once : notes->most_at_once;
    }
}

void tell_threads(const struct thread_notes *notes, bool serial_was_asked)
{
    char *serial = name_list(&notes->serial, MOST_NAMED);
    char *crowded = name_list(&notes->crowded, MOST_NAMED);
    fflush(stdout);
    if (notes->serial.count > 0)
        warn("the threads of %s were replayed serially %s, which shows no contention", serial,
             serial_was_asked ? "(--serial)" : "on the simulated heap");
    if (notes->crowded.count > 0)
        warn("threads outnumber cores in %s (up to %zu on %u), so they took turns and contended "
             "less than on a larger machine",
             crowded, notes->most_at_once, core_count());
    free(serial);
    free(crowded);
}

void thread_notes_free(struct thread_notes *notes)
{
    strings_free(&notes->serial);
    strings_free(&notes->crowded);
}
