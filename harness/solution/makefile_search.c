#include "solution/makefile_search.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "solution/course_files.h"
#include "solution/dry_run.h"
#include "solution/makefile.h"

enum {
    MOST_TRIES = 5
};

/* A submission seldom has all the handout's files. Make prints no command that lacks one, and a
 * Makefile may object with $(error). Returns whether another try could go further. */
static bool mend_copy(const struct folder_copy *copy, const struct makefile_question *question,
                      const struct dry_run *run)
{
    bool added =
        run->stopped_in && folder_copy_edit(copy, run->stopped_in, "$(error ", "$(warning ");
    for (size_t i = 0; i < run->missing.count; i++) {
        const char *name = run->missing.items[i];
        char *path = text_equal(path_base(name), "mm.o")
                         ? text_format("%.*s%s", (int)(strlen(name) - strlen(".o")), name,
                                       strrchr(question->source, '.'))
                         : text_copy(name);
        if (!text_equal(name, "mdriver"))
            added |= folder_copy_add_empty(copy, path);
        free(path);
    }
    return added;
}

/* Tries each goal until one compiles the solution. Sets *complaint to make's first, if any. */
static bool ask_make(struct makefile *makefile, const struct makefile_question *question,
                     const struct folder_copy *copy, char **complaint)
{
    static const char *const goals[] = {NULL, "mdriver", "mm.o"};
    bool answered = false, gave_up = false;
    for (size_t goal = 0, tries = 0; !answered && !gave_up && goal < COUNT_OF(goals); tries++) {
        struct dry_run run = dry_run_of(copy, goals[goal]);
        gave_up = run.gave_up;
        answered = !gave_up && makefile_take_commands(makefile, question, &run);
        if (!answered && (tries >= MOST_TRIES || !mend_copy(copy, question, &run)))
            goal++;
        if (!*complaint && run.complaint && !strstr(run.complaint, "No targets"))
            *complaint = text_copy(run.complaint);
        dry_run_free(&run);
    }
    return answered;
}

/* How far above its folder the Makefile reaches, as in `include ../../flags.mk`. */
static unsigned levels_reached(const char *text)
{
    unsigned most = 0;
    for (const char *at = text; (at = strstr(at, "..")); at += strspn(at, "./")) {
        bool in_prose =
            at[2] == '.' || (at > text && isalnum((unsigned char)at[-1]) && at[-1] != 'I');
        unsigned levels = !in_prose;
        for (const char *next = at + 2; levels && text_starts_with(next, "/.."); next += 3)
            levels++;
        most = levels > most ? levels : most;
    }
    return most;
}

static struct makefile ask(const char *folder, const struct makefile_question *question)
{
    struct makefile makefile = {0};
    struct folder_copy copy;
    struct error error;
    char *complaint = NULL;
    bool answered = false;
    if (folder_copy_make(&copy, folder, levels_reached(question->text), &error))
        answered = ask_make(&makefile, question, &copy, &complaint);
    else
        complaint = text_copy(error.text);
    folder_copy_remove(&copy);
    if (answered && complaint)
        strings_add_format(&makefile.assumptions, "the flags of %s hold, though make said: %s",
                           question->path, complaint);
    else if (!answered && (complaint || question->may_stand_in))
        strings_add_format(&makefile.assumptions,
                           "the default flags, since make gave none from %s (%s)", question->path,
                           complaint ? complaint : "no command compiles mm.c");
    if (answered)
        makefile.folder = text_copy(folder);
    free(complaint);
    return makefile;
}

/* Make is not started on a Makefile that has nothing to do with the lab, or lacks `must_name`. */
static struct makefile ask_if_relevant(const char *folder, const char *source,
                                       const char *must_name)
{
    static const char *const names[] = {"GNUmakefile", "makefile", "Makefile"};
    struct makefile_question question = {.source = source, .may_stand_in = !must_name};
    for (size_t i = 0; !question.text && i < COUNT_OF(names); i++) {
        free(question.path);
        question.path = path_in(folder, names[i]);
        question.text = course_file_text(question.path);
    }
    char *driver = path_in(folder, "mdriver.c");
    const char *text = question.text;
    bool relevant = text && (!must_name || strstr(text, must_name)) &&
                    (strstr(text, "mdriver") || strstr(text, "mm.o") || strstr(text, "mm.c") ||
                     is_file(driver));
    struct makefile makefile = relevant ? ask(folder, &question) : (struct makefile){0};
    free(driver);
    free(question.path);
    free(question.text);
    return makefile;
}

struct makefile makefile_in(const char *folder, const char *source)
{
    return ask_if_relevant(folder, source, NULL);
}

struct makefile makefile_near(const char *source)
{
    char *folder = path_folder(source), *above = folder_above(folder);
    char *real = realpath(folder, NULL);
    struct makefile makefile = makefile_in(folder, source);
    if (real && !makefile.folder && makefile.assumptions.count == 0)
        makefile = ask_if_relevant(above, source, path_base(real));
    free(real);
    free(above);
    free(folder);
    return makefile;
}
