#include "results/name_clashes.h"

#include <stdlib.h>

#include "base/utf8.h"
#include "measure/settings.h"
#include "results/grid.h"

bool same_machine(const struct cell *a, const struct cell *b)
{
    return text_equal(a->machine, b->machine) && (a->machine || text_equal(a->cpu, b->cpu));
}

/* What a file does not say cannot set two rows apart. */
static bool may_equal(const char *a, const char *b)
{
    return !a || !b || text_equal(a, b);
}

static bool same_trace(const struct cell *a, const struct cell *b)
{
    if (cell_is_system(a) && cell_is_system(b) &&
        (!cell_same_threads(a, b) || !text_equal(a->trim_hash, b->trim_hash)))
        return false;
    if (a->trace_hash && b->trace_hash)
        return text_equal(a->trace_hash, b->trace_hash);
    return !measured(a->ops) || !measured(b->ops) || a->ops == b->ops;
}

/* The hash is of compiled code, which differs between machines for one source: there, the commit
 * speaks for a built-in, and the name for a system's library. */
static bool same_code(const struct cell *a, const struct cell *b)
{
    if (measured(a->alignment) && measured(b->alignment) && a->alignment != b->alignment)
        return false;
    if (!may_equal(a->build, b->build) || !may_equal(a->heap, b->heap))
        return false;
    if (a->flags && b->flags && !same_inherited_settings(a->flags, b->flags))
        return false;
    if (may_equal(a->allocator_hash, b->allocator_hash))
        return true;
    bool one_commit =
        a->commit && text_equal(a->commit, b->commit) && !text_ends_with(a->commit, "-dirty");
    return !same_machine(a, b) && (one_commit || cell_is_system(a));
}

struct kind {
    size_t name, hash; /* offsets in a cell */
    bool (*same)(const struct cell *a, const struct cell *b);
    const char *things;
};

static char **text_at(struct cell *cell, size_t offset)
{
    return (char **)((char *)cell + offset);
}

/* The rows that bear one name, and which of the name's meanings each has. */
struct bearers {
    size_t *rows, *meaning, count;
    size_t *firsts, meanings; /* the first row of each meaning */
};

static bool fits(const struct results *rows, const struct bearers *bearers, const struct kind *kind,
                 size_t meaning, const struct cell *cell)
{
    for (size_t i = 0; i < bearers->count; i++)
        if (bearers->meaning[i] == meaning && !kind->same(&rows->cells[bearers->rows[i]], cell))
            return false;
    return true;
}

static void add_bearer(const struct results *rows, struct bearers *bearers, const struct kind *kind,
                       size_t row)
{
    const struct cell *cell = &rows->cells[row];
    size_t meaning = 0;
    while (meaning < bearers->meanings &&
           !(kind->same(&rows->cells[bearers->firsts[meaning]], cell) &&
             fits(rows, bearers, kind, meaning, cell)))
        meaning++;
    if (meaning == bearers->meanings)
        bearers->firsts[bearers->meanings++] = row;
    bearers->rows[bearers->count] = row;
    bearers->meaning[bearers->count++] = meaning;
}

enum tag {
    BY_FILE,
    BY_HASH,
    BY_NUMBER
};

/* False if two would be alike, or one is in use. */
static bool try_names(struct results *rows, const struct strings *files,
                      const struct bearers *bearers, const struct kind *kind, enum tag tag,
                      const struct strings *in_use, struct strings *names)
{
    strings_free(names);
    for (size_t n = 1; names->count < bearers->meanings; n++) {
        size_t row = bearers->firsts[names->count];
        const char *old = *text_at(&rows->cells[row], kind->name);
        const char *hash = *text_at(&rows->cells[row], kind->hash);
        hash = hash ? hash : "no hash";
        char *name = tag == BY_FILE   ? text_format("%s (%s)", old, files->items[row])
                     : tag == BY_HASH ? text_format("%s (%.*s)", old, utf8_fit(hash, 8), hash)
                                      : text_format("%s (%zu)", old, n);
        bool free_to_use = !strings_contain(names, name) && !strings_contain(in_use, name);
        if (free_to_use)
            strings_add(names, name);
        free(name);
        if (!free_to_use && tag != BY_NUMBER)
            return false;
    }
    return true;
}

static void rename_bearers(struct results *rows, const struct strings *files,
                           const struct bearers *bearers, const struct kind *kind,
                           struct strings *in_use, struct strings *notes)
{
    struct strings names = {0};
    for (enum tag tag = BY_FILE; !try_names(rows, files, bearers, kind, tag, in_use, &names);)
        tag++;
    char *list = name_list(&names, 6);
    strings_add_format(
        notes, "The name %s stands for %zu different %s, which are kept apart as %s.",
        *text_at(&rows->cells[bearers->rows[0]], kind->name), names.count, kind->things, list);
    for (size_t i = 0; i < bearers->count; i++) {
        char **name = text_at(&rows->cells[bearers->rows[i]], kind->name);
        free(*name);
        *name = text_copy(names.items[bearers->meaning[i]]);
    }
    strings_add_all(in_use, &names);
    free(list);
    strings_free(&names);
}

static void name_kind_apart(struct results *rows, const struct strings *files,
                            const struct kind *kind, struct strings *notes)
{
    struct strings in_use = {0};
    size_t *places = allocate(rows->count, sizeof *places);
    for (size_t row = 0; row < rows->count; row++)
        places[row] = strings_enter(&in_use, *text_at(&rows->cells[row], kind->name));
    struct bearers bearers = {.rows = allocate(rows->count, sizeof(size_t)),
                              .meaning = allocate(rows->count, sizeof(size_t)),
                              .firsts = allocate(rows->count, sizeof(size_t))};
    for (size_t place = 0, given = in_use.count; place < given; place++) {
        bearers.count = bearers.meanings = 0;
        for (size_t row = 0; row < rows->count; row++)
            if (places[row] == place)
                add_bearer(rows, &bearers, kind, row);
        if (bearers.meanings > 1)
            rename_bearers(rows, files, &bearers, kind, &in_use, notes);
    }
    free(bearers.rows);
    free(bearers.meaning);
    free(bearers.firsts);
    free(places);
    strings_free(&in_use);
}

/* The workload is what gets a new name, so that no allocator is set against one that had them off.
 */
static void name_huge_pages_apart(struct results *rows, struct strings *notes)
{
    struct strings ways = {0};
    for (size_t row = 0; row < rows->count; row++)
        if (cell_huge_pages(&rows->cells[row]))
            strings_enter(&ways, cell_huge_pages(&rows->cells[row]));
    for (size_t row = 0; ways.count > 1 && row < rows->count; row++) {
        struct cell *cell = &rows->cells[row];
        if (may_equal(cell->huge_pages, "off"))
            continue;
        char *name = text_format("%s (huge pages: %s)", cell->workload, cell->huge_pages);
        free(cell->workload);
        cell->workload = name;
    }
    if (ways.count > 1)
        strings_add(notes, "The rows differ in whether memory was measured with huge pages. Those "
                           "that had them are kept apart, and say so in the workload's name.");
    strings_free(&ways);
}

void name_apart(struct results *rows, const struct strings *files, struct strings *notes)
{
    static const struct kind kinds[] = {
        {offsetof(struct cell, workload), offsetof(struct cell, trace_hash), same_trace, "traces"},
        {offsetof(struct cell, allocator), offsetof(struct cell, allocator_hash), same_code,
         "allocators, builds or settings"},
    };
    name_huge_pages_apart(rows, notes);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        name_kind_apart(rows, files, &kinds[i], notes);
}
