#include "solution/solution.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/places.h"
#include "solution/course_files.h"
#include "solution/language.h"
#include "solution/makefile_search.h"

char *path_as_argument(const char *path)
{
    return text_format("%s%s", *path == '-' || *path == '@' ? "./" : "", path);
}

/* A file in src/ belongs to the folder above. */
static char *top_of(const struct solution *solution)
{
    if (solution->makefile.folder)
        return text_copy(solution->makefile.folder);
    char *real = realpath(solution->folder, NULL);
    bool in_src = real && text_equal(path_base(real), "src");
    free(real);
    return in_src ? folder_above(solution->folder) : text_copy(solution->folder);
}

static void find_course_folders(struct solution *solution, const char *top, bool from_makefile)
{
    struct strings *folders = &solution->course_folders;
    const struct strings *flags = &solution->makefile.flags;
    strings_add(folders, solution->course_was_named ? top : solution->folder);
    for (size_t i = 0; from_makefile && i < flags->count; i++) {
        const char *flag = flags->items[i];
        const char *folder = text_starts_with(flag, "-I")        ? flag + strlen("-I")
                             : text_starts_with(flag, "-iquote") ? flag + strlen("-iquote")
                                                                 : NULL;
        if (folder && !text_starts_with(folder, "/usr/"))
            strings_enter(folders, folder + (text_starts_with(folder, "./") && folder[2] ? 2 : 0));
    }
    course_folders_add(folders, top);
}

/* A handout keeps its traces in a folder beside its config.h. */
static char *course_of_traces(const struct solution *solution, const char *traces)
{
    char *own = course_file(&solution->course_folders, "config.h");
    char *above = folder_above(traces), *found = NULL;
    const char *tops[] = {traces, above};
    for (size_t i = 0; !own && !found && i < COUNT_OF(tops); i++) {
        struct strings folders = {0};
        course_folders_add(&folders, tops[i]);
        char *config = course_file(&folders, "config.h"), *text = course_file_text(config);
        if (text && strstr(text, "DEFAULT_TRACEFILES"))
            found = text_copy(tops[i]);
        free(text);
        free(config);
        strings_free(&folders);
    }
    free(above);
    free(own);
    return found;
}

struct solution solution_at(const char *path, const struct allocator_options *options)
{
    char *argument = path_as_argument(path);
    struct solution solution = {.folder = path_folder(argument),
                                .course_was_named = options->course != NULL,
                                .builds_quickly = options->builds_quickly,
                                .course = course_unknown()};
    if (options->course)
        solution.makefile = makefile_in(options->course, argument);
    bool own_makefile = !solution.makefile.folder && solution.makefile.assumptions.count == 0;
    if (own_makefile)
        solution.makefile = makefile_near(argument);
    char *top = options->course ? path_as_argument(options->course) : top_of(&solution);
    find_course_folders(&solution, top, !options->course || !own_makefile);
    if (options->traces && !options->course)
        solution.borrowed_course = course_of_traces(&solution, options->traces);
    free(top);
    free(argument);
    return solution;
}

void solution_reset(struct solution *solution)
{
    struct strings *lists[] = {&solution->sources,        &solution->compiler,
                               &solution->old_code_flags, &solution->team,
                               &solution->user_flags,     &solution->other_adapters};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        strings_free(lists[i]);
    course_free(&solution->course);
    adapter_free(&solution->adapter);
    free(solution->unsupported);
    *solution = (struct solution){.folder = solution->folder,
                                  .course_folders = solution->course_folders,
                                  .course_was_named = solution->course_was_named,
                                  .borrowed_course = solution->borrowed_course,
                                  .builds_quickly = solution->builds_quickly,
                                  .makefile = solution->makefile,
                                  .course = course_unknown()};
}

void solution_free(struct solution *solution)
{
    solution_reset(solution);
    makefile_free(&solution->makefile);
    strings_free(&solution->course_folders);
    free(solution->borrowed_course);
    free(solution->folder);
    *solution = (struct solution){0};
}

bool solution_has_cxx(const struct solution *solution)
{
    for (size_t i = 0; i < solution->sources.count; i++)
        if (is_cxx(solution->sources.items[i]))
            return true;
    return false;
}

/* Later flags win: ours, the Makefile's, the user's. */
static void add_flags(const struct solution *solution, const char *path, bool inspected,
                      struct strings *all)
{
    struct strings list = {0}, *flags = &list;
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
    if (inspected)
        dialect_add_flags(&solution->dialect, flags);
    strings_add_all(flags, from_makefile);
    strings_add_all(flags, &solution->user_flags);
    language_fit_flags(path, flags);
    strings_add_all(all, flags);
    strings_free(flags);
}

void solution_add_flags(const struct solution *solution, struct strings *flags)
{
    add_flags(solution, solution->sources.items[0], true, flags);
}

/* The compiler looks beside the file first, so these serve only for headers that it lacks. */
static void add_headers(const struct solution *solution, bool native, struct strings *flags)
{
    char *lab = place_share("harness/worker/dialects/headers"), *ours = place_share("allocators");
    strings_add_format(flags, "-DMM_ALIGNMENT=%d", solution->alignment >= 16 ? 16 : 8);
    for (size_t i = 0; i < solution->course_folders.count; i++)
        if (!text_equal(solution->course_folders.items[i], solution->folder))
            strings_add_format(flags, "-iquote%s", solution->course_folders.items[i]);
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

void solution_add_all_flags(const struct solution *solution, const char *path,
                            struct strings *flags)
{
    strings_add_all(flags, &solution->old_code_flags);
    add_flags(solution, path, true, flags);
    dialect_add_macros(&solution->dialect, flags);
    add_headers(solution, solution->dialect.family == FAMILY_NATIVE, flags);
}

struct strings solution_preprocessor(const struct solution *solution, const char *path)
{
    struct strings command = {0};
    strings_add_all(&command, &solution->compiler);
    add_flags(solution, path, false, &command);
    add_headers(solution, false, &command);
    return command;
}

enum step solution_outline(const struct solution *solution, const char *path,
                           struct outline *outline, struct strings *messages, struct error *error)
{
    struct strings command = solution_preprocessor(solution, path);
    words_split(&command, "-E -w");
    strings_add(&command, path);
    char *text;
    enum step step = tool_run(&command, &text, messages, error);
    if (step == STEP_DONE)
        *outline = outline_of(text);
    return step;
}
