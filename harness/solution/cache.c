#include "solution/cache.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/files.h"
#include "base/places.h"

enum {
    DAY = 24 * 60 * 60,
    DAYS_KEPT = 30
};

static _Thread_local char last_draft[PATH_MAX];

char *cache_entry(const char *key, struct error *error)
{
    char *folder = place_cache("builds", error);
    char *entry = folder ? text_format("%s/%s", folder, key) : NULL;
    free(folder);
    return entry;
}

bool cache_holds(const char *entry, const char *const *names)
{
    bool whole = true;
    for (; whole && *names; names++) {
        struct stat status;
        char *path = text_format("%s/%s", entry, *names);
        whole = stat(path, &status) == 0 && status.st_size > 0;
        free(path);
    }
    if (whole)
        utimensat(AT_FDCWD, entry, NULL, 0);
    return whole;
}

char *cache_draft(const char *entry, struct error *error)
{
    char *draft = text_format("%s.draft-XXXXXX", entry);
    if (mkdtemp(draft)) {
        snprintf(last_draft, sizeof last_draft, "%s", draft);
        return draft;
    }
    error_set_errno(error, "%s: cannot make a folder to build in", draft);
    free(draft);
    return NULL;
}

const char *cache_last_draft(void)
{
    return *last_draft ? last_draft : NULL;
}

/* In the sandbox, the linker cannot mark its program as one. */
static void make_runnable(const char *draft, const char *const *names)
{
    for (; *names; names++) {
        char *path = text_format("%s/%s", draft, *names);
        if (!text_ends_with(path, ".o") && access(path, X_OK) != 0)
            chmod(path, S_IRWXU);
        free(path);
    }
}

bool cache_publish(const char *draft, const char *entry, const char *const *names,
                   struct error *error)
{
    make_runnable(draft, names);
    if (rename(draft, entry) == 0)
        return true;
    bool ok = cache_holds(entry, names);
    if (!ok) {
        remove_tree(entry); /* what a cleaner or a power cut left of it */
        ok = rename(draft, entry) == 0 || cache_holds(entry, names) ||
             fail_errno(error, "%s: cannot keep the build", entry);
    }
    remove_tree(draft);
    return ok;
}

void cache_prune(void)
{
    struct error ignored;
    struct strings names = {0};
    char *folder = place_cache("builds", &ignored);
    if (folder)
        list_folder(folder, &names, &ignored);
    for (size_t i = 0; i < names.count; i++) {
        struct stat status;
        char *path = text_format("%s/%s", folder, names.items[i]);
        time_t kept = strstr(names.items[i], ".draft-") ? DAY : DAYS_KEPT * DAY;
        if (lstat(path, &status) == 0 && time(NULL) - status.st_mtime > kept)
            remove_tree(path);
        free(path);
    }
    strings_free(&names);
    free(folder);
}
