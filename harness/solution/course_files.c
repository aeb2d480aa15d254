#include "solution/course_files.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/files.h"

enum {
    LONGEST_FILE = 1 << 20
};

char *path_in(const char *folder, const char *name)
{
    return text_equal(folder, ".")
               ? text_copy(name)
               : text_format("%s%s%s", folder, text_ends_with(folder, "/") ? "" : "/", name);
}

char *folder_above(const char *folder)
{
    struct stat status;
    const char *base = path_base(folder);
    bool is_plain_name =
        *base && *base != '.' && lstat(folder, &status) == 0 && S_ISDIR(status.st_mode);
    return is_plain_name ? path_folder(folder) : path_in(folder, "..");
}

void course_folders_add(struct strings *folders, const char *top)
{
    static const char *const usual[] = {"include", "inc", "src"};
    strings_enter(folders, top);
    for (size_t i = 0; i < COUNT_OF(usual); i++) {
        char *path = path_in(top, usual[i]);
        if (is_folder(path))
            strings_enter(folders, path);
        free(path);
    }
}

char *course_file(const struct strings *folders, const char *name)
{
    for (size_t i = 0; i < folders->count; i++) {
        char *path = path_in(folders->items[i], name);
        if (is_file(path))
            return path;
        free(path);
    }
    return NULL;
}

char *course_file_text(const char *path)
{
    struct stat status;
    struct error ignored;
    bool fit = path && stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
               status.st_size <= LONGEST_FILE;
    return fit ? read_file(path, NULL, &ignored) : NULL;
}

bool is_course_folder(const char *folder)
{
    static const char *const names[] = {"config.h", "memlib.h", "mdriver.c", "Makefile"};
    struct strings folders = {0};
    course_folders_add(&folders, folder);
    char *found = NULL;
    for (size_t i = 0; !found && i < COUNT_OF(names); i++)
        found = course_file(&folders, names[i]);
    bool is = found != NULL;
    free(found);
    strings_free(&folders);
    return is;
}
