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

const char *class_csv(unsigned students)
{
    struct strings rows = {0};
    strings_add(&rows, "allocator,workload,status,util,kops,ops,p50_ns,p99_ns,p999_ns\n"
                       "cheat,one,ok,1,900000,9,0,0,0\ncheat,two,crash,,,9,,,\n"
                       "glibc,one,ok,,100000,9,5,5,5\nglibc,two,ok,,100000,9,5,5,5\n");
    for (unsigned n = 1; n <= students; n++)
        for (int two = 0; two < 2; two++)
            strings_add_format(&rows, "s%u,%s,ok,%g,%u,9,%u,%u,%u\n", n, two ? "two" : "one",
                               two ? 0.5 : n / 100.0, 1000 * n, n, n, n);
    char *text = strings_join(&rows, "");
    const char *path = csv_file("class", text);
    free(text);
    strings_free(&rows);
    return path;
}
