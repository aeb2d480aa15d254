#include "measure/instructions.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/files.h"
#include "base/places.h"
#include "base/process.h"
#include "measure/verdict.h"

#define SLOWDOWN 100.0 /* callgrind is allowed this many times the user's timeout */
#define START_SECONDS 60.0

/* Valgrind has little address space to give out. */
#define LARGEST_HEAP (UINT64_C(16) << 30)

/* What one run under callgrind came to. */
struct attempt {
    double count; /* or NAN, and then: */
    char *why;
    bool started; /* valgrind got as far as the pass */
};

const char *instructions_unavailable(void)
{
    return has_program("valgrind")
               ? NULL
               : "skipping instruction counts: the package valgrind is not installed";
}

static struct strings callgrind_command(void)
{
    struct strings argv = {0};
    strings_add(&argv, "valgrind");
    strings_add(&argv, "--command-line-only=yes"); /* no .valgrindrc, no VALGRIND_OPTS */
    strings_add(&argv, "--tool=callgrind");
    strings_add(&argv, "--quiet");
    strings_add(&argv, "--vgdb=no");
    strings_add(&argv, "--toggle-collect=heapmark_counted_replay");
    strings_add_format(&argv, "--callgrind-out-file=/proc/self/fd/%d", DATA_FD);
    return argv;
}

/* The rest of the first line in `fd` that has `label`, which the caller frees; or NULL. */
static char *line_after(int fd, const char *label)
{
    char *text = read_descriptor(fd, NULL);
    const char *at = strstr(text, label);
    char *rest = NULL;
    if (at) {
        at += strlen(label);
        rest = must(strndup(at, strcspn(at, "\n")));
    }
    free(text);
    return rest;
}

static char *explain(const struct worker_task *task, const struct outcome *outcome, int log)
{
    if (outcome->ending == ENDING_FINISHED)
        return text_copy("callgrind did not find the replay: the worker may have been stripped.");
    char *unknown = line_after(log, "unhandled instruction");
    char *complaint = line_after(log, "valgrind: "), *why = NULL;
    if (unknown)
        why = text_copy("valgrind does not know one of the allocator's instructions; build it "
                        "without -march=native.");
    else if (complaint && outcome->job.stage == STAGE_STARTING)
        why = text_format("valgrind could not start: %s", text_trim(complaint));
    else
        judge(task, outcome, &why);
    free(complaint);
    free(unknown);
    return why;
}

static void read_attempt(const struct worker_task *task, const struct outcome *outcome,
                         struct attempt *attempt)
{
    char *total = line_after(task->data_fd, "\ntotals:");
    double count = total ? strtod(total, NULL) : 0;
    free(total);
    attempt->started = outcome->job.stage != STAGE_STARTING;
    if (outcome->ending == ENDING_FINISHED && count > 0)
        attempt->count = count;
    else
        attempt->why = explain(task, outcome, task->output_fd);
}

static bool run_callgrind(const struct trial *trial, const struct allocator *allocator,
                          struct attempt *attempt, struct error *error)
{
    struct strings wrapper = callgrind_command(), setenv = {0};
    strings_add(&setenv, "LD_BIND_NOW=1");
    strings_add(&setenv, "DEBUGINFOD_URLS"); /* valgrind would download symbols */
    struct worker_task task = task_for(allocator, trial->trace, "count");
    task_set_timeout(&task, START_SECONDS + SLOWDOWN * trial->timeout);
    task.job.heap_limit =
        allocator->heap_limit < LARGEST_HEAP ? allocator->heap_limit : LARGEST_HEAP;
    task.wrapper = &wrapper;
    task.setenv = &setenv;
    task.data_fd = memfd_create("callgrind", MFD_CLOEXEC);
    task.output_fd = memfd_create("valgrind", MFD_CLOEXEC);

    struct outcome outcome;
    free(attempt->why);
    *attempt = (struct attempt){.count = NAN};
    bool ok = task.data_fd >= 0 && task.output_fd >= 0
                  ? worker_run(&task, &outcome, error)
                  : fail_errno(error, "cannot make shared memory for valgrind");
    if (ok)
        read_attempt(&task, &outcome, attempt);
    close(task.data_fd);
    close(task.output_fd);
    strings_free(&setenv);
    strings_free(&wrapper);
    return ok;
}

static bool copy_without_debug_info(char *from, char *to)
{
    char *argv[] = {"objcopy", "--strip-debug", from, to, NULL};
    struct captured captured;
    struct error ignored;
    if (!process_capture(&(struct launch){.argv = argv}, &captured, &ignored))
        return false;
    bool copied = captured.code == 0;
    captured_free(&captured);
    return copied;
}

/* Valgrind before 3.20 gives up on clang's DWARF 5. The code is the same without it. */
static bool run_on_bare_copies(const struct trial *trial, struct attempt *attempt,
                               struct error *error)
{
    char *folder = place_scratch(error);
    if (!folder)
        return false;
    const struct allocator *original = trial->allocator;
    struct allocator bare = *original;
    char *worker = text_format("%s/worker", folder),
         *library = text_format("%s/library.so", folder);
    if (copy_without_debug_info(original->worker, worker))
        bare.worker = worker;
    if (original->kind == ALLOCATOR_SYSTEM && original->path &&
        copy_without_debug_info(original->path, library))
        bare.path = library;
    bool ok = run_callgrind(trial, &bare, attempt, error);
    remove_tree(folder);
    free(library);
    free(worker);
    free(folder);
    return ok;
}

bool trial_instructions(struct trial *trial, struct error *error)
{
    struct cell *cell = &trial->cell;
    if (cell->status != STATUS_OK || instructions_unavailable())
        return true;
    struct attempt attempt = {0};
    double began = clock_seconds();
    bool ok = run_callgrind(trial, trial->allocator, &attempt, error) &&
              (attempt.started || run_on_bare_copies(trial, &attempt, error));
    trial->spent += clock_seconds() - began;
    if (ok)
        cell->instructions = attempt.count;
    if (ok && attempt.why)
        cell_remark(cell, text_format("Its instructions could not be counted. %s", attempt.why));
    free(attempt.why);
    return ok;
}
