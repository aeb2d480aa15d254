#include "solution/tools.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/files.h"
#include "base/machine_failure.h"
#include "base/process.h"
#include "solution/cache.h"

enum {
    FIRST_STRICT_GCC = 14
};

static enum step wait_for(struct process *process, const char *name, double seconds, int err,
                          struct strings *messages, struct error *error)
{
    bool ended = process_wait(process, seconds);
    if (!ended)
        process_kill(process);
    char *said = read_descriptor(err, NULL);
    if (*said)
        strings_add(messages, said);
    int code = process_exit_code(process);
    if (!ended)
        strings_add_format(messages, "error: %s took more than %g s\n", name, seconds);
    else if (code != 0 && !*said)
        strings_add_format(messages, "error: %s ended with status %d\n", name, code);
    const char *cause = ended && code != 0 ? machine_failure(code, said) : NULL;
    free(said);
    if (cause)
        error_set(error, "this machine could not run %s: %s", name, cause);
    return code == 0 ? STEP_DONE : cause ? STEP_BROKEN : STEP_REFUSED;
}

enum step tool_run_in(const struct tool_setting *setting, struct strings *command, char **output,
                      struct strings *messages, struct error *error)
{
    int out = memfd_create("out", MFD_CLOEXEC), err = memfd_create("err", MFD_CLOEXEC);
    struct strings writable = {0};
    if (setting->folder)
        strings_add(&writable, setting->folder);
    if (cache_last_draft())
        strings_add(&writable, cache_last_draft());
    struct launch launch = {.argv = command->items,
                            .setenv = setting->setenv,
                            .folder = setting->folder,
                            .fds = {FD_NULL, out, err},
                            .fd_count = 3,
                            .own_group = true,
                            .confinement = CONFINE_TOOL,
                            .writable = &writable};
    struct process process;
    enum step step = STEP_BROKEN;
    if (out < 0 || err < 0)
        error_set_errno(error, "cannot start %s", command->items[0]);
    else if (process_start(&process, &launch, error))
        step = wait_for(&process, command->items[0], setting->seconds, err, messages, error);
    if (output && step != STEP_BROKEN)
        *output = read_descriptor(out, NULL);
    if (out >= 0)
        close(out);
    if (err >= 0)
        close(err);
    strings_free(&writable);
    strings_free(command);
    return step;
}

enum step tool_run(struct strings *command, char **output, struct strings *messages,
                   struct error *error)
{
    char *text = NULL;
    enum step step = tool_run_in(&(struct tool_setting){.seconds = TOOL_SECONDS}, command,
                                 output ? &text : NULL, messages, error);
    if (output && step == STEP_DONE)
        *output = text;
    else
        free(text);
    return step;
}

/* The first line of its answer, or NULL. */
static char *ask(const struct compiler *compiler, const char *option, struct error *error)
{
    struct strings command = {0}, messages = {0};
    char *answer = NULL;
    strings_add_all(&command, &compiler->command);
    strings_add(&command, option);
    if (tool_run(&command, &answer, &messages, error) == STEP_REFUSED)
        error_set(error, "%s %s failed: %s", compiler->command.items[0], option,
                  text_trim(messages.items[0]));
    if (answer)
        answer[strcspn(answer, "\n")] = '\0';
    strings_free(&messages);
    return answer;
}

bool compiler_open(struct compiler *compiler, const char *command, struct error *error)
{
    *compiler = (struct compiler){0};
    words_split(&compiler->command, command);
    if (compiler->command.count == 0)
        return fail(error, "the compiler's name is empty");
    char *title = ask(compiler, "--version", error);
    char *machine = title ? ask(compiler, "-dumpmachine", error) : NULL;
    char *number = machine ? ask(compiler, "-dumpversion", error) : NULL;
    if (number)
        compiler->version = text_format("%s %s", title, machine);
    free(title);
    free(machine);
    if (!number) {
        compiler_free(compiler);
        return fail_within(error, "a .c file needs a C compiler (the package gcc, or --cc): ");
    }
    compiler->is_clang = strstr(compiler->version, "clang") != NULL;
    compiler->major = strtol(number, NULL, 10);
    free(number);
    return true;
}

void compiler_free(struct compiler *compiler)
{
    strings_free(&compiler->command);
    free(compiler->version);
    *compiler = (struct compiler){0};
}

void compiler_add_old_code_flags(const struct compiler *compiler, struct strings *flags)
{
    if (compiler->is_clang)
        words_split(flags, "-Wno-error=implicit-function-declaration -Wno-error=implicit-int "
                           "-Wno-error=int-conversion -Wno-error=incompatible-pointer-types "
                           "-Wno-error=return-type");
    else if (compiler->major >= FIRST_STRICT_GCC)
        strings_add(flags, "-fpermissive");
    if (CHAR_MIN == 0) /* as on arm64; the labs' code was written where a char can be negative */
        strings_add(flags, "-fsigned-char");
}

bool is_one_of(const char *word, const char *list)
{
    size_t length = strlen(word);
    for (const char *at = list; *at; at += strspn(at, " ")) {
        size_t size = strcspn(at, " ");
        if (size == length && strncmp(at, word, length) == 0)
            return true;
        at += size;
    }
    return false;
}
