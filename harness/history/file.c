#include "history/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/outfile.h"

enum {
    FORMAT = 1
};

static const struct column commit_columns[] = {
    {COLUMN(struct commit, revision), COLUMN_TEXT, .required = true},
    {COLUMN(struct commit, committed), .kind = COLUMN_TEXT},
    {COLUMN(struct commit, depth), .kind = COLUMN_WHOLE},
    {COLUMN(struct commit, subject), .kind = COLUMN_TEXT},
    {0},
};

static const struct column format_columns[] = {{.name = "history_format", .kind = COLUMN_WHOLE},
                                               {0}};

static bool lists(const struct column *columns, const char *name)
{
    while (columns->name && !text_equal(columns->name, name))
        columns++;
    return columns->name != NULL;
}

/* Columns for a row's `extras`. The caller frees the list. */
static struct column *extra_columns(const struct history *history)
{
    const struct strings *names = &history->extra_names;
    struct column *columns = allocate(names->count + 1, sizeof *columns);
    for (size_t i = 0; i < names->count; i++)
        columns[i] = (struct column){names->items[i], i * sizeof(char *), COLUMN_TEXT, false};
    return columns;
}

static struct history_row *add_row(struct history *history)
{
    history->rows = grow_by_one(history->rows, history->count, sizeof *history->rows);
    struct history_row *row = &history->rows[history->count++];
    row->cell = cell_empty();
    row->extras = allocate(history->extra_names.count, sizeof *row->extras);
    return row;
}

static bool check_format(const struct sheet *sheet, size_t row, struct error *error)
{
    double format;
    if (!sheet_record(sheet, row, format_columns, &format, error))
        return false;
    if (!(format > (double)FORMAT))
        return true;
    error_set(error, "history format %.0f comes from a newer heapmark; this one reads up to %d",
              format, FORMAT);
    return sheet_blame(sheet, row, error);
}

static bool read_rows(struct history *history, struct sheet *sheet, struct error *error)
{
    const struct strings *names = sheet_names(sheet);
    for (size_t i = 0; i < names->count; i++) {
        const char *name = names->items[i];
        if (*name && !lists(commit_columns, name) && !lists(cell_columns, name) &&
            !lists(format_columns, name) && !text_equal(name, "format"))
            strings_add(&history->extra_names, name);
    }
    struct column *extras = extra_columns(history);
    bool ok = sheet_expect(sheet, commit_columns, error) && results_expect(sheet, error) &&
              sheet_expect(sheet, extras, error);
    for (size_t i = 0; ok && i < sheet_rows(sheet); i++) {
        struct history_row *row = add_row(history);
        ok = check_format(sheet, i, error) &&
             sheet_record(sheet, i, commit_columns, &row->commit, error) &&
             sheet_record(sheet, i, cell_columns, &row->cell, error) &&
             sheet_record(sheet, i, extras, row->extras, error);
    }
    free(extras);
    return ok;
}

bool history_read(struct history *history, const char *path, struct error *error)
{
    struct stat status;
    if (stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size == 0)
        return true;
    struct sheet *sheet = sheet_open(path, "revision", error);
    bool ok = sheet && read_rows(history, sheet, error);
    sheet_close(sheet);
    if (!ok)
        history_free(history);
    return ok;
}

void history_free(struct history *history)
{
    for (size_t i = 0; i < history->count; i++) {
        struct history_row *row = &history->rows[i];
        commit_free(&row->commit);
        cell_free(&row->cell);
        for (size_t extra = 0; extra < history->extra_names.count; extra++)
            free(row->extras[extra]);
        free(row->extras);
    }
    free(history->rows);
    strings_free(&history->extra_names);
    *history = (struct history){0};
}

static bool write_rows(const struct history *history, const char *path, struct error *error)
{
    struct outfile out;
    if (!outfile_open(&out, path, error))
        return false;
    struct column *extras = extra_columns(history);
    struct sheet_writer writer = {.stream = out.stream};
    sheet_put_names(&writer, commit_columns);
    sheet_put_names(&writer, extras);
    sheet_put_names(&writer, format_columns);
    results_put_names(&writer);
    sheet_end_row(&writer);
    for (size_t i = 0; i < history->count; i++) {
        const struct history_row *row = &history->rows[i];
        sheet_put_record(&writer, commit_columns, &row->commit);
        sheet_put_record(&writer, extras, row->extras);
        sheet_put_number(&writer, FORMAT);
        results_put_cell(&writer, &row->cell);
        sheet_end_row(&writer);
    }
    free(extras);
    return outfile_commit(&out, error);
}

/* Returns a descriptor that holds the lock, or -1. The writer before us will have put a new file in
 * the place of the one that we waited on, and then it is that one's lock that counts. */
static int lock(const char *path, struct error *error)
{
    for (;;) {
        struct stat held, named;
        int fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666), locked = -1;
        while (fd >= 0 && (locked = flock(fd, LOCK_EX)) != 0 && errno == EINTR)
            continue;
        bool ok = (locked == 0 && fstat(fd, &held) == 0) ||
                  fail_errno(error, "%s: cannot %s", path, fd < 0 ? "write" : "lock");
        ok = ok && (S_ISREG(held.st_mode) || fail(error, "%s: not an ordinary file", path));
        if (ok && stat(path, &named) == 0 && named.st_ino == held.st_ino &&
            named.st_dev == held.st_dev)
            return fd;
        if (fd >= 0)
            close(fd);
        if (!ok)
            return -1;
    }
}

bool history_append(const char *path, const struct commit *commit, const struct results *results,
                    struct error *error)
{
    int fd = lock(path, error);
    if (fd < 0)
        return false;
    struct history history = {0};
    bool ok = history_read(&history, path, error);
    for (size_t i = 0; ok && i < results->count; i++) {
        struct history_row *row = add_row(&history);
        row->commit = commit_copy(commit);
        row->cell = cell_copy(&results->cells[i]);
    }
    ok = ok && write_rows(&history, path, error);
    close(fd);
    history_free(&history);
    return ok;
}
