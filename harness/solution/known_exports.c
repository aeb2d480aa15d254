#include "solution/known_exports.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "base/files.h"
#include "solution/course_files.h"

static struct known_file {
    uint64_t key;
    struct strings exports;
} * known;
static size_t known_count;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static uint64_t mix(uint64_t hash, const char *text)
{
    return XXH3_64bits_withSeed(text, strlen(text), hash);
}

/* A file that cannot be read is like no other. */
static uint64_t mix_file(uint64_t hash, const char *path)
{
    char *text = course_file_text(path);
    hash = mix(mix(hash, path_base(path)), text ? text : path);
    free(text);
    return hash;
}

uint64_t exports_key(const struct solution *solution, const char *path)
{
    struct strings command = solution_preprocessor(solution, path), names = {0};
    uint64_t hash = mix_file(0, path);
    for (size_t i = 0; i < command.count; i++)
        hash = mix(hash, command.items[i]);
    struct error ignored;
    char *folder = path_folder(path);
    list_folder(folder, &names, &ignored);
    for (size_t i = 0; i < names.count; i++) {
        char *header = path_in(folder, names.items[i]);
        if (text_ends_with(header, ".h"))
            hash = mix_file(hash, header);
        free(header);
    }
    free(folder);
    strings_free(&names);
    strings_free(&command);
    return hash;
}

static bool includes_only_headers_beside(const char *path, const struct strings *included)
{
    char *folder = path_folder(path);
    bool only = true;
    for (size_t i = 1; only && i < included->count; i++) {
        const char *file = included->items[i];
        char *its_folder = path_folder(file);
        only =
            text_equal(its_folder, folder) && text_ends_with(file, ".h") && *path_base(file) != '.';
        free(its_folder);
    }
    free(folder);
    return only;
}

void exports_remember(uint64_t key, const char *path, const struct strings *included,
                      const struct strings *exports)
{
    if (!includes_only_headers_beside(path, included))
        return;
    pthread_mutex_lock(&lock);
    known = grow_by_one(known, known_count, sizeof *known);
    known[known_count] = (struct known_file){.key = key};
    strings_add_all(&known[known_count++].exports, exports);
    pthread_mutex_unlock(&lock);
}

bool exports_known_to_lack(uint64_t key, const struct strings *names)
{
    pthread_mutex_lock(&lock);
    size_t at = 0;
    while (at < known_count && known[at].key != key)
        at++;
    bool lacks = at < known_count;
    for (size_t i = 0; lacks && i < names->count; i++)
        lacks = !strings_contain(&known[at].exports, names->items[i]);
    pthread_mutex_unlock(&lock);
    return lacks;
}
