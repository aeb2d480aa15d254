#include "output/stale_files.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "output/chart.h"
#include "output/markup.h"

enum {
    MOST_NAMED = 6
};

static bool holds(const char *path, const char *mark)
{
    struct error ignored;
    char *text = is_plain_file(path) ? read_file(path, NULL, &ignored) : NULL;
    bool found = text && strstr(text, mark);
    free(text);
    return found;
}

static bool is_our_picture(const char *path)
{
    const char *dot = strrchr(path, '.');
    enum chart_format format;
    if (!dot || !chart_format_parse(dot + 1, &format))
        return false;
    char *script = text_format("%.*s.gp", (int)(dot - path), path);
    bool ours = holds(script, CHART_SCRIPT_OPENING);
    free(script);
    return ours;
}

static bool is_our_table(const char *path)
{
    return text_ends_with(path, ".tex") && holds(path, LATEX_TABLE_OPENING);
}

static void find(const char *folder, bool (*is_ours)(const char *path), const struct strings *fresh,
                 struct strings *paths)
{
    struct error ignored;
    struct strings names = {0};
    list_folder(folder, &names, &ignored);
    for (size_t i = 0; i < names.count; i++) {
        char *path = text_format("%s/%s", folder, names.items[i]);
        if (!strings_contain(fresh, path) && is_ours(path))
            strings_add(paths, path);
        free(path);
    }
    strings_free(&names);
}

void find_stale_pictures(const char *folder, const struct strings *fresh, struct strings *paths)
{
    find(folder, is_our_picture, fresh, paths);
}

void find_stale_tables(const char *folder, const struct strings *fresh, struct strings *paths)
{
    find(folder, is_our_table, fresh, paths);
}

void note_stale_files(const struct strings *paths, struct strings *notes)
{
    char *list = name_list(paths, MOST_NAMED);
    if (paths->count > 0)
        strings_add_format(notes, "Left from an earlier call, and perhaps from other results: %s.",
                           list);
    free(list);
}
