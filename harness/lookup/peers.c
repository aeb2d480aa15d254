#include "lookup/peers.h"

#include <dlfcn.h>
#include <gnu/libc-version.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/places.h"
#include "base/process.h"
#include "base/text.h"

const struct peer peers[] = {
    {"glibc", "the C library's own malloc", "libc6", {NULL}},
    {"jemalloc",
     "size classes in arenas, with a cache for each thread",
     "libjemalloc2",
     {"libjemalloc.so.2"}},
    {"mimalloc",
     "pages of one size class, each with its own free lists",
     "libmimalloc2.0",
     {"libmimalloc.so.2", "libmimalloc.so.3", "libmimalloc.so.1"}},
    {"tcmalloc",
     "a cache for each thread over central spans (gperftools)",
     "libtcmalloc-minimal4",
     {"libtcmalloc_minimal.so.4", "libtcmalloc.so.4"}},
};
const size_t peer_count = COUNT_OF(peers);

const struct peer *peer_named(const char *name)
{
    for (size_t i = 0; i < peer_count; i++)
        if (text_equal(peers[i].name, name))
            return &peers[i];
    return NULL;
}

/* Loading a library to learn its path would run its constructors here, so we look for it where
 * the loader would. */
static void library_folders(struct strings *folders)
{
    const char *chosen = getenv("LD_LIBRARY_PATH");
    for (const char *at = chosen ? chosen : ""; *at; at += strspn(at, ":")) {
        size_t length = strcspn(at, ":");
        if (*at == '/')
            strings_add_format(folders, "%.*s", (int)length, at);
        at += length;
    }
    strings_add(folders, "/usr/local/lib");
    Dl_info libc;
    if (dladdr((void *)gnu_get_libc_version, &libc)) {
        char *folder = path_folder(libc.dli_fname);
        strings_add(folders, folder);
        strings_add_format(folders, "/usr%s", folder);
        free(folder);
    }
    strings_add(folders, "/usr/lib64");
    strings_add(folders, "/usr/lib");
}

char *peer_library(const struct peer *peer)
{
    struct strings folders = {0};
    library_folders(&folders);
    char *found = NULL;
    for (size_t i = 0; !found && i < folders.count; i++) {
        for (size_t k = 0; !found && k < COUNT_OF(peer->library) && peer->library[k]; k++) {
            char *path = text_format("%s/%s", folders.items[i], peer->library[k]);
            found = is_file(path) ? realpath(path, NULL) : NULL;
            free(path);
        }
    }
    strings_free(&folders);
    return found;
}

char *peer_version(const char *library)
{
    if (!library)
        return text_copy(gnu_get_libc_version());
    char *program = place_lib("peer-version"), *version = NULL;
    struct strings setenv = {0};
    strings_add_format(&setenv, "LD_PRELOAD=%s", library);
    struct launch launch = {.argv = (char *[]){program, NULL}, .setenv = &setenv};
    struct captured said;
    struct error ignored;
    if (process_capture(&launch, &said, &ignored)) {
        said.out[strspn(said.out, "0123456789.")] = '\0';
        version = said.code == 0 ? text_copy_if_any(said.out) : NULL;
        captured_free(&said);
    }
    strings_free(&setenv);
    free(program);
    return version;
}
