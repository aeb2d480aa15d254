#include "details/folder.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>
#include <xxhash.h>

#include "base/files.h"
#include "base/outfile.h"
#include "details/file.h"
#include "details/take.h"

enum {
    SETTING_DIGITS = 16,
    NAMES_DIGITS = 8
};

struct file_name {
    char text[SETTING_DIGITS + NAMES_DIGITS + sizeof "-.txt"];
};

static uint64_t hash_on(uint64_t hash, const char *text)
{
    return XXH64(text ? text : "", text ? strlen(text) : 0, hash);
}

static uint64_t hash_figure_on(uint64_t hash, double figure)
{
    char text[32] = "";
    if (measured(figure))
        snprintf(text, sizeof text, "%.0f", figure);
    return hash_on(hash, text);
}

/* Stored folders depend on these names: they must never change. */
static struct file_name name_for(const struct cell *cell)
{
    uint64_t setting =
        hash_on(hash_on(hash_on(0, cell->allocator_hash), cell->trace_hash), cell->build);
    setting = hash_figure_on(hash_figure_on(setting, cell->alignment), cell->peak_heap);
    uint32_t names = (uint32_t)hash_on(hash_on(0, cell->allocator), cell->workload);
    struct file_name name;
    snprintf(name.text, sizeof name.text, "%016" PRIx64 "-%08" PRIx32 ".txt", setting, names);
    return name;
}

static bool is_ours(const char *file)
{
    static const char digits[] = "0123456789abcdef";
    return strspn(file, digits) == SETTING_DIGITS && file[SETTING_DIGITS] == '-' &&
           strspn(file + SETTING_DIGITS + 1, digits) == NAMES_DIGITS &&
           text_equal(file + SETTING_DIGITS + 1 + NAMES_DIGITS, ".txt");
}

static char *path_for(const struct details_folder *details_folder, const struct cell *cell)
{
    return text_format("%s/%s", details_folder->folder, name_for(cell).text);
}

bool details_folder_open(struct details_folder *details_folder, const char *csv_path,
                         struct error *error)
{
    const char *dot = strrchr(path_base(csv_path), '.');
    size_t length =
        dot && strcasecmp(dot, ".csv") == 0 ? (size_t)(dot - csv_path) : strlen(csv_path);
    *details_folder =
        (struct details_folder){.folder = text_format("%.*s.details", (int)length, csv_path)};
    return !is_folder(details_folder->folder) ||
           list_folder(details_folder->folder, &details_folder->files, error);
}

bool details_folder_create(struct details_folder *details_folder, const char *output,
                           struct error *error)
{
    if (!output || outfile_is_stream(output))
        return fail(error, "--details needs -o FILE.csv: they are kept beside it, in FILE.details");
    if (!details_folder_open(details_folder, output, error) ||
        !make_folders(details_folder->folder, error))
        return false;
    char *probe = text_format("%s/probe", details_folder->folder);
    bool ok = outfile_probe(probe, error);
    free(probe);
    return ok;
}

bool details_folder_take(const struct details_folder *details_folder, const struct trial *trial,
                         struct error *error)
{
    if (!details_folder->folder)
        return true;
    char *path = path_for(details_folder, &trial->cell);
    struct details *details = details_take(trial, error);
    bool ok = details && details_write(details, &trial->cell, path, error);
    details_free(details);
    free(path);
    return ok;
}

bool details_folder_time(const struct details_folder *details_folder, const struct trial *trial,
                         struct error *error)
{
    if (!details_folder->folder || trial->trace->phase_count == 0 || !measured(trial->cell.kops))
        return true;
    char *path = path_for(details_folder, &trial->cell);
    struct details *details = details_read(path, &trial->cell, error);
    bool ok = details &&
              (details->phase_count == 0 || (details_time_phases(details, trial, error) &&
                                             details_write(details, &trial->cell, path, error)));
    details_free(details);
    free(path);
    return ok;
}

bool details_folder_covers(const struct details_folder *details_folder, const struct cell *cell,
                           const struct trace *trace)
{
    if (!details_folder->folder || cell->status != STATUS_OK)
        return true;
    struct error ignored;
    char *path = path_for(details_folder, cell);
    struct details *details = details_read(path, cell, &ignored);
    bool covered =
        details && details_phases_match(details, trace) &&
        (details->phase_count == 0 || !measured(cell->kops) || details_timed_for(details, cell));
    details_free(details);
    free(path);
    return covered;
}

void details_folder_prune(const struct details_folder *details_folder, const struct cell *cells,
                          size_t count)
{
    struct strings wanted = {0};
    for (size_t i = 0; details_folder->files.count > 0 && i < count; i++)
        if (cells[i].status == STATUS_OK)
            strings_add(&wanted, name_for(&cells[i]).text);
    for (size_t i = 0; i < details_folder->files.count; i++) {
        const char *file = details_folder->files.items[i];
        if (is_ours(file) && !strings_contain(&wanted, file)) {
            char *path = text_format("%s/%s", details_folder->folder, file);
            unlink(path);
            free(path);
        }
    }
    strings_free(&wanted);
}

char *details_folder_find(const struct details_folder *details_folder, const struct cell *cell,
                          bool renamed)
{
    struct file_name name = name_for(cell);
    for (size_t i = 0; i < details_folder->files.count; i++) {
        const char *file = details_folder->files.items[i];
        if (strncmp(file, name.text, renamed ? SETTING_DIGITS : sizeof name.text) == 0 &&
            is_ours(file))
            return text_format("%s/%s", details_folder->folder, file);
    }
    return NULL;
}

void details_folder_close(struct details_folder *details_folder)
{
    free(details_folder->folder);
    strings_free(&details_folder->files);
    *details_folder = (struct details_folder){0};
}
