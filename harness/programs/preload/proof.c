/* proof.so: preloaded ahead of an allocator, it checks inside each process that the allocator
 * supplies malloc. The loader ignores a library that it cannot load, and the program would then
 * run on glibc as if all were well. It also looks at each program that is about to be started,
 * since one that takes no preload will never load this check either. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <gnu/libc-version.h>
#include <limits.h>
#include <link.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/preload/exec_family.h"
#include "base/preload_target.h"
#include "programs/preload/protocol.h"

/* Copies, as a program may change or overwrite its environment. */
static char library[PATH_MAX], log_path[PATH_MAX];
static bool watching;
static pid_t command_pid;

/* Writes at once and past stdio, whose state belongs to the program. */
static void say(enum proof_line kind, const char *sentence)
{
    char line[2048];
    const char *prefix = kind == LINE_REFUSED ? "heapmark: " : "heapmark: warning: ";
    if (*log_path)
        snprintf(line, sizeof line, "%c%.2000s\n", kind, sentence);
    else
        snprintf(line, sizeof line, "%s%.2000s\n", prefix, sentence);
    int fd = *log_path ? open(log_path, O_WRONLY | O_APPEND | O_CLOEXEC) : dup(STDERR_FILENO);
    if (fd >= 0) {
        TEMP_FAILURE_RETRY(write(fd, line, strlen(line)));
        close(fd);
    }
}

__attribute__((format(printf, 2, 3))) static void object(bool is_command, const char *format, ...)
{
    char sentence[2000];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    say(is_command ? LINE_REFUSED : LINE_ESCAPED, sentence);
    if (is_command)
        _exit(PROOF_EXIT_REFUSED);
}

/* The object that calls to a function end up in. `address` is the function's, as we are bound. */
static struct link_map *supplier(void *address, const char *name)
{
    Dl_info info;
    const ElfW(Sym) *symbol = NULL;
    /* A program that is not position-independent lends its own stub as the function's address. */
    if (dladdr1(address, &info, (void **)&symbol, RTLD_DL_SYMENT) && symbol &&
        symbol->st_shndx == SHN_UNDEF)
        address = dlsym(RTLD_NEXT, name);
    struct link_map *map = NULL;
    dladdr1(address, &info, (void **)&map, RTLD_DL_LINKMAP);
    return map;
}

static void check_supplier(void *address, const char *name, const struct link_map *wanted)
{
    const struct link_map *actual = supplier(address, name);
    const struct link_map *libc = supplier((void *)gnu_get_libc_version, "gnu_get_libc_version");
    const char *title = *library ? library : "glibc";
    bool is_command = getpid() == command_pid;
    if (actual == (wanted ? wanted : libc))
        return;
    if (actual == libc)
        object(is_command, "%s does not define %s, so it cannot replace glibc's", title, name);
    else if (!actual || !*actual->l_name)
        object(is_command, "%s has its own %s, so it cannot run on %s", program_invocation_name,
               name, title);
    else
        object(is_command, "%s takes %s from %s, not from %s", program_invocation_name, name,
               actual->l_name, title);
}

static void prove(void)
{
    struct link_map *wanted = NULL;
    if (*library) {
        void *handle = dlopen(library, RTLD_LAZY | RTLD_NOLOAD);
        if (!handle || dlinfo(handle, RTLD_DI_LINKMAP, &wanted) != 0) {
            const char *cause = dlerror();
            object(getpid() == command_pid, "%s did not load into %s%s%s", library,
                   program_invocation_name, cause ? ": " : "", cause ? cause : "");
            return;
        }
    }
    check_supplier((void *)malloc, "malloc", wanted);
    if (getpid() != command_pid)
        return;
    check_supplier((void *)free, "free", wanted);
    check_supplier((void *)calloc, "calloc", wanted);
    check_supplier((void *)realloc, "realloc", wanted);
    if (*log_path)
        say(LINE_PROVED, "");
}

__attribute__((constructor)) static void begin(void)
{
    int saved = errno;
    exec_family_prepare();
    const char *wanted = getenv(PROOF_LIBRARY), *pid = getenv(PROOF_PID), *log = getenv(PROOF_LOG);
    if (wanted && pid) {
        snprintf(library, sizeof library, "%s", wanted);
        snprintf(log_path, sizeof log_path, "%s", log ? log : "");
        command_pid = (pid_t)strtol(pid, NULL, 10);
        watching = true;
        prove();
    }
    errno = saved;
}

/* ---- Programs that are about to be started ---- */

static bool passes_preload_on(char *const *environment)
{
    for (char *const *entry = environment; entry && *entry; entry++)
        if (strncmp(*entry, "LD_PRELOAD=", strlen("LD_PRELOAD=")) == 0)
            return strstr(*entry, library) != NULL;
    return false;
}

void before_start(const struct start *start)
{
    const char *file = start->file;
    if (!watching || (!start->searches && access(file, X_OK) != 0))
        return;
    const char *obstacle =
        start->searches ? preload_obstacle_on_path(file) : preload_obstacle(file);
    if (!obstacle && *library && !passes_preload_on(start->environment))
        obstacle = "is started with LD_PRELOAD cleared";
    if (obstacle)
        object(start->replaces && getpid() == command_pid,
               "%s %s, so its malloc cannot be replaced", file, obstacle);
}

void after_failed_start(const struct start *start)
{
    (void)start;
}
