/* Notes each program that is started, so that a static one behind `env` or `sh -c` is not passed
 * over in silence. */
#include "record/preload/started_programs.h"

#include <errno.h>
#include <stdbool.h>
#include <string.h>
#include <sys/auxv.h>

#include "base/preload/exec_family.h"
#include "record/preload/journal.h"

static struct started_program *started_programs; /* NULL when nobody listens */

static bool change_state(struct started_program *started_program, unsigned from, unsigned to)
{
    return atomic_compare_exchange_strong(&started_program->state, &from, to);
}

/* heapmark will look at the file from its own folder, so a relative path is made absolute. */
static void write_path(char *to, const char *path)
{
    size_t size = strlen(path) + 1, start = 0;
    if (path[0] != '/' && strchr(path, '/') && getcwd(to, STARTED_PATH_SIZE - size)) {
        start = strlen(to);
        to[start++] = '/';
    }
    memcpy(to + start, path, size);
}

static void depart(const char *path)
{
    if (!started_programs || !path || strlen(path) >= STARTED_PATH_SIZE)
        return;
    for (struct started_program *at = started_programs; at < started_programs + STARTED_PROGRAMS;
         at++) {
        if (change_state(at, STARTED_NONE, STARTED_FILLING)) {
            write_path(at->path, path);
            at->state = STARTED_OPEN;
            return;
        }
    }
}

/* By the last part of the path, which a search of the PATH leaves as it was. */
static void strike_off(const char *path)
{
    for (size_t i = 0; started_programs && path && i < STARTED_PROGRAMS; i++) {
        struct started_program *at = &started_programs[i];
        if (at->state == STARTED_OPEN && strcmp(basename(at->path), basename(path)) == 0 &&
            change_state(at, STARTED_OPEN, STARTED_NONE))
            return;
    }
}

void started_programs_connect(struct control *control)
{
    int saved = errno;
    exec_family_prepare();
    started_programs = control ? control->started_programs : NULL;
    strike_off((const char *)getauxval(AT_EXECFN));
    errno = saved;
}

/* Given a script with no #! line, execvp starts `/bin/sh SCRIPT`. This runs after the constructor
 * that connects, which has a priority. */
static __attribute__((constructor)) void own_up_to_script(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[0], "/bin/sh") == 0)
        strike_off(argv[1]);
}

void before_start(const struct start *start)
{
    depart(start->file);
}

void after_failed_start(const struct start *start)
{
    strike_off(start->file);
}
