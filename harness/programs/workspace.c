#include "programs/workspace.h"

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
static void read_complaint(int fd, struct step_ending *ending)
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

static bool watch(const struct workspace *workspace, const struct launch *launch, double timeout,
                  struct step_ending *ending, struct error *error)
{
    struct process process;
    double start = clock_seconds();
    if (!process_start(&process, launch, error))
        return false;
    /* fmin passes over a NAN, and no comparison with one holds. */
    while (!process_wait(&process,
                         fmax(0, fmin(STOP_POLL_SECONDS, start + timeout - clock_seconds())))) {
        ending->timed_out = clock_seconds() - start >= timeout;
        if (ending->timed_out || *workspace->stop) {
            process_kill(&process);
            break;
        }
    }
    ending->seconds = clock_seconds() - start;
    ending->code = process_exit_code(&process);
    return !*workspace->stop || fail(error, "interrupted");
}

static bool open_stream(const struct workspace *workspace, const char *name, int flags, int *fd,
                        struct error *error)
{
    if (!name)
        return true;
    char *path = *name == '/' || !workspace->folder ? text_copy(name)
                                                    : text_format("%s/%s", workspace->folder, name);
    *fd = open(path, flags | O_CLOEXEC, 0666);
    bool ok = *fd >= 0 || fail_errno(error, "%s", name);
    free(path);
    return ok;
}

bool workspace_execute(const struct workspace *workspace, const struct program_step *step,
                       const char *setting, double timeout, struct step_ending *ending,
                       struct error *error)
{
    *ending = (struct step_ending){0};
    struct strings environment = {0};
    strings_add_all(&environment, &workspace->environment);
    if (setting)
        strings_add(&environment, setting);
    struct launch launch = {.argv = step->argv.items,
                            .setenv = &environment,
                            .folder = workspace->folder,
                            .fds = {FD_NULL, FD_NULL, FD_NULL},
                            .fd_count = 3,
                            .own_group = true};
    char *said = text_format("%s/stderr", workspace->scratch);
    int *fds = launch.fds;
    bool ok = open_stream(workspace, step->input, O_RDONLY, &fds[0], error) &&
              open_stream(workspace, step->output, O_WRONLY | O_CREAT | O_TRUNC, &fds[1], error) &&
              open_stream(workspace, said, O_RDWR | O_CREAT | O_TRUNC, &fds[2], error) &&
              watch(workspace, &launch, timeout, ending, error);
    if (ok)
        read_complaint(fds[2], ending);
    for (int i = 0; i < launch.fd_count; i++)
        if (fds[i] >= 0)
            close(fds[i]);
    free(said);
    strings_free(&environment);
    return ok;
}

void workspace_launcher_words(const struct workspace *workspace, const char *libraries,
                              const char *log, struct strings *words)
{
    const struct program_step *command = &workspace->program->command;
    strings_add(words, workspace->launcher);
    strings_add(words, libraries);
    strings_add(words, command->input ? command->input : "/dev/null");
    strings_add(words, log);
    strings_add_all(words, &command->argv);
}

static bool prepare(const struct workspace *workspace, const struct program_step *step,
                    struct error *error)
{
    struct step_ending ending;
    return workspace_execute(workspace, step, NULL, NAN, &ending, error) &&
           (ending.code == 0 ||
            fail(error, "making its inputs, %s ended with status %d%s%s", step->argv.items[0],
                 ending.code, *ending.complaint ? ": " : "", ending.complaint));
}

bool workspace_open(struct workspace *workspace, const struct program *program,
                    const volatile sig_atomic_t *stop, struct error *error)
{
    *workspace = (struct workspace){.program = program, .stop = stop};
    workspace->launcher = place_lib("programs/launch");
    char *scratch = place_scratch(error);
    if (!scratch)
        return false;
    workspace->scratch = must(realpath(scratch, NULL));
    free(scratch);
    if (!program->path)
        return true;

    workspace->folder = text_format("%s/work", workspace->scratch);
    /* So that a run which is killed leaves no files behind. */
    strings_add_format(&workspace->environment, "TMPDIR=%s", workspace->folder);
    strings_add_all(&workspace->environment, &program->environment);
    bool ok = make_folders(workspace->folder, error);
    for (size_t i = 0; ok && i < program->preparation_count; i++)
        ok = prepare(workspace, &program->preparations[i], error);
    return ok;
}

void workspace_close(struct workspace *workspace)
{
    if (workspace->scratch)
        remove_tree(workspace->scratch);
    free(workspace->scratch);
    free(workspace->folder);
    free(workspace->launcher);
    strings_free(&workspace->environment);
    *workspace = (struct workspace){0};
}
