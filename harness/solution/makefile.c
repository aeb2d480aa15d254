#include "solution/makefile.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/infile.h"
#include "solution/tools.h"

enum {
    LONGEST_MAKEFILE = 1 << 20,
    MOST_EXPANSIONS = 200 /* variables may refer to themselves */
};

struct reading {
    struct strings names, values;
    int conditionals; /* that are open. We cannot judge them, so their lines are passed over */
    bool in_compile_rule;
    char *recipe; /* of the rule that compiles mm.c */
};

static char **variable(struct reading *reading, const char *name)
{
    size_t i = 0;
    while (i < reading->names.count && !text_equal(reading->names.items[i], name))
        i++;
    if (i == reading->names.count) {
        strings_add(&reading->names, name);
        strings_add(&reading->values, "");
    }
    return &reading->values.items[i];
}

static char *expand(struct reading *reading, const char *text)
{
    char *result = text_copy(text);
    for (int i = 0; i < MOST_EXPANSIONS && strlen(result) < LONGEST_MAKEFILE; i++) {
        char *start = strchr(result, '$');
        if (!start || !start[1])
            break;
        char *end = strchr("({", start[1]) ? strpbrk(start, ")}") : start + 1;
        if (!end)
            break;
        *start = *end = '\0';
        const char *value = end > start + 1 ? *variable(reading, start + 2) : "";
        char *next = text_format("%s%s%s", result, value, end + 1);
        free(result);
        result = next;
    }
    return result;
}

static bool names_any(const char *text, const char *choices)
{
    struct strings words = {0}, wanted = {0};
    words_split(&words, text);
    words_split(&wanted, choices);
    bool found = false;
    for (size_t i = 0; i < words.count; i++)
        found |= strings_contain(&wanted, words.items[i]);
    strings_free(&words);
    strings_free(&wanted);
    return found;
}

/* `left` is all that stands before the equals sign, such as "all: CFLAGS +". */
static void assign(struct reading *reading, char *left, const char *right)
{
    size_t length = strlen(left);
    char how = (char)(length > 0 && strchr("+?:", left[length - 1]) ? left[length - 1] : '=');
    while (length > 0 && strchr("+?:", left[length - 1]))
        left[--length] = '\0';
    char *colon = strchr(left, ':');
    if (colon) {
        *colon = '\0';
        if (!names_any(left, "all release mdriver mm.o mm-native.o"))
            return;
    }
    char *name = text_trim(colon ? colon + 1 : left), *space = strrchr(name, ' ');
    char *added = how == ':' ? expand(reading, right) : text_copy(right);
    char **value = variable(reading, space ? space + 1 : name), *old = *value;
    *value =
        how == '?' && *old ? text_copy(old) : text_format("%s %s", how == '+' ? old : "", added);
    free(old);
    free(added);
}

static void read_line(struct reading *reading, char *line)
{
    line[strcspn(line, "#")] = '\0';
    if (line[0] == '\t') {
        if (reading->in_compile_rule && !reading->conditionals && names_any(line, "-c")) {
            free(reading->recipe);
            reading->recipe = text_copy(line);
        }
        return;
    }
    line = text_trim(line);
    if (text_starts_with(line, "ifeq") || text_starts_with(line, "ifneq") ||
        text_starts_with(line, "ifdef") || text_starts_with(line, "ifndef"))
        reading->conditionals++;
    if (text_equal(line, "endif") && reading->conditionals > 0)
        reading->conditionals--;
    char *equals = strchr(line, '='), *colon = strchr(line, ':');
    if (equals && !reading->conditionals) {
        *equals = '\0';
        assign(reading, line, equals + 1);
    } else if (colon && !equals) {
        *colon = '\0';
        reading->in_compile_rule = names_any(line, "mm.o %.o .c.o");
    }
}

static void join_continued_lines(char *text)
{
    for (char *at = text; (at = strchr(at, '\\')); at++) {
        size_t length = text_starts_with(at, "\\\r\n") ? 3 : text_starts_with(at, "\\\n") ? 2 : 0;
        memset(at, ' ', length);
    }
}

static bool changes_meaning(const char *flag)
{
    return text_starts_with(flag, "-O") || text_starts_with(flag, "-std=") ||
           ((text_starts_with(flag, "-D") || text_starts_with(flag, "-U")) && flag[2]) ||
           names_any(flag, "-fgnu89-inline -fwrapv -fms-extensions -fno-builtin -funsigned-char");
}

static struct makefile interpret(const char *command, const char *folder)
{
    struct makefile makefile = {0};
    struct strings words = {0};
    words_split(&words, command);
    bool has_level = false;
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        has_level |= text_starts_with(word, "-O");
        if (text_equal(word, "-m32") || text_equal(word, "-m64"))
            makefile.bits = word[2] == '3' ? 32 : 64;
        else if (i == 0 && strstr(path_base(word), "clang"))
            makefile.wants_clang = true;
        else if (text_starts_with(word, "-I") && word[2] && word[2] != '/')
            strings_add_format(&makefile.flags, "-I%s/%s", folder, word + 2);
        else if (changes_meaning(word) && !strings_contain(&makefile.flags, word))
            strings_add(&makefile.flags, word);
    }
    if (!has_level)
        strings_add(&makefile.flags, "-O0");
    strings_free(&words);
    return makefile;
}

static char *text_of_makefile(const char *folder)
{
    static const char *const names[] = {"GNUmakefile", "makefile", "Makefile"};
    char *text = NULL;
    for (size_t i = 0; !text && i < COUNT_OF(names); i++) {
        struct error ignored;
        size_t size;
        char *path = text_format("%s/%s", folder, names[i]);
        text = is_file(path) ? infile_read_all(path, LONGEST_MAKEFILE, &size, &ignored) : NULL;
        free(path);
    }
    return text;
}

struct makefile makefile_read(const char *folder)
{
    char *text = text_of_makefile(folder);
    if (!text || !(strstr(text, "mdriver") || strstr(text, "mm.o"))) {
        free(text);
        return (struct makefile){0};
    }
    struct reading reading = {0};
    join_continued_lines(text);
    for (char *rest = text, *line; (line = strsep(&rest, "\n"));)
        read_line(&reading, line);
    char *command =
        expand(&reading, reading.recipe ? reading.recipe : "$(CC) $(CPPFLAGS) $(CFLAGS)");
    struct makefile makefile = interpret(command, folder);
    free(command);
    free(reading.recipe);
    strings_free(&reading.names);
    strings_free(&reading.values);
    free(text);
    return makefile;
}
