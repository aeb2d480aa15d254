#include "base/places.h"

#include <stdlib.h>

#include "base/files.h"
#include "base/text.h"

static char *under_prefix(const char *folder, const char *name)
{
    char *program = realpath("/proc/self/exe", NULL);
    char *bin = path_folder(program ? program : "."), *prefix = path_folder(bin);
    char *path = text_format("%s/%s/heapmark/%s", prefix, folder, name);
    free(prefix);
    free(bin);
    free(program);
    return path;
}

char *place_lib(const char *name)
{
    return under_prefix("lib", name);
}

char *place_share(const char *name)
{
    return under_prefix("share", name);
}

char *place_cache(const char *name, struct error *error)
{
    const char *cache = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    char *path;
    if (cache && *cache == '/') {
        path = text_format("%s/heapmark/%s", cache, name);
    } else if (home && *home) {
        path = text_format("%s/.cache/heapmark/%s", home, name);
    } else {
        error_set(error, "no place for a cache: set XDG_CACHE_HOME or HOME");
        return NULL;
    }
    if (make_folders(path, error))
        return path;
    error_prefix(error, "no place for a cache (XDG_CACHE_HOME chooses another): ");
    free(path);
    return NULL;
}

char *place_scratch(struct error *error)
{
    const char *folder = getenv("TMPDIR");
    char *path = text_format("%s/heapmark-XXXXXX", folder && *folder ? folder : "/tmp");
    if (mkdtemp(path))
        return path;
    error_set_errno(error, "%s: cannot make a temporary folder", path);
    free(path);
    return NULL;
}
