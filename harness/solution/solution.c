#include "solution/solution.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/places.h"

char *path_as_argument(const char *path)
{
    return text_format("%s%s", *path == '-' || *path == '@' ? "./" : "", path);
}

struct solution solution_at(const char *path)
{
    char *argument = path_as_argument(path);
    struct solution solution = {.folder = path_folder(argument), .course = course_unknown()};
    strings_add(&solution.sources, argument);
    solution.course_folder = solution.folder;
    solution.makefile = makefile_read(solution.folder);
    free(argument);
    return solution;
}

void solution_free(struct solution *solution)
{
    struct strings *lists[] = {&solution->sources,    &solution->compiler,
                               &solution->lenience,   &solution->team,
                               &solution->user_flags, &solution->makefile.flags};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        strings_free(lists[i]);
    course_free(&solution->course);
    free(solution->folder);
    *solution = (struct solution){0};
}

/* Later flags win: ours, the Makefile's, the user's. */
static void add_flags(const struct solution *solution, bool surveyed, struct strings *flags)
{
    const struct strings *from_makefile = &solution->makefile.flags;
    bool has_level = false, has_standard = false;
    for (size_t i = 0; i < from_makefile->count; i++) {
        has_level |= text_starts_with(from_makefile->items[i], "-O");
        has_standard |= text_starts_with(from_makefile->items[i], "-std=");
    }
    words_split(flags, has_level ? "-g" : "-O2 -g");
    if (!has_standard)
        strings_add(flags, "-std=gnu11");
    if (!strings_contain(from_makefile, "-DDRIVER"))
        strings_add(flags, "-DDRIVER");
    if (surveyed)
        dialect_add_flags(&solution->dialect, flags);
    strings_add_all(flags, from_makefile);
    strings_add_all(flags, &solution->user_flags);
}

void solution_add_flags(const struct solution *solution, struct strings *flags)
{
    add_flags(solution, true, flags);
}

/* The compiler looks beside the file first, so these serve only for headers that it lacks. */
static void add_our_headers(const struct solution *solution, bool native, struct strings *flags)
{
    char *lab = place_share("harness/worker/dialects/headers"), *ours = place_share("allocators");
    strings_add_format(flags, "-DMM_ALIGNMENT=%d", solution->alignment >= 16 ? 16 : 8);
    if (!native)
        strings_add_format(flags, "-I%s", lab);
    strings_add_format(flags, "-I%s", ours);
    struct strings names = {0};
    struct error ignored;
    list_folder(ours, &names, &ignored);
    for (size_t i = 0; i < names.count; i++) {
        char *in_folder = text_format("%s/%s/%s.c", ours, names.items[i], names.items[i]);
        if (is_file(in_folder))
            strings_add_format(flags, "-I%s/%s", ours, names.items[i]);
        free(in_folder);
    }
    strings_free(&names);
    free(ours);
    free(lab);
}

void solution_add_all_flags(const struct solution *solution, struct strings *flags)
{
    strings_add_all(flags, &solution->lenience);
    solution_add_flags(solution, flags);
    dialect_add_macros(&solution->dialect, flags);
    add_our_headers(solution, solution->dialect.family == FAMILY_NATIVE, flags);
}

struct strings solution_preprocessor(const struct solution *solution)
{
    struct strings command = {0};
    strings_add_all(&command, &solution->compiler);
    add_flags(solution, false, &command);
    add_our_headers(solution, false, &command);
    return command;
}

enum step solution_outline(const struct solution *solution, const char *path,
                           struct outline *outline, struct strings *messages, struct error *error)
{
    struct strings command = solution_preprocessor(solution);
    words_split(&command, "-E -w");
    strings_add(&command, path);
    char *text;
    enum step step = tool_run(&command, &text, messages, error);
    if (step == STEP_DONE)
        *outline = outline_of(text);
    return step;
}
