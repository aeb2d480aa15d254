/* Reads a program's definition: lines of a keyword and its words. docs/programs.md has the format.
 */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/files.h"
#include "base/infile.h"
#include "base/number.h"
#include "base/utf8.h"
#include "programs/program.h"

#define BLANKS " \t"
#define MAX_SIZE UINT64_C(1000000000000)

enum {
    FORMAT_VERSION = 1
};

struct reader {
    struct program *program;
    struct program_sizing sizing;
    char *here, *size; /* what {here} and {size} stand for; `size` is NULL until it is given */
};

/* ---- Words ---- */

static char *fill_in(const struct reader *reader, const char *word, const char *here)
{
    char *sized = text_replace(word, "{size}", reader->size ? reader->size : "");
    char *filled = text_replace(sized, "{here}", here);
    free(sized);
    return filled;
}

/* Cuts the word at *rest out in place, less its quotes, and moves *rest past it. */
static bool cut_word(char **rest, struct error *error)
{
    char *from = *rest, *to = from, quote = 0;
    for (; *from && (quote || !strchr(BLANKS, *from)); from++) {
        if (*from == quote)
            quote = 0;
        else if (!quote && (*from == '\'' || *from == '"'))
            quote = *from;
        else if (!quote && strchr("|&;<>`", *from))
            return fail(error, "there is no shell here: quote the %c, or name sh -c", *from);
        else
            *to++ = *from;
    }
    *rest = from + (*from != '\0');
    *to = '\0';
    return !quote || fail(error, "a %c quote is not closed", quote);
}

bool program_split_line(const char *line, struct strings *words, struct error *error)
{
    char *copy = text_copy(line);
    bool ok = true;
    for (char *rest = copy; ok && *(rest += strspn(rest, BLANKS));) {
        const char *word = rest;
        ok = cut_word(&rest, error);
        if (ok)
            strings_add(words, word);
    }
    free(copy);
    return ok && (words->count > 0 || fail(error, "the command is empty"));
}

static bool split(const struct reader *reader, char *rest, struct program_step *step,
                  struct error *error)
{
    if (!reader->size && strstr(rest, "{size}"))
        return fail(error, "{size} is used before a `size` line gives it");
    while (*(rest += strspn(rest, BLANKS)) && *rest != '#') {
        bool is_file_name = *rest == '<' || *rest == '>';
        char **file = *rest == '<' ? &step->input : &step->output;
        if (is_file_name)
            rest += 1 + strspn(rest + 1, BLANKS);
        char *word = rest;
        if (!cut_word(&rest, error))
            return false;
        if (is_file_name && (*file || !*word))
            return fail(error, "< and > each take one file");
        char *filled = fill_in(reader, word, reader->here);
        if (is_file_name) {
            *file = filled;
        } else {
            strings_add(&step->argv, filled);
            free(filled);
        }
    }
    return step->argv.count > 0 || fail(error, "something must follow the keyword");
}

/* ---- Keywords ---- */

static bool take_version(struct reader *reader, const struct strings *words, struct error *error)
{
    (void)reader;
    uint64_t version;
    return (parse_count(words->items[0], &version) && version == FORMAT_VERSION) ||
           fail(error, "this heapmark reads version %d, not '%s'", FORMAT_VERSION, words->items[0]);
}

static bool take_size(struct reader *reader, const struct strings *words, struct error *error)
{
    if (reader->size)
        return fail(error, "there is a `size` line already");
    uint64_t chosen = 0;
    for (size_t i = 0; i < words->count; i++) {
        uint64_t size;
        if (!parse_count(words->items[i], &size) || size == 0 || size > MAX_SIZE)
            return fail(error, "size takes a whole number from 1 to %" PRIu64 ", not '%s'",
                        MAX_SIZE, words->items[i]);
        if (i > 0 && size > chosen)
            return fail(error, "the second size is for --quick, and cannot be above the first");
        if (i == 0 || reader->sizing.quick)
            chosen = size;
    }
    reader->size = text_format("%.0f", fmax(1, (double)chosen * reader->sizing.scale));
    return true;
}

static bool take_needs(struct reader *reader, const struct strings *words, struct error *error)
{
    (void)error;
    strings_add(&reader->program->needs, words->items[0]);
    strings_add(&reader->program->packages, words->items[1]);
    return true;
}

static bool take_env(struct reader *reader, const struct strings *words, struct error *error)
{
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        if (*word == '=' || !strchr(word, '='))
            return fail(error, "env takes NAME=VALUE, not '%s'", word);
        if (text_starts_with(word, "LD_PRELOAD="))
            return fail(error, "LD_PRELOAD is heapmark's to set");
        strings_add(&reader->program->environment, word);
    }
    return true;
}

static bool take_unset(struct reader *reader, const struct strings *words, struct error *error)
{
    for (size_t i = 0; i < words->count; i++) {
        if (strchr(words->items[i], '='))
            return fail(error, "unset takes names, not '%s'", words->items[i]);
        strings_add(&reader->program->environment, words->items[i]);
    }
    return true;
}

