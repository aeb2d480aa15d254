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
#include "programs/preload/protocol.h"

/* How soon a request to stop is noticed. */
#define STOP_POLL_SECONDS 0.1
#define LAUNCHER_STOP_SECONDS 5.0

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

bool step_start(const struct workspace *workspace, const struct program_step *step,
                const struct strings *settings, const char *said, struct running_step *running,
                struct error *error)
{
    struct strings environment = {0};
    strings_add_all(&environment, &workspace->environment);
    strings_add_all(&environment, settings);
    struct launch launch = {.argv = step->argv.items,
                            .setenv = &environment,
                            .folder = workspace->folder,
                            .fds = {FD_NULL, FD_NULL, FD_NULL},
                            .fd_count = 3,
                            .own_group = true};
    char *path = text_format("%s/%s", workspace->scratch, said);
    int *fds = launch.fds;
    *running = (struct running_step){.began = clock_seconds()};
    bool ok = open_stream(workspace, step->input, O_RDONLY, &fds[0], error) &&
              open_stream(workspace, step->output, O_WRONLY | O_CREAT | O_TRUNC, &fds[1], error) &&
              open_stream(workspace, path, O_RDWR | O_CREAT | O_TRUNC, &fds[2], error) &&
              process_start(&running->process, &launch, error);
    running->said = fds[2];
    for (int i = 0; i < launch.fd_count; i++)
        if (fds[i] >= 0 && (i != 2 || !ok))
            close(fds[i]);
    free(path);
    strings_free(&environment);
    return ok;
}

bool step_has_ended(struct running_step *running, double within_seconds)
{
    running->ended = running->ended || process_wait(&running->process, within_seconds);
    return running->ended;
}

void step_finish(struct running_step *running, struct step_ending *ending)
{
    ending->seconds = clock_seconds() - running->began;
    /* On SIGTERM the launcher also stops those that have left the process group. */
    if (!running->ended)
        kill(running->process.pid, SIGTERM);
    if (!step_has_ended(running, SERVER_GRACE_SECONDS + LAUNCHER_STOP_SECONDS))
        process_kill(&running->process);
    ending->code = process_exit_code(&running->process);
    read_complaint(running->said, ending);
    close(running->said);
}

bool workspace_execute(const struct workspace *workspace, const struct program_step *step,
                       const struct strings *settings, double timeout, struct step_ending *ending,
                       struct error *error)
{
    *ending = (struct step_ending){0};
    struct running_step running;
    if (!step_start(workspace, step, settings, "stderr", &running, error))
        return false;
    /* fmin passes over a NAN, and no comparison with one holds. */
    double deadline = running.began + timeout;
    while (!ending->timed_out && !*workspace->stop &&
           !step_has_ended(&running, fmax(0, fmin(STOP_POLL_SECONDS, deadline - clock_seconds()))))
        ending->timed_out = clock_seconds() >= deadline;
    step_finish(&running, ending);
    return !*workspace->stop || fail(error, "interrupted");
}

char *workspace_preload(const struct workspace *workspace, const char *libraries)
{
    const char *override = workspace->override ? workspace->override : "";
    return text_format("%s%s%s", libraries, *libraries && *override ? ":" : "", override);
}

void workspace_launcher_words(const struct workspace *workspace, const struct allocator *allocator,
                              const char *libraries, const char *log, struct strings *words)
{
    const struct program_step *command = &workspace->program->command;
    if (words->count == 0)
        strings_add(words, workspace->launcher);
    for (size_t i = 0; i < allocator->settings.count; i++)
        strings_add_format(words, LAUNCH_SET "%s", allocator->settings.items[i]);
    strings_take(words, workspace_preload(workspace, libraries));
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
    free(workspace->override);
    strings_free(&workspace->environment);
    *workspace = (struct workspace){0};
}
