/* How files are named in results. */
#include "base/files.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* An extension starts with a letter, so that python3.11.rep keeps its version. In libx.so.2, all
 * from .so on is one. */
static void cut_extensions(char *path)
{
    char *base = path + (path_base(path) - path);
    char *library = strstr(base, ".so.");
    if (library && library > base)
        *library = '\0';
    for (char *dot; (dot = strrchr(base, '.')) && dot > base && isalpha((unsigned char)dot[1]);)
        *dot = '\0';
}

/* The folder is resolved but not the file, so that a link keeps the name it was given. */
static char *full_path(const char *path)
{
    if (!strchr(path, '/') && access(path, F_OK) != 0)
        return text_copy(path);
    char *folder = path_folder(path), *real = realpath(folder, NULL);
    char *full = text_format("%s/%s", real ? real : folder, path_base(path));
    free(real);
    free(folder);
    return full;
}

/* The last `parts` parts of a path. */
static const char *tail(const char *path, size_t parts)
{
    for (const char *at = path + strlen(path); at > path; at--)
        if (at[-1] == '/' && --parts == 0)
            return at;
    return path + (*path == '/');
}

/* The shortest tail of paths[index] that no different path ends in. */
static const char *unique_tail(const struct strings *paths, size_t index)
{
    const char *path = paths->items[index];
    size_t parts = 1;
    for (size_t other = 0; other < paths->count; other++) {
        if (text_equal(path, paths->items[other]))
            continue;
        while (tail(path, parts) != tail(path, parts + 1) &&
               text_equal(tail(path, parts), tail(paths->items[other], parts)))
            parts++;
    }
    return tail(path, parts);
}

/* If the folder of `path` is a link, puts the link's name into `stem`, which it takes. */
static char *through_link(char *stem, const char *path)
{
    char *folder = path_folder(path), target;
    if (readlink(folder, &target, 1) > 0) {
        char *link = full_path(folder), *linked = text_format("%s/%s", link, path_base(stem));
        free(link);
        free(stem);
        stem = linked;
    }
    free(folder);
    return stem;
}

/* mm.old.c and mm.new.c lose only their last extension. */
static void keep_telling_parts(const struct strings *paths, struct strings *stems)
{
    bool *twinned = allocate(stems->count, sizeof *twinned);
    for (size_t i = 0; i < stems->count; i++)
        for (size_t other = 0; other < i; other++)
            if (text_equal(stems->items[i], stems->items[other]))
                twinned[i] = twinned[other] = true;
    for (size_t i = 0; i < stems->count; i++) {
        if (!twinned[i])
            continue;
        char *full = full_path(paths->items[i]), *dot = strrchr(full, '.');
        if (dot && dot >= full + strlen(stems->items[i]))
            *dot = '\0';
        full = through_link(full, paths->items[i]);
        free(stems->items[i]);
        stems->items[i] = full;
    }
    free(twinned);
}

void names_for_paths(const struct strings *paths, struct strings *names)
{
    struct strings stems = {0};
    for (size_t i = 0; i < paths->count; i++) {
        char *full = full_path(paths->items[i]);
        if (strchr(full, '/'))
            cut_extensions(full);
        strings_add(&stems, full);
        free(full);
    }
    keep_telling_parts(paths, &stems);
    for (size_t i = 0; i < stems.count; i++) {
        const char *stem = unique_tail(&stems, i);
        char *name = text_copy(stem);
        for (unsigned copy = 2; strings_contain(names, name); copy++) {
            free(name);
            name = text_format("%s-%u", stem, copy);
        }
        strings_add(names, name);
        free(name);
    }
    strings_free(&stems);
}
