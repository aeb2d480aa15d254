#include "base/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *text_vformat(const char *format, va_list arguments)
{
    char *text = NULL;
    return must(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *text_copy(const char *text)
{
    return must(strdup(text));
}

char *text_copy_if_any(const char *text)
{
    return text && *text ? text_copy(text) : NULL;
}

char *text_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = text_vformat(format, arguments);
    va_end(arguments);
    return text;
}

bool text_equal(const char *a, const char *b)
{
    return strcmp(a ? a : "", b ? b : "") == 0;
}

bool text_starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool text_ends_with(const char *text, const char *suffix)
{
    size_t length = strlen(text), tail = strlen(suffix);
    return length >= tail && strcmp(text + length - tail, suffix) == 0;
}

char *text_trim(char *text)
{
    while (isspace((unsigned char)*text))
        text++;
    for (size_t end = strlen(text); end > 0 && isspace((unsigned char)text[end - 1]); end--)
        text[end - 1] = '\0';
    return text;
}

char *text_replace(const char *text, const char *old, const char *new)
{
    struct strings parts = {0};
    for (const char *at; (at = strstr(text, old)); text = at + strlen(old))
        strings_take(&parts, must(strndup(text, (size_t)(at - text))));
    strings_add(&parts, text);
    char *joined = strings_join(&parts, new);
    strings_free(&parts);
    return joined;
}

char *shell_quoted(const char *text)
{
    bool plain = *text != '\0';
    for (const char *at = text; *at; at++)
        plain &= isalnum((unsigned char)*at) || strchr("_-+=/.,:@%", *at);
    if (plain)
        return text_copy(text);
    char *quoted = allocate(4 * strlen(text) + 3, 1), *end = stpcpy(quoted, "'");
    for (; *text; text++)
        end = *text == '\'' ? stpcpy(end, "'\\''") : mempcpy(end, text, 1);
    *end = '\'';
    return quoted;
}

void strings_take(struct strings *list, char *text)
{
    if (!list->items)
        list->items = grow_by_one(NULL, 0, sizeof *list->items);
    list->items = grow_by_one(list->items, list->count + 1, sizeof *list->items);
    list->items[list->count++] = text;
}

void strings_add(struct strings *list, const char *text)
{
    strings_take(list, text_copy(text));
}

void strings_add_format(struct strings *list, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    strings_take(list, text_vformat(format, arguments));
    va_end(arguments);
}

void strings_add_all(struct strings *list, const struct strings *more)
{
    for (size_t i = 0; more && i < more->count; i++)
        strings_add(list, more->items[i]);
}

size_t strings_place(const struct strings *list, const char *text)
{
    /* From the end, since rows come in runs that repeat the newest name. */
    for (size_t i = list->count; i-- > 0;)
        if (text_equal(list->items[i], text))
            return i;
    return list->count;
}

size_t strings_enter(struct strings *list, const char *text)
{
    size_t place = strings_place(list, text);
    if (place == list->count)
        strings_add(list, text ? text : "");
    return place;
}

bool strings_contain(const struct strings *list, const char *text)
{
    return strings_place(list, text) < list->count;
}

char *strings_join(const struct strings *list, const char *separator)
{
    size_t length = 1;
    for (size_t i = 0; i < list->count; i++)
        length += strlen(list->items[i]) + strlen(separator);
    char *joined = allocate(length, 1), *end = joined;
    for (size_t i = 0; i < list->count; i++)
        end = stpcpy(stpcpy(end, i ? separator : ""), list->items[i]);
    return joined;
}

char *name_list(const struct strings *names, size_t most)
{
    if (names->count < 2)
        return strings_join(names, "");
    bool all = names->count <= most + 1;
    struct strings head = {names->items, all ? names->count - 1 : most};
    char *start = strings_join(&head, ", ");
    char *list = all ? text_format("%s and %s", start, names->items[head.count])
                     : text_format("%s and %zu more", start, names->count - most);
    free(start);
    return list;
}

void strings_free(struct strings *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (struct strings){0};
}

const char *shell_word(const char *text, char *word)
{
    const char *at = text;
    for (char quote = 0; *at && (quote || !isspace((unsigned char)*at)); at++) {
        if (*at == quote)
            quote = 0;
        else if (!quote && (*at == '"' || *at == '\''))
            quote = *at;
        else if (*at == '\\' && at[1] && (!quote || (quote == '"' && strchr("\"\\$`", at[1]))))
            *word++ = *++at;
        else
            *word++ = *at;
    }
    *word = '\0';
    return at;
}

void words_split(struct strings *words, const char *text)
{
    char *word = allocate(strlen(text) + 1, 1);
    for (const char *at = text; *at;) {
        if (isspace((unsigned char)*at)) {
            at++;
            continue;
        }
        at = shell_word(at, word);
        strings_add(words, word);
    }
    free(word);
}
