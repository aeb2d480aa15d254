#include "solution/dry_run.h"

#include <stdlib.h>
#include <string.h>

#include "solution/tools.h"

#define MAKE_SECONDS 10.0

char *make_command_path(const struct make_command *command, const char *path)
{
    return *path == '/' ? text_copy(path) : text_format("%s/%s", command->folder, path);
}

/* Takes the words. A `cd` moves *folder, for the rest of the line. */
static void add_command(struct dry_run *run, struct strings *words, char **folder)
{
    struct make_command command = {*folder, *words};
    if (words->count == 2 && text_equal(words->items[0], "cd")) {
        *folder = make_command_path(&command, words->items[1]);
        free(command.folder);
        strings_free(words);
    } else if (words->count > 0) {
        command.folder = text_copy(*folder);
        run->commands = grow_by_one(run->commands, run->count, sizeof command);
        run->commands[run->count++] = command;
    }
    *words = (struct strings){0};
}

static void add_line(struct dry_run *run, const char *line, const char *start_folder)
{
    struct strings all = {0}, words = {0};
    char *folder = text_copy(start_folder);
    words_split(&all, line + strspn(line, "( \t"));
    for (size_t i = 0; i < all.count && all.items[i][0] != '#'; i++) {
        char *word = all.items[i];
        bool is_operator = *word && strspn(word, "&|;") == strlen(word);
        bool ends_command = is_operator || text_ends_with(word, ";");
        if (!is_operator)
            strings_add_format(&words, "%.*s", (int)strlen(word) - ends_command, word);
        if (ends_command)
            add_command(run, &words, &folder);
    }
    add_command(run, &words, &folder);
    strings_free(&all);
    free(folder);
}

/* What follows `label` and an opening quote, up to the closing one; or NULL. */
static char *quoted_after(const char *line, const char *label, const char *closing)
{
    const char *start = strstr(line, label);
    if (!start || !*(start += strlen(label)))
        return NULL;
    const char *end = *closing ? strstr(++start, closing) : strrchr(++start, '\'');
    return end ? text_format("%.*s", (int)(end - start), start) : NULL;
}

static void read_commands(struct dry_run *run, const struct folder_copy *copy, const char *output)
{
    char *joined = text_replace(output, "\\\n", ""), *text = folder_copy_translate(copy, joined);
    struct strings folders = {0}; /* of the makes that are running, outermost first */
    strings_add(&folders, copy->original);
    for (char *rest = text, *line; (line = strsep(&rest, "\n"));) {
        bool from_inner_make = text_starts_with(line, "make[");
        char *entered = from_inner_make ? quoted_after(line, "Entering directory ", "") : NULL;
        if (entered) {
            strings_take(&folders, entered);
        } else if (from_inner_make && strstr(line, "Leaving directory ") && folders.count > 1) {
            free(folders.items[--folders.count]);
            folders.items[folders.count] = NULL;
        } else {
            add_line(run, line, folders.items[folders.count - 1]);
        }
    }
    strings_free(&folders);
    free(text);
    free(joined);
}

static void read_errors(struct dry_run *run, const struct folder_copy *copy, char *text)
{
    for (char *rest = text, *line; (line = strsep(&rest, "\n"));) {
        char *missing = quoted_after(line, "No rule to make target ", "'");
        bool timed_out = text_starts_with(line, "error: make took more than");
        run->gave_up |= timed_out;
        if (!run->stopped_in && strstr(line, ": *** ") && text_ends_with(line, "Stop."))
            run->stopped_in = text_format("%.*s", (int)strcspn(line, ":"), line);
        if (missing)
            strings_take(&run->missing, missing);
        else if (!run->complaint &&
                 (timed_out || strstr(line, ": *** ") || text_ends_with(line, "or directory")))
            run->complaint = folder_copy_translate(copy, line);
    }
}

struct dry_run dry_run_of(const struct folder_copy *copy, const char *goal)
{
    struct strings command = {0}, setenv = {0}, messages = {0};
    words_split(&command, "make --dry-run --always-make --keep-going --print-directory");
    if (goal)
        strings_add(&command, goal);
    /* The user's compiler and flags are added later, and an outer make's options are not ours. */
    words_split(&setenv, "CC CXX CFLAGS CXXFLAGS CPPFLAGS MAKEFLAGS GNUMAKEFLAGS MFLAGS MAKELEVEL "
                         "MAKEFILES GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE OLDPWD LC_ALL=C");
    strings_add_format(&setenv, "PWD=%s", copy->folder);
    struct tool_setting setting = {copy->folder, &setenv, MAKE_SECONDS};
    struct dry_run run = {0};
    struct error error;
    char *output = NULL;
    if (tool_run_in(&setting, &command, &output, &messages, &error) == STEP_BROKEN) {
        run = (struct dry_run){.complaint = text_copy(error.text), .gave_up = true};
    } else {
        char *said = strings_join(&messages, "\n");
        read_errors(&run, copy, said);
        read_commands(&run, copy, output);
        free(said);
    }
    free(output);
    strings_free(&messages);
    strings_free(&setenv);
    return run;
}

void dry_run_free(struct dry_run *run)
{
    for (size_t i = 0; i < run->count; i++) {
        free(run->commands[i].folder);
        strings_free(&run->commands[i].words);
    }
    free(run->commands);
    free(run->complaint);
    free(run->stopped_in);
    strings_free(&run->missing);
    *run = (struct dry_run){0};
}
