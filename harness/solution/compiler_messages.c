#include "solution/compiler_messages.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"

enum {
    WARNINGS_SHOWN = 3,
    ERROR_LINES_SHOWN = 40
};

void note_warnings(const char *path, char *text, struct strings *notes)
{
    size_t count = 0;
    for (char *rest = text, *line; (line = strsep(&rest, "\n"));)
        if (strstr(line, ": warning: ") && ++count <= WARNINGS_SHOWN)
            strings_add(notes, line);
    if (count > WARNINGS_SHOWN)
        strings_add_format(notes, "%s has %zu more warnings", path, count - WARNINGS_SHOWN);
}

static bool is_warning(const char *line)
{
    return strstr(line, ": warning: ") && !strstr(line, "undefined reference");
}

/* A warning's lines last until the next one that is neither a note nor indented. */
void note_errors(const char *path, char *text, struct strings *notes)
{
    struct strings all = {0}, shown = {0};
    for (char *rest = text_trim(text), *line; (line = strsep(&rest, "\n"));)
        strings_add(&all, line);
    bool is_long = all.count > ERROR_LINES_SHOWN, in_warning = false;
    for (size_t i = 0; i < all.count && shown.count < ERROR_LINES_SHOWN; i++) {
        const char *line = all.items[i];
        if (*line != ' ' && !strstr(line, ": note: "))
            in_warning = is_warning(line);
        bool is_heading = text_ends_with(line, ":") || text_ends_with(line, ",");
        bool heads_warning = is_heading && i + 1 < all.count && is_warning(all.items[i + 1]);
        if (!is_long || !(in_warning || heads_warning))
            strings_add(&shown, line);
    }
    if (is_long)
        strings_add_format(&shown, "(%zu more lines of warnings and later errors are left out)",
                           all.count - shown.count);
    char *joined = strings_join(&shown, "\n");
    strings_add_format(notes, "%s does not build:\n%s", path, joined);
    free(joined);
    strings_free(&shown);
    strings_free(&all);
}

char *first_error(const struct strings *messages)
{
    static const char *const signs[] = {"undefined reference", "multiple definition", "error", ""};
    char *text = strings_join(messages, ""), *line = NULL;
    for (size_t i = 0; !line; i++)
        line = strstr(text, signs[i]);
    while (line > text && line[-1] != '\n')
        line--;
    char *copy =
        text_format("%.*s", utf8_fit(line, (size_t)fmin(300, (double)strcspn(line, "\n"))), line);
    free(text);
    return copy;
}
