/* proof.so: preloaded ahead of an allocator, it checks inside each process that the allocator
 * supplies malloc. The loader ignores a library that it cannot load, and the program would then
 * run on glibc as if all were well. It also looks at each program that is about to be started,
 * since one that takes no preload will never load this check either. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/preload/exec_family.h"
#include "base/preload/loaded_objects.h"
#include "base/preload_target.h"
#include "programs/preload/protocol.h"

/* Copies, as a program may change or overwrite its environment. */
static char library[PATH_MAX], log_path[PATH_MAX];
static const char *program;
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

static bool supplies(const struct link_map *wanted, const char *name)
{
    const struct link_map *actual = supplier_of(name);
    const char *title = *library ? library : "glibc";
    bool is_command = getpid() == command_pid;
    if (actual == wanted)
        return true;
    if (actual == c_library())
        object(is_command, "%s does not define %s, so it cannot replace glibc's", title, name);
    else if (!actual || !*actual->l_name)
        object(is_command, "%s has its own %s, so it cannot run on %s", program, name, title);
    else
        object(is_command, "%s takes %s from %s, not from %s", program, name, actual->l_name,
               title);
    return false;
}

/* ---- Calls that go to another allocator ---- */

struct stray_calls {
    const struct link_map *wanted, *linked;
    char missing[256]; /* of the malloc family: glibc serves them */
    char queries[256]; /* to the linked allocator, which neither give nor take a block */
    char unsound[256]; /* all others to it */
};

static bool starts_with_any(const char *name, const char *const *prefixes)
{
    for (; *prefixes; prefixes++)
        if (strncmp(name, *prefixes, strlen(*prefixes)) == 0)
            return true;
    return false;
}

static bool is_in_family(const char *name)
{
    static const char *const family[] = {
        "malloc",   "free",   "calloc",  "realloc",       "posix_memalign",
        "memalign", "valloc", "pvalloc", "aligned_alloc", "malloc_usable_size"};
    for (size_t i = 0; i < sizeof family / sizeof *family; i++)
        if (strcmp(name, family[i]) == 0)
            return true;
    return false;
}

static void add_name(char list[static 256], const char *name)
{
    size_t used = strlen(list);
    if (!strstr(list, name))
        snprintf(list + used, 256 - used, "%s%s", used ? ", " : "", name);
}

static void sort_call(const char *name, void *context)
{
    static const char *const queries[] = {
        "mallctl", "nallocx", "malloc_stats_print", "mi_version", "mi_stats", "mi_option", NULL};
    struct stray_calls *calls = context;
    if (!calls->linked && !is_in_family(name))
        return;
    const struct link_map *actual = supplier_of(name);
    if (actual && actual == calls->linked)
        add_name(starts_with_any(name, queries) ? calls->queries : calls->unsound, name);
    else if (actual != calls->wanted && actual == c_library() && is_in_family(name))
        add_name(calls->missing, name);
}

static void check_calls(const struct link_map *wanted, const struct link_map *linked)
{
    struct stray_calls calls = {.wanted = wanted, .linked = linked};
    for (const struct link_map *user = first_object(); user; user = user->l_next)
        if (user != linked && user != wanted)
            each_import(user, sort_call, &calls);
    char sentence[2000];
    if (linked && *calls.unsound) {
        object(getpid() == command_pid,
               "%s calls %s in %s, whose blocks cannot be mixed with another allocator's", program,
               calls.unsound, basename(linked->l_name));
    } else if (linked) {
        snprintf(sentence, sizeof sentence, "%s is linked with %s, " WAS_OVERRIDDEN "%s%s",
                 basename(program), basename(linked->l_name),
                 *calls.queries ? ", but still answers " : "", calls.queries);
        say(LINE_NOTE, sentence);
    }
    if (*calls.missing) {
        snprintf(sentence, sizeof sentence,
                 "%s does not define %s, so any such call by %s goes to glibc",
                 basename(wanted->l_name), calls.missing, basename(program));
        say(LINE_NOTE, sentence);
    }
}

/* ---- The proof ---- */

static const struct link_map *find_library(void)
{
    if (!*library)
        return c_library();
    for (const struct link_map *loaded = first_object(); loaded; loaded = loaded->l_next)
        if (strcmp(loaded->l_name, library) == 0)
            return loaded;
    object(getpid() == command_pid, "%s did not load into %s", library, program);
    return NULL;
}

static void prove(char **argv)
{
    const struct link_map *wanted = find_library();
    if (!wanted)
        return;
    const struct link_map *linked = linked_allocator(wanted);
    if (linked) {
        char list[2 * NAME_MAX + 2];
        overriding_libraries(list, sizeof list);
        if (*log_path)
            say(LINE_OVERRIDE, list);
        restart_with_preload(list, argv);
    }
    if (!supplies(wanted, "malloc") || !supplies(wanted, "free") || !supplies(wanted, "calloc") ||
        !supplies(wanted, "realloc"))
        return;
    check_calls(wanted, linked);
    if (*log_path && getpid() == command_pid)
        say(LINE_PROVED, "");
}

/* This runs before every other constructor, even the C library's, which would set `environ`. */
__attribute__((constructor)) static void begin(int argc, char **argv, char **environment)
{
    int saved = errno;
    if (!environ)
        environ = environment;
    exec_family_prepare();
    const char *wanted = getenv(PROOF_LIBRARY), *pid = getenv(PROOF_PID), *log = getenv(PROOF_LOG);
    if (wanted && pid) {
        snprintf(library, sizeof library, "%s", wanted);
        snprintf(log_path, sizeof log_path, "%s", log ? log : "");
        command_pid = (pid_t)strtol(pid, NULL, 10);
        program = argc > 0 ? argv[0] : "";
        watching = true;
        prove(argv);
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
