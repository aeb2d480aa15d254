#include "measure/programs/program_stage.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/files.h"
#include "base/places.h"
#include "base/process.h"
#include "measure/cell.h"

/* How soon a request to stop is noticed. */
#define STOP_POLL_SECONDS 0.1

/* Keeps the last line that says anything, which is where programs give their reason for ending. */
static void read_complaint(int fd, struct stage_ending *ending)
{
    char tail[4096] = "";
    off_t size = lseek(fd, 0, SEEK_END), room = sizeof tail - 1;
    if (pread(fd, tail, (size_t)room, size > room ? size - room : 0) <= 0)
        return;
    char *text = text_trim(tail), *last = strrchr(text, '\n');
    snprintf(ending->complaint, sizeof ending->complaint, "%s", last ? text_trim(last) : text);
    for (char *at = ending->complaint; *at; at++)
        if (*at < ' ' || *at > '~')
            *at = '?';
}

static bool watch(const struct stage *stage, const struct launch *launch, double timeout,
                  struct stage_ending *ending, struct error *error)
{
    struct process process;
    double start = clock_seconds();
    if (!process_start(&process, launch, error))
        return false;
    /* fmin passes over a NAN, and no comparison with one holds. */
    while (!process_wait(&process,
                         fmax(0, fmin(STOP_POLL_SECONDS, start + timeout - clock_seconds())))) {
        ending->timed_out = clock_seconds() - start >= timeout;
        if (ending->timed_out || *stage->stop) {
            process_kill(&process);
            break;
        }
    }
    ending->seconds = clock_seconds() - start;
    ending->code = process_exit_code(&process);
    return !*stage->stop || fail(error, "interrupted");
}

static bool open_stream(const struct stage *stage, const char *name, int flags, int *fd,
                        struct error *error)
{
    if (!name)
        return true;
    char *path = *name == '/' || !stage->folder ? text_copy(name)
                                                : text_format("%s/%s", stage->folder, name);
    *fd = open(path, flags | O_CLOEXEC, 0666);
    bool ok = *fd >= 0 || fail_errno(error, "%s", name);
    free(path);
    return ok;
}

bool stage_execute(const struct stage *stage, const struct program_step *step, const char *setting,
                   double timeout, struct stage_ending *ending, struct error *error)
{
    *ending = (struct stage_ending){0};
    struct strings environment = {0};
    strings_add_all(&environment, &stage->environment);
    if (setting)
        strings_add(&environment, setting);
    struct launch launch = {.argv = step->argv.items,
                            .setenv = &environment,
                            .folder = stage->folder,
                            .fds = {FD_NULL, FD_NULL, FD_NULL},
                            .fd_count = 3,
                            .own_group = true};
    char *said = text_format("%s/stderr", stage->scratch);
    int *fds = launch.fds;
    bool ok = open_stream(stage, step->input, O_RDONLY, &fds[0], error) &&
              open_stream(stage, step->output, O_WRONLY | O_CREAT | O_TRUNC, &fds[1], error) &&
              open_stream(stage, said, O_RDWR | O_CREAT | O_TRUNC, &fds[2], error) &&
              watch(stage, &launch, timeout, ending, error);
    if (ok)
        read_complaint(fds[2], ending);
    for (int i = 0; i < launch.fd_count; i++)
        if (fds[i] >= 0)
            close(fds[i]);
    free(said);
    strings_free(&environment);
    return ok;
}

void stage_launcher_words(const struct stage *stage, const char *libraries, const char *log,
                          struct strings *words)
{
    const struct program_step *command = &stage->program->command;
    strings_add(words, stage->launcher);
    strings_add(words, libraries);
    strings_add(words, command->input ? command->input : "/dev/null");
    strings_add(words, log);
    strings_add_all(words, &command->argv);
}

static bool prepare(const struct stage *stage, const struct program_step *step, struct error *error)
{
    struct stage_ending ending;
    return stage_execute(stage, step, NULL, NAN, &ending, error) &&
           (ending.code == 0 ||
            fail(error, "making its inputs, %s ended with status %d%s%s", step->argv.items[0],
                 ending.code, *ending.complaint ? ": " : "", ending.complaint));
}

bool stage_open(struct stage *stage, const struct program *program,
                const volatile sig_atomic_t *stop, struct error *error)
{
    *stage = (struct stage){.program = program, .stop = stop};
    stage->launcher = place_lib("programs/launch");
    char *scratch = place_scratch(error);
    if (!scratch)
        return false;
    stage->scratch = must(realpath(scratch, NULL));
    free(scratch);
    if (!program->path)
        return true;

    stage->folder = text_format("%s/work", stage->scratch);
    /* So that a run which is killed leaves no files behind. */
    strings_add_format(&stage->environment, "TMPDIR=%s", stage->folder);
    strings_add_all(&stage->environment, &program->environment);
    bool ok = make_folders(stage->folder, error);
    for (size_t i = 0; ok && i < program->preparation_count; i++)
        ok = prepare(stage, &program->preparations[i], error);
    return ok;
}

void stage_close(struct stage *stage)
{
    if (stage->scratch)
        remove_tree(stage->scratch);
    free(stage->scratch);
    free(stage->folder);
    free(stage->launcher);
    strings_free(&stage->environment);
    *stage = (struct stage){0};
}
