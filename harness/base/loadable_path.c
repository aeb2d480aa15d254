#include "base/loadable_path.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include "base/files.h"
#include "base/places.h"
#include "base/preload_target.h"

/* Links outlive heapmark, since the command's descendants may too. */
static char *folder_for_links(struct error *error)
{
    char *folder = place_cache("links", error);
    if (folder && !loader_misreads(folder))
        return folder;
    free(folder);
    folder = text_format("/tmp/heapmark-links-%u", getuid());
    struct stat status;
    mkdir(folder, 0700);
    if (lstat(folder, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == getuid() &&
        (status.st_mode & 077) == 0)
        return folder;
    error_set(error, "%s is not a private folder of yours", folder);
    free(folder);
    return NULL;
}

static char *link_to(const char *target, struct error *error)
{
    char *folder = folder_for_links(error);
    if (!folder)
        return NULL;
    char *link =
        text_format("%s/%016" PRIx64, folder, (uint64_t)XXH3_64bits(target, strlen(target)));
    free(folder);
    if (symlink(target, link) == 0 || errno == EEXIST)
        return link;
    error_set_errno(error, "%s", link);
    free(link);
    return NULL;
}

/* A link to its folder is better than one to the file, as $ORIGIN then holds. */
char *loadable_path(const char *path, struct error *error)
{
    if (access(path, R_OK) != 0) {
        error_set_errno(error, "%s", path);
        return NULL;
    }
    if (!loader_misreads(path))
        return text_copy(path);
    if (loader_misreads(path_base(path)))
        return link_to(path, error);
    char *folder = path_folder(path), *link = link_to(folder, error);
    char *through_link = link ? text_format("%s/%s", link, path_base(path)) : NULL;
    free(link);
    free(folder);
    return through_link;
}
