/* Finds a file's header and delimiter, and cuts the rest into fields with libcsv. */
#include <csv.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/infile.h"
#include "results/sheet_rows.h"

enum {
    MAX_BYTES = 256 << 20,
    MAX_LINES_ABOVE_HEADER = 100
};

struct cutter {
    struct csv_parser parser;
    struct sheet *sheet;
    struct sheet_row row; /* the one being read */
};

static size_t line_length(const char *text)
{
    size_t length = strcspn(text, "\r\n");
    return length + (text_starts_with(text + length, "\r\n") ? 2 : text[length] != '\0');
}

/* "Peak heap" is peak_heap. A file joined to another brings its byte-order mark along. */
static char *column_name(const char *field)
{
    static const char mark[] = "\xef\xbb\xbf", hard_space[] = "\xc2\xa0";
    char *copy = text_copy(field + (text_starts_with(field, mark) ? strlen(mark) : 0));
    for (char *at = copy; (at = strstr(at, hard_space));)
        at[0] = at[1] = ' ';
    char *name = text_copy(text_trim(copy));
    for (char *at = name; *at; at++)
        *at = (char)(*at == ' ' ? '_' : tolower((unsigned char)*at));
    free(copy);
    return name;
}

static void take_field(void *field, size_t length, void *context)
{
    struct cutter *cutter = context;
    strings_add(&cutter->row.fields, length ? field : "");
}

static bool is_empty(const struct strings *fields)
{
    for (size_t i = 0; i < fields->count; i++)
        if (fields->items[i][strspn(fields->items[i], " \t\x1a")])
            return false;
    return true;
}

static bool repeats_header(const struct strings *fields, const struct strings *header)
{
    bool same = fields->count == header->count;
    for (size_t i = 0; same && i < fields->count; i++) {
        char *name = column_name(fields->items[i]);
        same = text_equal(name, header->items[i]);
        free(name);
    }
    return same;
}

static void take_row(int end, void *context)
{
    (void)end;
    struct cutter *cutter = context;
    struct sheet *sheet = cutter->sheet;
    struct strings *fields = &cutter->row.fields;
    if (sheet->header.fields.count == 0) {
        sheet->header = cutter->row;
        for (size_t i = 0; i < fields->count; i++) {
            char *name = column_name(fields->items[i]);
            free(fields->items[i]);
            fields->items[i] = name;
        }
    } else if (is_empty(fields) || repeats_header(fields, &sheet->header.fields)) {
        strings_free(fields);
    } else {
        sheet->rows = grow_by_one(sheet->rows, sheet->count, sizeof *sheet->rows);
        sheet->rows[sheet->count++] = cutter->row;
    }
    cutter->row = (struct sheet_row){0};
}

/* libcsv's own test takes a tab for a space even where it is the delimiter. */
static int is_space(unsigned char c)
{
    return c == ' ';
}

/* Cuts the text up to `end`, whose first line has the number `line`. */
static bool cut(struct sheet *sheet, const char *text, const char *end, size_t line,
                struct error *error)
{
    struct cutter cutter = {.sheet = sheet};
    csv_init(&cutter.parser, CSV_STRICT | CSV_STRICT_FINI | CSV_APPEND_NULL | CSV_REPALL_NL);
    csv_set_delim(&cutter.parser, (unsigned char)sheet->delimiter);
    csv_set_blk_size(&cutter.parser, 1 << 16);
    if (sheet->delimiter == '\t')
        csv_set_space_func(&cutter.parser, is_space);
    bool ok = true;
    for (size_t length; ok && text < end; text += length, line++) {
        length = line_length(text);
        if (cutter.row.line == 0)
            cutter.row.line = line;
        ok = csv_parse(&cutter.parser, text, length, take_field, take_row, &cutter) == length;
    }
    if (!ok)
        error_set(error,
                  "%s:%zu: a stray quote: put a field that holds one in quotes, and double it",
                  sheet->path, cutter.row.line);
    else if (csv_fini(&cutter.parser, take_field, take_row, &cutter) != 0)
        ok = fail(error, "%s:%zu: a quote is never closed; the file may be cut short", sheet->path,
                  cutter.row.line);
    strings_free(&cutter.row.fields);
    csv_free(&cutter.parser);
    return ok;
}

/* Leaves the delimiter set. One word alone is a title, not a header. */
static bool is_header(struct sheet *sheet, const char *line, const char *key)
{
    for (const char *delimiter = ",;\t|"; *delimiter; delimiter++) {
        struct error ignored;
        sheet->delimiter = *delimiter;
        cut(sheet, line, line + line_length(line), 1, &ignored);
        size_t named = 0;
        for (size_t i = 0; i < sheet->header.fields.count; i++)
            named += sheet->header.fields.items[i][0] != '\0';
        bool found = named > 1 && sheet_has(sheet, key);
        strings_free(&sheet->header.fields);
        if (found)
            return true;
    }
    return false;
}

static bool cut_file(struct sheet *sheet, const char *text, size_t size, const char *key,
                     struct error *error)
{
    if (size == 0)
        return fail(error, "%s: the file is empty", sheet->path);
    if (strlen(text) != size)
        return fail(error, "%s: not a text file; from a spreadsheet, save it as CSV", sheet->path);
    const char *at = text;
    for (size_t line = 1; *at && line <= MAX_LINES_ABOVE_HEADER; line++, at += line_length(at))
        if (is_header(sheet, at, key))
            return cut(sheet, at, text + size, line, error);
    return fail(error, "%s:1: no header line with the column '%s'", sheet->path, key);
}

struct sheet *sheet_open(const char *path, const char *key, struct error *error)
{
    size_t size;
    char *text = infile_read_all(path, MAX_BYTES, &size, error);
    if (!text)
        return NULL;
    struct sheet *sheet = allocate(1, sizeof *sheet);
    sheet->path = text_copy(path);
    bool ok = cut_file(sheet, text, size, key, error);
    free(text);
    if (ok)
        return sheet;
    sheet_close(sheet);
    return NULL;
}

void sheet_close(struct sheet *sheet)
{
    if (!sheet)
        return;
    for (size_t i = 0; i < sheet->count; i++)
        strings_free(&sheet->rows[i].fields);
    strings_free(&sheet->header.fields);
    free(sheet->rows);
    free(sheet->path);
    free(sheet);
}

bool sheet_has(const struct sheet *sheet, const char *name)
{
    return strings_contain(&sheet->header.fields, name);
}

const struct strings *sheet_names(const struct sheet *sheet)
{
    return &sheet->header.fields;
}

size_t sheet_rows(const struct sheet *sheet)
{
    return sheet->count;
}

bool sheet_blame(const struct sheet *sheet, size_t row, struct error *error)
{
    return fail_within(error, "%s:%zu: ", sheet->path, sheet->rows[row].line);
}
