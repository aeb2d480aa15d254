/* Stands in for the calls with which shells and wrappers start programs, so that a static program
 * behind `env` or `sh -c` is not passed over in silence. They may run in a child of vfork, so they
 * take no lock and allocate nothing. */
#include "record/preload/departures.h"

#include <dlfcn.h>
#include <errno.h>
#include <spawn.h>
#include <stdbool.h>
#include <string.h>
#include <sys/auxv.h>

#include "record/preload/journal.h"

static struct departure *departures; /* NULL when nobody listens */

static struct functions {
    __typeof__(execve) *execve, *execvpe;
    __typeof__(posix_spawn) *posix_spawn, *posix_spawnp;
} next;

/* Another library's constructor may start a program before anything has called malloc. */
static const struct functions *real(void)
{
    if (!next.posix_spawnp) {
        next.execve = dlsym(RTLD_NEXT, "execve");
        next.execvpe = dlsym(RTLD_NEXT, "execvpe");
        next.posix_spawn = dlsym(RTLD_NEXT, "posix_spawn");
        next.posix_spawnp = dlsym(RTLD_NEXT, "posix_spawnp");
    }
    return &next;
}

static bool change_state(struct departure *departure, unsigned from, unsigned to)
{
    return atomic_compare_exchange_strong(&departure->state, &from, to);
}

/* heapmark will look at the file from its own folder, so a relative path is made absolute. */
static void write_path(char *to, const char *path)
{
    size_t size = strlen(path) + 1, start = 0;
    if (path[0] != '/' && strchr(path, '/') && getcwd(to, DEPARTURE_PATH_SIZE - size)) {
        start = strlen(to);
        to[start++] = '/';
    }
    memcpy(to + start, path, size);
}

static void depart(const char *path)
{
    if (!departures || !path || strlen(path) >= DEPARTURE_PATH_SIZE)
        return;
    for (struct departure *at = departures; at < departures + DEPARTURES; at++) {
        if (change_state(at, DEPARTURE_NONE, DEPARTURE_FILLING)) {
            write_path(at->path, path);
            at->state = DEPARTURE_OPEN;
            return;
        }
    }
}

/* By the last part of the path, which a search of the PATH leaves as it was. */
static void strike_off(const char *path)
{
    for (size_t i = 0; departures && path && i < DEPARTURES; i++) {
        struct departure *at = &departures[i];
        if (at->state == DEPARTURE_OPEN && strcmp(basename(at->path), basename(path)) == 0 &&
            change_state(at, DEPARTURE_OPEN, DEPARTURE_NONE))
            return;
    }
}

void departures_connect(struct control *control)
{
    int saved = errno;
    real();
    departures = control ? control->departures : NULL;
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

static int replace(__typeof__(execve) *function, const char *path, char *const *argv,
                   char *const *envp)
{
    depart(path);
    int outcome = function(path, argv, envp);
    strike_off(path);
    return outcome;
}

EXPORT int execve(const char *path, char *const argv[], char *const envp[])
{
    return replace(real()->execve, path, argv, envp);
}

EXPORT int execv(const char *path, char *const argv[])
{
    return replace(real()->execve, path, argv, environ);
}

EXPORT int execvpe(const char *file, char *const argv[], char *const envp[])
{
    return replace(real()->execvpe, file, argv, envp);
}

EXPORT int execvp(const char *file, char *const argv[])
{
    return replace(real()->execvpe, file, argv, environ);
}

static int spawned(const char *path, int cause)
{
    if (cause != 0)
        strike_off(path);
    return cause;
}

EXPORT int posix_spawn(pid_t *pid, const char *path, const posix_spawn_file_actions_t *file_actions,
                       const posix_spawnattr_t *attrp, char *const argv[], char *const envp[])
{
    depart(path);
    return spawned(path, real()->posix_spawn(pid, path, file_actions, attrp, argv, envp));
}

EXPORT int posix_spawnp(pid_t *pid, const char *file,
                        const posix_spawn_file_actions_t *file_actions,
                        const posix_spawnattr_t *attrp, char *const argv[], char *const envp[])
{
    depart(file);
    return spawned(file, real()->posix_spawnp(pid, file, file_actions, attrp, argv, envp));
}
