#include "output/report/template.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

struct filling {
    FILE *out;
    char *text;
    size_t size;
    long section_start;
    bool has_field, has_value; /* the section so far */
    bool in_code;
    unsigned line_ends; /* how many the output ends in */
};

/* Of the field that `at` starts with, braces and all; or 0. */
static size_t field_length(const char *at)
{
    if (!text_starts_with(at, "{{"))
        return 0;
    size_t blank = strspn(at + 2, " "), inner = strspn(at + 2, "abcdefghijklmnopqrstuvwxyz-_ ");
    return inner > blank && text_starts_with(at + 2 + inner, "}}") ? inner + 4 : 0;
}

static void end_section(struct filling *filling)
{
    if (filling->has_field && !filling->has_value) {
        fseek(filling->out, filling->section_start, SEEK_SET);
        filling->line_ends = 2;
    }
    filling->section_start = ftell(filling->out);
    filling->has_field = filling->has_value = false;
}

static void start_line(struct filling *filling, const char *line)
{
    size_t level = strspn(line, "#");
    if (text_starts_with(line, "```") || text_starts_with(line, "~~~"))
        filling->in_code = !filling->in_code;
    else if (!filling->in_code && level > 0 && line[level] == ' ')
        end_section(filling);
}

/* Empty fields and comments would leave runs of blank lines. */
static void put_character(struct filling *filling, char c)
{
    filling->line_ends = c == '\n' ? filling->line_ends + 1 : 0;
    if (filling->line_ends <= 2 || filling->in_code)
        fputc(c, filling->out);
}

static bool put_field(struct filling *filling, const char *at, size_t length, field_writer *write,
                      void *context, struct error *error)
{
    char *field = must(strndup(at + 2, length - 4));
    long before = ftell(filling->out);
    bool ok = write(filling->out, text_trim(field), context, error);
    filling->has_field = true;
    if (ftell(filling->out) > before) {
        fflush(filling->out);
        filling->has_value = true;
        filling->line_ends = filling->text[filling->size - 1] == '\n';
    }
    free(field);
    return ok;
}

static size_t line_of(const char *text, const char *at)
{
    size_t line = 1;
    for (; text < at; text++)
        line += *text == '\n';
    return line;
}

char *template_fill(const char *text, const char *path, field_writer *write, void *context,
                    struct error *error)
{
    struct filling filling = {.line_ends = 2};
    filling.out = must(open_memstream(&filling.text, &filling.size));
    bool ok = true;
    for (const char *at = text; ok && *at;) {
        if (at == text || at[-1] == '\n')
            start_line(&filling, at);
        const char *comment_end = text_starts_with(at, "<!--") ? strstr(at, "-->") : NULL;
        size_t length = field_length(at);
        if (comment_end && !filling.in_code) {
            at = comment_end + strlen("-->");
        } else if (length && !filling.in_code) {
            ok = put_field(&filling, at, length, write, context, error) ||
                 fail_within(error, "%s:%zu: ", path, line_of(text, at));
            at += length;
        } else if (text_starts_with(at, "\r\n")) {
            at++;
        } else {
            put_character(&filling, *at++);
        }
    }
    end_section(&filling);
    fputc('\0', filling.out);
    fclose(filling.out);
    if (ok)
        return filling.text;
    free(filling.text);
    return NULL;
}
