#include "output/report/contents_list.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

/* Spelled as GitHub does it. The prefix keeps ours apart from the figures' ids. */
static char *anchor_of(const char *heading, bool own)
{
    char *anchor = text_format("%s%s", own ? "section-" : "", heading), *to = anchor;
    for (const char *at = anchor; *at; at++) {
        unsigned char c = (unsigned char)*at;
        if (isalnum(c) || c >= 0x80 || strchr(" -_", c))
            *to++ = (char)(c == ' ' ? '-' : tolower(c));
    }
    *to = '\0';
    return anchor;
}

char *with_contents_list(const char *markdown, bool anchors)
{
    struct strings lines = {0}, links = {0};
    char *copy = text_copy(markdown), *rest = copy;
    bool in_code = false, wanted = strstr(markdown, CONTENTS_MARK) != NULL;
    for (const char *line; (line = strsep(&rest, "\n"));) {
        in_code ^= text_starts_with(line, "```") || text_starts_with(line, "~~~");
        if (!wanted || in_code || !text_starts_with(line, "## ")) {
            strings_add(&lines, line);
            continue;
        }
        const char *heading = line + strlen("## ");
        char *anchor = anchor_of(heading, anchors);
        strings_add_format(&links, "[%s](#%s)", heading, anchor);
        strings_add_format(&lines, anchors ? "## %s<a id=\"%s\"></a>" : "## %s", heading, anchor);
        free(anchor);
    }
    char *text = strings_join(&lines, "\n"), *list = strings_join(&links, " · ");
    char *whole = text_replace(text, CONTENTS_MARK, list);
    free(list);
    free(text);
    free(copy);
    strings_free(&links);
    strings_free(&lines);
    return whole;
}