/* Outputs are deleted before each check, so they must not be able to name a file of the user's. */
static bool take_output(struct reader *reader, const struct strings *words, struct error *error)
{
    for (size_t i = 0; i < words->count; i++) {
        if (strchr(words->items[i], '/'))
            return fail(error, "output takes - or a file name with no folder, not '%s'",
                        words->items[i]);
        strings_add(&reader->program->outputs, words->items[i]);
    }
    return true;
}

static const struct keyword {
    const char *name, *usage;
    size_t fewest, most; /* words */
    bool (*take)(struct reader *reader, const struct strings *words, struct error *error);
} keywords[] = {
    {"version", "NUMBER", 1, 1, take_version},
    {"size", "NUMBER [NUMBER-FOR-QUICK]", 1, 2, take_size},
    {"needs", "PROGRAM PACKAGE", 2, 2, take_needs},
    {"env", "NAME=VALUE...", 1, SIZE_MAX, take_env},
    {"unset", "NAME...", 1, SIZE_MAX, take_unset},
    {"output", "FILE...", 1, SIZE_MAX, take_output},
};

static bool take_words(struct reader *reader, const struct keyword *keyword, char *rest,
                       struct error *error)
{
    struct program_step line = {0};
    bool ok = split(reader, rest, &line, error);
    size_t count = line.argv.count;
    if (ok && (line.input || line.output || count < keyword->fewest || count > keyword->most))
        ok = fail(error, "the form is `%s %s`", keyword->name, keyword->usage);
    ok = ok && keyword->take(reader, &line.argv, error);
    strings_free(&line.argv);
    free(line.input);
    free(line.output);
    return ok;
}

static bool take_preparation(struct reader *reader, char *rest, struct error *error)
{
    struct program *program = reader->program;
    program->preparations = grow_by_one(program->preparations, program->preparation_count,
                                        sizeof *program->preparations);
    return split(reader, rest, &program->preparations[program->preparation_count++], error);
}

static bool take_command(struct reader *reader, char *rest, struct error *error)
{
    struct program *program = reader->program;
    if (program->shown)
        return fail(error, "there is a `command` line already");
    program->shown = fill_in(reader, rest, "{here}");
    if (!split(reader, rest, &program->command, error))
        return false;
    return !program->command.output ||
           fail(error, "a command takes no >: `output -` checks its standard output");
}

/* Text that is copied from a web page has them between its words. Within quotes they stay. */
static void blank_no_break_spaces(char *line)
{
    char *to = line, quote = 0;
    for (const char *from = line; *from; from++) {
        bool is_space = !quote && text_starts_with(from, "\xc2\xa0");
        if (*from == quote)
            quote = 0;
        else if (!quote && (*from == '\'' || *from == '"'))
            quote = *from;
        *to++ = (char)(is_space ? ' ' : *from);
        from += is_space;
    }
    *to = '\0';
}

static bool take_line(struct reader *reader, char *line, struct error *error)
{
    blank_no_break_spaces(line);
    char *rest = text_trim(line);
    if (!*rest || *rest == '#')
        return true;
    const char *name = rest;
    rest += strcspn(rest, BLANKS);
    if (*rest)
        *rest++ = '\0';
    rest = text_trim(rest);

    if (strcasecmp(name, "description") == 0) {
        free(reader->program->description);
        reader->program->description = text_copy(rest);
        return true;
    }
    if (strcasecmp(name, "prepare") == 0)
        return take_preparation(reader, rest, error);
    if (strcasecmp(name, "command") == 0)
        return take_command(reader, rest, error);
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (strcasecmp(name, keywords[i].name) == 0)
            return take_words(reader, &keywords[i], rest, error);
    return fail(error,
                "'%.*s' is not one of version, description, needs, size, env, unset, prepare, "
                "command and output",
                utf8_fit(name, 40), name);
}

static bool take_lines(struct reader *reader, struct infile *in, struct error *error)
{
    const char *path = reader->program->path;
    char *line;
    size_t length;
    while (infile_line(in, &line, &length, error)) {
        if (!line)
            return reader->program->shown || fail(error, "%s: there is no `command` line", path);
        if (!take_line(reader, line, error))
            return fail_within(error, "%s:%" PRIu64 ": ", path, infile_line_number(in));
    }
    return false;
}

bool program_read(struct program *program, const char *path, struct program_sizing sizing,
                  struct error *error)
{
    program->path = text_copy(path);
    struct infile *in = infile_open(path, error);
    if (!in)
        return false;
    char *folder = path_folder(path);
    struct reader reader = {.program = program, .sizing = sizing, .here = realpath(folder, NULL)};
    bool ok = reader.here ? take_lines(&reader, in, error) : fail_errno(error, "%s", folder);
    free(reader.here);
    free(reader.size);
    free(folder);
    infile_close(in);
    return ok;
}
