#include "programs/program.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/places.h"
#include "base/process.h"

#define EXTENSION ".program"

static struct program *add_program(struct programs *programs, const char *name)
{
    programs->items = grow_by_one(programs->items, programs->count, sizeof *programs->items);
    struct program *program = &programs->items[programs->count++];
    program->name = text_copy(name);
    return program;
}

static bool add_paths(const char *argument, struct strings *paths, struct error *error)
{
    char *folder = place_share("workloads/programs");
    struct strings files = {0};
    bool ok = list_folder(folder, &files, error), shipped = false;
    char *wanted = text_format("%s" EXTENSION, argument);
    for (size_t i = 0; i < files.count; i++) {
        if (!text_equal(files.items[i], wanted) &&
            !(text_equal(argument, "all") && text_ends_with(files.items[i], EXTENSION)))
            continue;
        char *path = text_format("%s/%s", folder, files.items[i]);
        strings_enter(paths, path);
        free(path);
        shipped = true;
    }
    free(wanted);
    strings_free(&files);
    free(folder);
    if (!ok || shipped)
        return ok;
    if (!is_file(argument))
        return fail(error,
                    "there is no program '%s': give a name from 'heapmark programs --list', a "
                    "definition file, or a command after --",
                    argument);
    strings_enter(paths, argument);
    return true;
}

bool programs_resolve(const struct strings *arguments, struct program_sizing sizing,
                      struct programs *programs, struct error *error)
{
    struct strings paths = {0}, names = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < arguments->count; i++)
        ok = add_paths(arguments->items[i], &paths, error);
    names_for_paths(&paths, &names);
    for (size_t i = 0; ok && i < paths.count; i++)
        ok = program_read(add_program(programs, names.items[i]), paths.items[i], sizing, error);
    strings_free(&names);
    strings_free(&paths);
    return ok;
}

/* Every run reads it from the start, which a pipe or a terminal would not allow. */
static bool can_be_read_again(const char *path, struct error *error)
{
    struct stat status;
    if (stat(path, &status) != 0 || access(path, R_OK) != 0)
        return fail_errno(error, "%s", path);
    bool is_ours = text_starts_with(path, "/dev/std") || text_starts_with(path, "/dev/fd/");
    return (S_ISREG(status.st_mode) && !is_ours) || text_equal(path, "/dev/null") ||
           fail(error, "%s: the input must be an ordinary file, as each run reads it again", path);
}

static bool take_line(const char *option, const char *line, struct strings *words,
                      struct error *error)
{
    return !line ||
           (program_split_line(line, words, error) &&
            (has_program(words->items[0]) ||
             fail(error, "%s: no such program", words->items[0]))) ||
           fail_within(error, "%s: ", option);
}

bool programs_add_command(struct programs *programs, const struct user_command *command,
                          struct error *error)
{
    const char *input = command->input, *base = path_base(command->argv[0]);
    if (input && !can_be_read_again(input, error))
        return false;
    bool taken = false;
    for (size_t i = 0; i < programs->count; i++)
        taken |= text_equal(programs->items[i].name, base);
    char *name = text_format("%s%s", base, taken ? "-command" : "");
    struct program *program = add_program(programs, name);
    free(name);
    for (char *const *word = command->argv; *word; word++)
        strings_add(&program->command.argv, *word);
    program->command.input = input ? text_copy(input) : NULL;
    if (command->same_output)
        strings_add(&program->outputs, PROGRAM_STDOUT);
    char *line = quote_words(&program->command.argv);
    program->shown = text_format("%s%s%s%s%s", line, input ? " < " : "", input ? input : "",
                                 command->client ? ", with the client " : "",
                                 command->client ? command->client : "");
    free(line);
    return take_line("--client", command->client, &program->client, error) &&
           take_line("--ready", command->ready, &program->ready, error);
}

static void step_free(struct program_step *step)
{
    strings_free(&step->argv);
    free(step->input);
    free(step->output);
}

void programs_free(struct programs *programs)
{
    for (size_t i = 0; i < programs->count; i++) {
        struct program *program = &programs->items[i];
        free(program->name);
        free(program->description);
        free(program->path);
        free(program->shown);
        strings_free(&program->needs);
        strings_free(&program->packages);
        strings_free(&program->environment);
        strings_free(&program->outputs);
        strings_free(&program->client);
        strings_free(&program->ready);
        for (size_t k = 0; k < program->preparation_count; k++)
            step_free(&program->preparations[k]);
        free(program->preparations);
        step_free(&program->command);
    }
    free(programs->items);
    *programs = (struct programs){0};
}

bool program_is_installed(const struct program *program, struct error *error)
{
    for (size_t i = 0; i < program->needs.count; i++)
        if (!has_program(program->needs.items[i]))
            return fail(error, "the package %s is not installed", program->packages.items[i]);
    return true;
}

char *quote_words(const struct strings *words)
{
    struct strings quoted = {0};
    for (size_t i = 0; i < words->count; i++) {
        char *word = shell_quoted(words->items[i]);
        strings_add(&quoted, word);
        free(word);
    }
    char *line = strings_join(&quoted, " ");
    strings_free(&quoted);
    return line;
}
