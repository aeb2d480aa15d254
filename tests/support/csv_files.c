#include "support/csv_files.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/outfile.h"
#include "base/places.h"
#include "support/testing.h"

static char *folder;
static struct strings written;

const char *csv_file(const char *name, const char *text)
{
    struct error error;
    if (!folder)
        folder = must(place_scratch(&error));
    strings_add_format(&written, "%s/%s.csv", folder, name);
    assert_true(write_file(written.items[written.count - 1], text, strlen(text), &error));
    return written.items[written.count - 1];
}

int csv_teardown(void **state)
{
    (void)state;
    if (folder)
        remove_tree(folder);
    free(folder);
    folder = NULL;
    strings_free(&written);
    return 0;
}

void collect(struct collection *collection, const char *const *paths)
{
    struct strings list = {0};
    for (; *paths; paths++)
        strings_add(&list, *paths);
    struct error error;
    if (!collection_read(collection, &list, &error))
        fail_msg("%s", error.text);
    strings_free(&list);
}

void assert_holds(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("expected to find:\n%s\nin:\n%s", part, text);
}

void assert_any_holds(const struct strings *texts, const char *part)
{
    char *all = strings_join(texts, "\n");
    assert_holds(all, part);
    free(all);
}
