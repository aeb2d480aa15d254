#include "solution/folder_copy.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/places.h"

enum {
    MOST_ENTRIES = 2000,
    LARGEST_FILE = 256 << 10
};

/* Folders that wait to be copied, and where to. */
struct queue {
    struct strings from, to;
    size_t next, entries;
    const char *scratch;
};

static bool copy_file(const char *from, const char *to, const struct stat *status)
{
    int out = open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, (status->st_mode & 0700) | 0600);
    if (out < 0)
        return false;
    bool wanted = status->st_size <= LARGEST_FILE && !text_ends_with(from, ".rep");
    int in = wanted ? open(from, O_RDONLY | O_CLOEXEC) : -1;
    bool whole = in < 0 || sendfile(out, in, NULL, (size_t)status->st_size) == status->st_size;
    if (in >= 0)
        close(in);
    close(out);
    if (!whole)
        unlink(to); /* a tool will say that it is missing, but would not notice half of it */
    return whole;
}

static void copy_entry(struct queue *queue, const char *name)
{
    char *from = text_format("%s/%s", queue->from.items[queue->next], name);
    char *to = text_format("%s/%s", queue->to.items[queue->next], name);
    struct stat status;
    bool exists = stat(from, &status) == 0;
    if (exists && S_ISREG(status.st_mode)) {
        copy_file(from, to, &status);
    } else if (exists && S_ISDIR(status.st_mode) && name[0] != '.' &&
               !text_equal(from, queue->scratch) && mkdir(to, 0700) == 0) {
        strings_add(&queue->from, from);
        strings_add(&queue->to, to);
    }
    free(from);
    free(to);
}

/* The limit holds for each tree, but not for the files of the user's folder itself. */
static void copy_tree(struct queue *queue, const char *from, const char *to)
{
    strings_add(&queue->from, from);
    strings_add(&queue->to, to);
    for (queue->entries = 0; queue->next < queue->from.count; queue->next++) {
        bool limited = queue->next > 0;
        DIR *folder = opendir(queue->from.items[queue->next]);
        for (struct dirent *entry; folder && (entry = readdir(folder));) {
            if (limited && queue->entries++ >= MOST_ENTRIES)
                break;
            copy_entry(queue, entry->d_name);
        }
        if (folder)
            closedir(folder);
    }
}

bool folder_copy_make(struct folder_copy *copy, const char *folder, unsigned levels,
                      struct error *error)
{
    *copy = (struct folder_copy){.original = text_copy(folder)};
    char *scratch = place_scratch(error);
    if (!scratch)
        return false;
    copy->scratch = must(realpath(scratch, NULL));
    free(scratch);
    char *from = realpath(folder, NULL);
    if (!from)
        return fail_errno(error, "%s", folder);
    /* The whole path is kept, so that ../ stays inside the scratch folder. */
    copy->folder = text_format("%s%s", copy->scratch, from);
    bool ok = make_folders(copy->folder, error);
    struct queue queue = {.scratch = copy->scratch};
    for (unsigned level = 0; ok && level <= levels; level++) {
        char *to = text_format("%s%s", copy->scratch, from), *above = path_folder(from);
        copy_tree(&queue, from, to);
        free(to);
        free(from);
        from = above;
    }
    free(from);
    strings_free(&queue.from);
    strings_free(&queue.to);
    return ok;
}

void folder_copy_remove(struct folder_copy *copy)
{
    if (copy->scratch)
        remove_tree(copy->scratch);
    free(copy->scratch);
    free(copy->folder);
    free(copy->original);
    *copy = (struct folder_copy){0};
}

char *folder_copy_translate(const struct folder_copy *copy, const char *text)
{
    return text_replace(text, copy->scratch, "");
}

static bool stays_inside(const char *path)
{
    return *path != '/' && !strstr(path, "..");
}

bool folder_copy_add_empty(const struct folder_copy *copy, const char *path)
{
    if (!stays_inside(path))
        return false;
    struct error ignored;
    char *full = text_format("%s/%s", copy->folder, path), *folder = path_folder(full);
    bool added = make_folders(folder, &ignored) && copy_file("/dev/null", full, &(struct stat){0});
    free(folder);
    free(full);
    return added;
}

bool folder_copy_edit(const struct folder_copy *copy, const char *path, const char *old,
                      const char *new)
{
    struct error ignored;
    char *full = text_format("%s/%s", copy->folder, path);
    char *text = stays_inside(path) && is_plain_file(full) ? read_file(full, NULL, &ignored) : NULL;
    int fd =
        text && strstr(text, old) ? open(full, O_WRONLY | O_TRUNC | O_NOFOLLOW | O_CLOEXEC) : -1;
    bool changed = false;
    if (fd >= 0) {
        char *edited = text_replace(text, old, new);
        changed = write(fd, edited, strlen(edited)) > 0;
        free(edited);
        close(fd);
    }
    free(text);
    free(full);
    return changed;
}
