#include "solution/makefile.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/files.h"
#include "solution/language.h"
#include "solution/tools.h"

static bool is_compiler(const char *word)
{
    const char *name = path_base(word);
    return (strstr(name, "cc") || strstr(name, "clang") || strstr(name, "++") ||
            text_equal(name, "c99")) &&
           !strchr(word, '=') && !strstr(name, "format") && !strstr(name, "tidy");
}

static bool compiles(const struct make_command *command)
{
    const struct strings *words = &command->words;
    size_t first = 0;
    while (first + 1 < words->count && strchr(words->items[first], '='))
        first++;
    bool makes_code = is_compiler(words->items[first]);
    for (size_t i = first; makes_code && i < words->count; i++)
        makes_code = !is_one_of(words->items[i], "-E -M -MM -emit-llvm -fsyntax-only");
    return makes_code;
}

static bool is_same_file(const char *a, const char *b)
{
    struct stat of_a, of_b;
    return stat(a, &of_a) == 0 && stat(b, &of_b) == 0 && of_a.st_dev == of_b.st_dev &&
           of_a.st_ino == of_b.st_ino;
}

/* 0 if the command is not about the solution. The file itself beats mm.c, and the usual build
 * beats one for debugging. */
static int relevance(const struct make_command *command, const struct makefile_question *question)
{
    bool exact = false, lab = false, for_debugging = false;
    for (size_t i = 1; i < command->words.count; i++) {
        const char *word = command->words.items[i];
        if (text_equal(command->words.items[i - 1], "-o"))
            for_debugging = strstr(word, "dbg") || strstr(word, "debug");
        if (!names_source(word))
            continue;
        char *path = make_command_path(command, word);
        exact |= is_same_file(path, question->source);
        lab |= question->may_stand_in && text_starts_with(path_base(word), "mm.");
        free(path);
    }
    return (exact || lab) && compiles(command) ? 1 + 2 * exact + !for_debugging : 0;
}

/* For -DNAME= where the Makefile has NAME=$(VARIABLE): its author gives that on the command line.
 */
static bool awaits_variable(struct makefile *makefile, const struct makefile_question *question,
                            const char *definition)
{
    if (!text_ends_with(definition, "="))
        return false;
    char *sought = text_format("%s$", definition);
    const char *use = strstr(question->text, sought);
    free(sought);
    if (!use)
        return false;
    use += strlen(definition);
    strings_add_format(&makefile->assumptions,
                       "%s leaves %.*s empty, so -D%s was left out; --cflags -D%sVALUE sets it",
                       question->path, (int)strcspn(use, " \t\r\n"), use, definition, definition);
    return true;
}

/* Takes an option whose value is joined to it or comes next. Returns how many words that was. */
static size_t take_option(struct makefile *makefile, const struct makefile_question *question,
                          const struct make_command *command, char *const *words)
{
    static const char *const options[] = {"-D",       "-U",       "-I",      "-iquote",
                                          "-isystem", "-include", "-imacros"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        if (!text_starts_with(words[0], options[i]))
            continue;
        bool joined = words[0][strlen(options[i])] != '\0';
        const char *value = joined ? words[0] + strlen(options[i]) : words[1];
        if (!value)
            return 1;
        char *text =
            is_one_of(options[i], "-D -U") ? text_copy(value) : make_command_path(command, value);
        if (!text_equal(options[i], "-D") || !awaits_variable(makefile, question, value))
            strings_add_format(&makefile->flags, "%s%s", options[i], text);
        free(text);
        return joined ? 1 : 2;
    }
    return 0;
}

static bool changes_meaning(const char *flag)
{
    return text_starts_with(flag, "-O") || text_starts_with(flag, "-std=") ||
           text_starts_with(flag, "-fpack-struct") ||
           is_one_of(flag, "-fgnu89-inline -fwrapv -fms-extensions -fno-builtin -funsigned-char "
                           "-fsigned-char -fshort-enums -fno-strict-overflow -fno-exceptions "
                           "-fno-rtti -fno-delete-null-pointer-checks");
}

static void take_flags(struct makefile *makefile, const struct makefile_question *question,
                       const struct make_command *command)
{
    bool has_level = false;
    for (size_t i = 0, taken; i < command->words.count; i += taken ? taken : 1) {
        const char *word = command->words.items[i];
        if ((taken = take_option(makefile, question, command, &command->words.items[i])))
            continue;
        has_level |= text_starts_with(word, "-O");
        if (is_one_of(word, "-m32 -mx32 -m64"))
            makefile->bits = text_equal(word, "-m64") ? 64 : 32;
        else if (changes_meaning(word) ||
                 (text_equal(word, "-fpermissive") && is_cxx(question->source)))
            strings_add(&makefile->flags, word);
        else if (i < 2 && is_compiler(word) && strstr(path_base(word), "clang"))
            makefile->wants_clang = true;
    }
    if (!has_level)
        strings_add(&makefile->flags, "-O0");
}

static void take_sources(struct makefile *makefile, const struct make_command *command)
{
    for (size_t i = 1; i < command->words.count; i++) {
        if (!names_source(command->words.items[i]) || !compiles(command))
            continue;
        char *path = make_command_path(command, command->words.items[i]);
        strings_enter(&makefile->sources, path);
        free(path);
    }
}

bool makefile_take_commands(struct makefile *makefile, const struct makefile_question *question,
                            const struct dry_run *run)
{
    const struct make_command *best = NULL;
    int most = 0;
    for (size_t i = 0; i < run->count; i++) {
        int score = relevance(&run->commands[i], question);
        if (score > most) {
            most = score;
            best = &run->commands[i];
        }
    }
    if (!best)
        return false;
    take_flags(makefile, question, best);
    for (size_t i = 0; i < run->count; i++)
        take_sources(makefile, &run->commands[i]);
    return true;
}

void makefile_free(struct makefile *makefile)
{
    free(makefile->folder);
    strings_free(&makefile->flags);
    strings_free(&makefile->sources);
    strings_free(&makefile->assumptions);
    *makefile = (struct makefile){0};
}
