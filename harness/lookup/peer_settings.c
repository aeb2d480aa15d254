#include "lookup/peer_settings.h"

#include <ctype.h>
#include <dlfcn.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "measure/settings.h"

#define TUNABLES "GLIBC_TUNABLES="
#define MIMALLOC "MIMALLOC_"

/* From mallopt(3), jemalloc's TUNING.md, mimalloc's list of options and gperftools' manual. */
static const struct {
    const char *peer, *settings;
    const char *formerly; /* for a version that does not know `settings` */
} tuned[] = {
    {"glibc", "MALLOC_ARENA_MAX=2", NULL},
    /* Setting it, even to its default, stops this and the trim threshold from growing. */
    {"glibc", "MALLOC_MMAP_THRESHOLD_=131072", NULL},
    {"jemalloc", "MALLOC_CONF=background_thread:true", NULL},
    {"jemalloc", "MALLOC_CONF=dirty_decay_ms:0", NULL},
    {"jemalloc", "MALLOC_CONF=narenas:1", NULL},
    {"mimalloc", "MIMALLOC_PURGE_DELAY=0", "MIMALLOC_DECOMMIT_DELAY=0"},
    {"tcmalloc", "TCMALLOC_RELEASE_RATE=10", NULL},
    {"tcmalloc", "TCMALLOC_AGGRESSIVE_DECOMMIT=true", NULL},
};

/* The loader reads glibc's settings. */
static char *file_that_reads(const struct peer *peer)
{
    Dl_info loader;
    if (peer->library[0])
        return peer_library(peer);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives its address as a number
    return dladdr((void *)_r_debug.r_ldbase, &loader) ? text_copy(loader.dli_fname) : NULL;
}

/* A program that looks a name up must hold it. A file that cannot be read gets the benefit. */
static bool holds_name(const struct peer *peer, const char *name)
{
    struct error ignored;
    size_t size;
    char *path = file_that_reads(peer), *bytes = path ? read_file(path, &size, &ignored) : NULL;
    bool holds = !bytes || memmem(bytes, size, name, strlen(name) + 1);
    free(bytes);
    free(path);
    return holds;
}

/* mimalloc holds its options in lower case, with no prefix. */
static bool knows(const struct peer *peer, const char *name)
{
    if (!text_equal(peer->name, "mimalloc"))
        return holds_name(peer, name);
    if (!text_starts_with(name, MIMALLOC))
        return false;
    char *option = text_copy(name + strlen(MIMALLOC));
    for (char *at = option; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    bool known = holds_name(peer, option);
    free(option);
    return known;
}

static bool is_whole_number(const char *text)
{
    char *end;
    (void)strtoull(text, &end, 0);
    return end > text && !*end;
}

static char *objection_to_pair(const struct peer *peer, const char *pair)
{
    size_t length = strcspn(pair, "=");
    char *name = must(strndup(pair, length)), *why = NULL;
    if (!knows(peer, name))
        why = text_format("has no setting %s in the version that is installed", name);
    else if (!peer->library[0] && !(pair[length] && is_whole_number(pair + length + 1)))
        why = text_format("takes a whole number for %s, with no unit", name);
    free(name);
    return why;
}

/* Tunables other than malloc's, such as glibc.cpu.hwcaps, apply under any allocator. */
static char *objection_to_tunables(const struct peer *peer, const char *list)
{
    char *copy = text_copy(list), *rest = copy, *why = NULL;
    for (const char *pair; !why && (pair = strsep(&rest, ":"));)
        if (*pair && (text_starts_with(pair, "glibc.malloc.") || !text_starts_with(pair, "glibc.")))
            why = objection_to_pair(peer, pair);
    free(copy);
    return why;
}

char *peer_objection(const struct peer *peer, const char *setting)
{
    if (text_starts_with(setting, TUNABLES))
        return objection_to_tunables(peer, setting + strlen(TUNABLES));
    return setting_is_for_malloc(setting) ? objection_to_pair(peer, setting) : NULL;
}

void tuned_peers(struct strings *names)
{
    for (size_t i = 0; i < COUNT_OF(tuned); i++) {
        char *why =
            tuned[i].formerly ? peer_objection(peer_named(tuned[i].peer), tuned[i].settings) : NULL;
        strings_add_format(names, "%s %s", why ? tuned[i].formerly : tuned[i].settings,
                           tuned[i].peer);
        free(why);
    }
}
