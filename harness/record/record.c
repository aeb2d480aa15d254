#include "record/record.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/outfile.h"
#include "base/places.h"
#include "base/preload_target.h"
#include "base/process.h"
#include "record/collector.h"
#include "record/relay.h"

enum {
    NAP_MS = 50 /* an image that ends rings no bell, so look this often */
};

static bool check_output(const char *path, struct error *error)
{
    if (is_standard_output(path) || (is_file(path) && !is_plain_file(path)))
        return fail(error,
                    "%s: a recording needs an ordinary file, as other processes' traces go "
                    "beside it",
                    path);
    return outfile_probe(path, error);
}

/* A path that the loader would misread is given as our descriptor of it, which is returned and has
 * to stay open. -1 on failure. */
static int add_preload(struct strings *environment, struct error *error)
{
    char *library = place_lib("record.so");
    int fd = open(library, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        error_set_errno(error, "%s: cannot read the recorder's library", library);
    if (loader_misreads(library)) {
        free(library);
        library = text_format("/proc/%ld/fd/%d", (long)getpid(), fd);
    }
    /* Ours comes first, and so passes calls on to an allocator that the user preloads. */
    const char *theirs = getenv("LD_PRELOAD");
    bool more = !text_equal(theirs, "");
    strings_add_format(environment, "LD_PRELOAD=%s%s%s", library, more ? ":" : "",
                       more ? theirs : "");
    free(library);
    return fd;
}

/* Each live process takes a few of our descriptors. The command has started by now, and keeps the
 * limit that the user set. */
static void allow_many_files(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

static double cpu_seconds(const struct rusage *usage)
{
    return (double)(usage->ru_utime.tv_sec + usage->ru_stime.tv_sec) +
           (double)(usage->ru_utime.tv_usec + usage->ru_stime.tv_usec) / 1e6;
}

/* Returns when the command has ended, whatever happens to the recording. */
static bool follow(struct process *process, struct listener *listener, struct collector *collector,
                   struct error *error)
{
    for (;;) {
        unsigned bell = listener->control->bell;
        if (process_wait(process, 0))
            break;
        if (!collector_poll(collector, listener, error)) {
            listener_hang_up(listener);
            process_wait(process, -1);
            return false;
        }
        futex_nap(&listener->control->bell, bell, NAP_MS);
    }
    relay_end();
    listener_hang_up(listener);
    return collector_poll(collector, listener, error) &&
           collector_finish(collector, cpu_seconds(&process->usage), error);
}

/* The command itself is the first program that may fail to load the library. */
static void expect_command(struct control *control, const char *command)
{
    struct started_program *first = &control->started_programs[0];
    if (snprintf(first->path, sizeof first->path, "%s", command) < STARTED_PATH_SIZE)
        first->state = STARTED_OPEN;
}

static void warn_of_started_programs(const struct control *control, struct strings *warnings)
{
    for (size_t i = 0; i < STARTED_PROGRAMS; i++) {
        if (control->started_programs[i].state != STARTED_OPEN)
            continue;
        char *path = text_format("%.*s", STARTED_PATH_SIZE, control->started_programs[i].path);
        const char *obstacle = preload_obstacle_on_path(path);
        char *warning =
            obstacle
                ? text_format("%s %s, so the recorder cannot be preloaded into it", path, obstacle)
                : text_format("%s did not reach the recorder, as when it is started with a "
                              "cleared environment or as another user",
                              path);
        strings_enter(warnings, warning);
        free(warning);
        free(path);
    }
}

static bool check_outcome(const char *command, const struct listener *listener,
                          struct recording *recording, struct error *error)
{
    errno = listener->control->failure;
    if (errno)
        return fail_errno(error,
                          "%s: a process ran unrecorded, as it could not make its log here "
                          "(TMPDIR chooses another place)",
                          listener->folder);
    warn_of_started_programs(listener->control, &recording->warnings);
    if (recording->image_count > 0)
        return true;
    if (recording->warnings.count == 0)
        return fail(error, "nothing was recorded: %s made no call to malloc or its family",
                    command);
    char *causes = strings_join(&recording->warnings, "; ");
    error_set(error, "nothing was recorded: %s", causes);
    free(causes);
    strings_free(&recording->warnings);
    return false;
}

static bool run(const struct record_plan *plan, const struct strings *environment,
                struct listener *listener, struct recording *recording, struct error *error)
{
    struct launch launch = {.argv = plan->argv, .setenv = environment};
    struct process process;
    expect_command(listener->control, plan->argv[0]);
    if (!process_start(&process, &launch, error))
        return false;
    relay_to(process.pid);
    allow_many_files();
    struct collector *collector = collector_new(plan, recording);
    bool ok = follow(&process, listener, collector, error);
    collector_free(collector);
    recording->exit_code = process_exit_code(&process);
    return ok && check_outcome(plan->argv[0], listener, recording, error);
}

bool record_command(const struct record_plan *plan, struct recording *recording,
                    struct error *error)
{
    *recording = (struct recording){0};
    struct listener listener;
    if (!check_output(plan->path, error) || !listener_open(&listener, error))
        return false;
    relay_begin(listener.control);
    struct strings environment = {0};
    strings_add_format(&environment, RECORD_FOLDER_VARIABLE "=%s", listener.folder);
    int library = add_preload(&environment, error);
    bool ok = library >= 0 && run(plan, &environment, &listener, recording, error);
    if (library >= 0)
        close(library);
    strings_free(&environment);
    relay_end();
    listener_close(&listener);
    return ok;
}

void recording_free(struct recording *recording)
{
    for (size_t i = 0; i < recording->image_count; i++)
        free(recording->images[i].path);
    free(recording->images);
    strings_free(&recording->warnings);
    *recording = (struct recording){0};
}
