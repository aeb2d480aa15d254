#include "measure/settings.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BLANKS " \t"

static bool starts_with_setting(const char *text)
{
    const char *at = text;
    while (isalnum((unsigned char)*at) || *at == '_')
        at++;
    return at > text && *at == '=' && !isdigit((unsigned char)*text);
}

static bool same_name(const char *a, const char *b)
{
    return strncmp(a, b, strcspn(a, "=") + 1) == 0;
}

/* As in a shell, the last of one name stands. */
static void set(struct strings *settings, const char *setting)
{
    for (size_t i = 0; i < settings->count; i++) {
        if (same_name(settings->items[i], setting)) {
            free(settings->items[i]);
            settings->items[i] = text_copy(setting);
            return;
        }
    }
    strings_add(settings, setting);
}

const char *settings_split(const char *argument, struct strings *settings)
{
    const char *rest = argument;
    char *word = allocate(strlen(argument) + 1, 1);
    while (starts_with_setting(rest) && access(rest, F_OK) != 0) {
        const char *next = shell_word(rest, word);
        next += strspn(next, BLANKS);
        if (!*next)
            break;
        if (settings)
            set(settings, word);
        rest = next;
    }
    free(word);
    return rest;
}

static char *quoted(const char *setting)
{
    const char *value = strchr(setting, '=') + 1;
    char *safe = shell_quoted(value);
    char *text = text_format("%.*s%s", (int)(value - setting), setting, safe);
    free(safe);
    return text;
}

char *settings_before(const struct strings *settings, const char *rest)
{
    struct strings words = {0};
    for (size_t i = 0; i < settings->count; i++)
        strings_take(&words, quoted(settings->items[i]));
    if (*rest)
        strings_add(&words, rest);
    char *text = strings_join(&words, " ");
    strings_free(&words);
    return text;
}

bool setting_is_for_malloc(const char *setting)
{
    static const char *const prefixes[] = {"GLIBC_TUNABLES=", "MALLOC_", "MIMALLOC_", "TCMALLOC_"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (text_starts_with(setting, prefixes[i]))
            return starts_with_setting(setting);
    return false;
}

void settings_inherited(const struct strings *named, struct strings *inherited)
{
    for (char **entry = environ; *entry; entry++) {
        bool stands = setting_is_for_malloc(*entry);
        for (size_t i = 0; stands && i < named->count; i++)
            stands = !same_name(named->items[i], *entry);
        if (stands)
            strings_add(inherited, *entry);
    }
}

static bool has_all_settings(const struct strings *words, const struct strings *of)
{
    for (size_t i = 0; i < of->count; i++)
        if (setting_is_for_malloc(of->items[i]) && !strings_contain(words, of->items[i]))
            return false;
    return true;
}

bool same_inherited_settings(const char *flags, const char *other_flags)
{
    if (text_equal(flags, other_flags))
        return true;
    struct strings a = {0}, b = {0};
    words_split(&a, flags ? flags : "");
    words_split(&b, other_flags ? other_flags : "");
    bool same = has_all_settings(&a, &b) && has_all_settings(&b, &a);
    strings_free(&a);
    strings_free(&b);
    return same;
}

char *settings_to_paste(const struct strings *named, const char *libraries)
{
    struct strings all = {0};
    settings_inherited(named, &all);
    strings_add_all(&all, named);
    if (libraries && *libraries)
        strings_add_format(&all, "LD_PRELOAD=%s", libraries);
    char *text = settings_before(&all, "");
    strings_free(&all);
    return text;
}
