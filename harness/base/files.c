#include "base/files.h"

#include <dirent.h>
#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define READ_FILE_LIMIT ((size_t)1 << 30)

bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

bool is_plain_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

const char *path_base(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_folder(const char *path)
{
    const char *slash = strrchr(path, '/');
    if (!slash)
        return text_copy(".");
    return must(strndup(path, slash == path ? 1 : (size_t)(slash - path)));
}

bool make_folders(const char *path, struct error *error)
{
    if (is_folder(path))
        return true;
    char *parent = path_folder(path);
    bool ok = text_equal(parent, path) || make_folders(parent, error);
    free(parent);
    if (ok && mkdir(path, 0777) != 0 && !(errno == EEXIST && is_folder(path)))
        return fail_errno(error, "%s: cannot make this folder", path);
    return ok;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    remove(path);
    return 0;
}

void remove_tree(const char *path)
{
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static int by_bytes(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

bool list_folder(const char *path, struct strings *names, struct error *error)
{
    struct dirent **entries;
    int count = scandir(path, &entries, NULL, by_bytes);
    if (count < 0)
        return fail_errno(error, "%s", path);
    for (int i = 0; i < count; i++) {
        if (entries[i]->d_name[0] != '.')
            strings_add(names, entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
    return true;
}

char *read_file(const char *path, size_t *size, struct error *error)
{
    FILE *file = fopen(path, "rbe");
    if (!file) {
        error_set_errno(error, "%s", path);
        return NULL;
    }
    size_t used = 0, room = 2048;
    char *bytes = NULL;
    do {
        room *= 2;
        bytes = must(realloc(bytes, room + 1));
        used += fread(bytes + used, 1, room - used, file);
    } while (used == room && room < READ_FILE_LIMIT);
    bool ok = ferror(file) ? fail_errno(error, "%s", path)
                           : used < room || fail(error, "%s: too large, at 1 GiB or more", path);
    fclose(file);
    if (!ok) {
        free(bytes);
        return NULL;
    }
    bytes[used] = '\0';
    if (size)
        *size = used;
    return bytes;
}

char *read_descriptor(int fd, size_t *size)
{
    struct stat status;
    size_t length = fstat(fd, &status) == 0 ? (size_t)status.st_size : 0;
    char *bytes = allocate(length + 1, 1);
    ssize_t got = pread(fd, bytes, length, 0);
    if (size)
        *size = got > 0 ? (size_t)got : 0;
    return bytes;
}
