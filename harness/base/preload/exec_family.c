#include "base/preload/exec_family.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdarg.h>
#include <unistd.h>

static __typeof__(execve) *next_execve, *next_execvpe;
static __typeof__(posix_spawn) *next_spawn, *next_spawnp;

void exec_family_prepare(void)
{
    if (next_spawnp)
        return;
    next_execve = dlsym(RTLD_NEXT, "execve");
    next_execvpe = dlsym(RTLD_NEXT, "execvpe");
    next_spawn = dlsym(RTLD_NEXT, "posix_spawn");
    next_spawnp = dlsym(RTLD_NEXT, "posix_spawnp");
}

/* Another library's constructor may start a program before ours has run. */
static void announce(const struct start *start)
{
    exec_family_prepare();
    before_start(start);
}

static int replace(const char *file, bool searches, char *const *argv, char *const *environment)
{
    struct start start = {file, environment, searches, .replaces = true};
    announce(&start);
    int result = (searches ? next_execvpe : next_execve)(file, argv, environment), cause = errno;
    after_failed_start(&start);
    errno = cause;
    return result;
}

/* `rest` holds the arguments after the first, up to a NULL, and then perhaps an environment. */
static int replace_by_list(const char *file, bool searches, bool has_environment, const char *first,
                           va_list rest)
{
    va_list ahead;
    va_copy(ahead, rest);
    size_t count = 1;
    for (const char *argument = first; argument; argument = va_arg(ahead, const char *))
        count++;
    char *const *environment = has_environment ? va_arg(ahead, char *const *) : environ;
    va_end(ahead);

    char *argv[count];
    argv[0] = (char *)first;
    for (size_t i = 1; i < count; i++)
        argv[i] = va_arg(rest, char *);
    return replace(file, searches, argv, environment);
}

static int spawn(pid_t *pid, const struct start *start, const posix_spawn_file_actions_t *actions,
                 const posix_spawnattr_t *attributes, char *const *argv)
{
    announce(start);
    int cause = (start->searches ? next_spawnp : next_spawn)(pid, start->file, actions, attributes,
                                                             argv, start->environment);
    if (cause != 0)
        after_failed_start(start);
    return cause;
}

EXPORT int execve(const char *path, char *const argv[], char *const envp[])
{
    return replace(path, false, argv, envp);
}

EXPORT int execv(const char *path, char *const argv[])
{
    return replace(path, false, argv, environ);
}

EXPORT int execvpe(const char *file, char *const argv[], char *const envp[])
{
    return replace(file, true, argv, envp);
}

EXPORT int execvp(const char *file, char *const argv[])
{
    return replace(file, true, argv, environ);
}

/* The body of a function that ends in `arg, ...`. */
#define REPLACE_BY_LIST(file, searches, has_environment)                                           \
    va_list rest;                                                                                  \
    va_start(rest, arg);                                                                           \
    int result = replace_by_list(file, searches, has_environment, arg, rest);                      \
    va_end(rest);                                                                                  \
    return result

EXPORT int execl(const char *path, const char *arg, ...)
{
    REPLACE_BY_LIST(path, false, false);
}

EXPORT int execle(const char *path, const char *arg, ...)
{
    REPLACE_BY_LIST(path, false, true);
}

EXPORT int execlp(const char *file, const char *arg, ...)
{
    REPLACE_BY_LIST(file, true, false);
}

EXPORT int posix_spawn(pid_t *pid, const char *path, const posix_spawn_file_actions_t *file_actions,
                       const posix_spawnattr_t *attrp, char *const argv[], char *const envp[])
{
    return spawn(pid, &(struct start){path, envp, .searches = false}, file_actions, attrp, argv);
}

EXPORT int posix_spawnp(pid_t *pid, const char *file,
                        const posix_spawn_file_actions_t *file_actions,
                        const posix_spawnattr_t *attrp, char *const argv[], char *const envp[])
{
    return spawn(pid, &(struct start){file, envp, .searches = true}, file_actions, attrp, argv);
}
