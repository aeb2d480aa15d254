/* The preprocessor reads the headers and then headers/constants.txt, which has a line for each
 * constant: its name in quotes, the name itself, and a semicolon. */
#include "solution/course.h"

#include <math.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/places.h"
#include "solution/course_files.h"
#include "solution/expression.h"

#define AT(member) offsetof(struct course, member)

static const struct constant {
    const char *name;
    size_t offset;
    double least, most;
} constants[] = {
    {"ALIGNMENT", AT(alignment), 1, 4096},
    {"MAX_HEAP", AT(max_heap), 1, 0x1p62},
    {"MAX_DENSE_HEAP", AT(max_heap), 1, 0x1p62},
    {"MAX_HEAP_SIZE", AT(max_heap), 1, 0x1p62},
    {"MEM_ALLOWANCE", AT(allowance), 0, 0x1p62},
    {"SPARSE_MODE", AT(sparse_mode), 0, 1},
    {"ALT_GRADING_IS_SET", AT(alt_grading), 0, 1},
    {"UTIL_WEIGHT", AT(util_weight), 0, 1},
    {"AVG_LIBC_THRUPUT", AT(libc_throughput), 1, 1e15},
    {"MIN_SPACE", AT(min_space), 0, 1},
    {"MAX_SPACE", AT(max_space), 0, 1},
    {"MIN_SPEED", AT(min_speed), 0, 1e15},
    {"MAX_SPEED", AT(max_speed), 0, 1e15},
    {"MIN_SPEED_RATIO", AT(min_speed_ratio), 0, 1000},
    {"MAX_SPEED_RATIO", AT(max_speed_ratio), 0, 1000},
};

static double *member(struct course *course, const struct constant *constant)
{
    return (void *)((char *)course + constant->offset);
}

struct course course_unknown(void)
{
    struct course course = {0};
    for (size_t i = 0; i < COUNT_OF(constants); i++)
        *member(&course, &constants[i]) = NAN;
    return course;
}

/* What a macro expanded to: nothing, if it is not defined. */
static struct span expansion(const struct tokens *tokens, const char *name)
{
    struct span all = span_of(tokens), found = {NULL, NULL};
    char *label = text_format("\"%s\"", name);
    for (const struct token *token = all.first; token < all.end; token++)
        if (token_is(token, label))
            found.first = found.end = token + 1;
    free(label);
    while (found.end && found.end < all.end && !token_is(found.end, ";"))
        found.end++;
    if (span_has(found, name))
        found.end = found.first;
    return found;
}

static bool take_constants(struct course *course, const struct tokens *tokens, size_t word,
                           const char *path, struct strings *messages)
{
    bool sets_any = false;
    for (size_t i = 0; i < COUNT_OF(constants); i++) {
        const struct constant *constant = &constants[i];
        struct span span = expansion(tokens, constant->name);
        if (span.first == span.end)
            continue;
        double value = *member(course, constant) = expression_value(span, word);
        bool is_alignment = constant->offset == AT(alignment);
        sets_any = true;
        if (value >= constant->least && value <= constant->most &&
            (!is_alignment || value == exp2(round(log2(value)))))
            continue;
        strings_add_format(messages, "%s: error: %s is '%.*s', but must be a %s from %g to %g\n",
                           path, constant->name,
                           (int)(span.end[-1].start + span.end[-1].length - span.first->start),
                           span.first->start, is_alignment ? "power of two" : "number",
                           constant->least, constant->most);
        return false;
    }
    struct strings folder = {0};
    span_strings(expansion(tokens, "TRACEDIR"), &folder);
    course->trace_folder = folder.count > 0 ? text_copy(folder.items[0]) : NULL;
    strings_free(&folder);
    span_strings(expansion(tokens, "DEFAULT_TRACEFILES"), &course->traces);
    if (sets_any || course->trace_folder || course->traces.count > 0)
        course->config = text_copy(path);
    return true;
}

static bool defines_a_constant(const char *path)
{
    char *text = course_file_text(path);
    bool defines = false;
    for (const char *at = text; !defines && at && (at = strstr(at, "define"));) {
        at += strlen("define");
        at += strspn(at, " \t");
        char *name = text_format("%.*s", (int)strcspn(at, " \t\r\n("), at);
        defines = is_one_of(name, "TRACEDIR DEFAULT_TRACEFILES");
        for (size_t i = 0; i < COUNT_OF(constants); i++)
            defines |= text_equal(name, constants[i].name);
        free(name);
    }
    free(text);
    return defines;
}

static void add_if_defining(struct strings *files, const struct strings *folders, const char *name)
{
    char *path = course_file(folders, name);
    if (defines_a_constant(path))
        strings_add(files, path);
    free(path);
}

/* A later file overrides an earlier, so config.h has the last word among the headers. An mm.h with
 * no driver near it may well be the student's own. */
static struct strings find_headers(const struct strings *folders, bool has_driver)
{
    struct strings headers = {0};
    if (has_driver)
        add_if_defining(&headers, folders, "mm.h");
    add_if_defining(&headers, folders, "memlib.h");
    char *config = course_file(folders, "config.h");
    if (config)
        strings_take(&headers, config);
    return headers;
}

static enum step preprocess(const struct strings *preprocessor, const struct strings *files,
                            char **text, struct strings *messages, struct error *error)
{
    struct strings command = {0};
    strings_add_all(&command, preprocessor);
    words_split(&command, "-E -P -w -x c");
    for (size_t i = 0; i < files->count; i++) {
        strings_add(&command, "-imacros");
        strings_add(&command, files->items[i]);
    }
    strings_take(&command, place_share("harness/worker/dialects/headers/constants.txt"));
    return tool_run(&command, text, messages, error);
}

enum step course_read(struct course *course, const struct strings *folders, size_t word,
                      const struct strings *preprocessor, struct strings *messages,
                      struct error *error)
{
    *course = course_unknown();
    course->driver = driver_read(folders);
    struct strings headers = find_headers(folders, course->driver.path != NULL), all = {0};
    strings_add_all(&all, &headers);
    add_if_defining(&all, folders, "memlib.c");
    add_if_defining(&all, folders, "mdriver.c");

    /* Those two may include a header that was not kept, which is no fault of the solution. */
    struct strings ignored = {0};
    char *text = NULL;
    bool all_read = all.count > headers.count &&
                    preprocess(preprocessor, &all, &text, &ignored, error) == STEP_DONE;
    enum step step = all_read || headers.count == 0
                         ? STEP_DONE
                         : preprocess(preprocessor, &headers, &text, messages, error);
    if (text) {
        char *label = name_list(all_read ? &all : &headers, all.count);
        struct tokens tokens = tokens_of(text);
        if (!take_constants(course, &tokens, word, label, messages))
            step = STEP_REFUSED;
        tokens_free(&tokens);
        free(label);
    }
    course->driver.own_formula |= course->driver.path && course->alt_grading == 1;
    free(text);
    strings_free(&ignored);
    strings_free(&all);
    strings_free(&headers);
    return step;
}

void course_free(struct course *course)
{
    free(course->config);
    free(course->driver.path);
    free(course->trace_folder);
    strings_free(&course->traces);
    *course = course_unknown();
}
