/* From fields to the members of a record. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/number.h"
#include "base/utf8.h"
#include "measure/cell.h"
#include "results/numeral.h"
#include "results/sheet_rows.h"

#define ABSENT SIZE_MAX

static size_t find_column(const struct sheet *sheet, const char *name, size_t from)
{
    for (size_t i = from; i < sheet->header.fields.count; i++)
        if (strcmp(sheet->header.fields.items[i], name) == 0)
            return i;
    return ABSENT;
}

static bool is_number(const struct column *column)
{
    return column->kind != COLUMN_TEXT && column->kind != COLUMN_STATUS;
}

/* A number that reads only one way, such as 0,5 or 1.234,5, shows the file's decimal mark. */
static void learn_marks(struct sheet *sheet, size_t place)
{
    for (size_t row = 0; row < sheet->count; row++) {
        const struct strings *fields = &sheet->rows[row].fields;
        if (place >= fields->count || !strpbrk(fields->items[place], ".,"))
            continue;
        struct numeral numeral = numeral_read(fields->items[place]);
        if (measured(numeral.with_point) != measured(numeral.with_comma))
            sheet->marks |= measured(numeral.with_point) ? MARK_POINT : MARK_COMMA;
    }
}

bool sheet_expect(struct sheet *sheet, const struct column *columns, struct error *error)
{
    for (; columns->name; columns++) {
        size_t place = find_column(sheet, columns->name, 0);
        if (place == ABSENT && columns->required)
            return fail(error, "%s:%zu: the column '%s' is missing", sheet->path,
                        sheet->header.line, columns->name);
        if (place != ABSENT && find_column(sheet, columns->name, place + 1) != ABSENT)
            return fail(error, "%s:%zu: two columns are named '%s'", sheet->path,
                        sheet->header.line, columns->name);
        if (place != ABSENT && is_number(columns))
            learn_marks(sheet, place);
    }
    return true;
}

bool sheet_expect_format(struct sheet *sheet, unsigned newest, struct error *error)
{
    static const struct column columns[] = {{"format", 0, COLUMN_WHOLE, false}, {0}};
    for (size_t row = 0; row < sheet->count; row++) {
        double format = NAN;
        if (!sheet_record(sheet, row, columns, &format, error))
            return false;
        if (format > newest) {
            error_set(error, "format %.0f comes from a newer heapmark; this one reads up to %u%s",
                      format, newest, row ? ". If this is a row of totals, delete it" : "");
            return sheet_blame(sheet, row, error);
        }
    }
    return true;
}

/* Each reader returns NULL, or what is wrong with the field. */
static const char *read_text(const char *field, char **text)
{
    if (!utf8_valid(field))
        return "is not UTF-8; from a spreadsheet, save the file as CSV UTF-8";
    if (*field == '\'' && sheet_needs_guard(field))
        field++;
    *text = *field ? text_copy(field) : NULL;
    return NULL;
}

static const char *read_status(const char *field, enum status *status)
{
    char *copy = text_copy(field);
    const char *word = text_trim(copy);
    for (*status = STATUS_OK; *status < STATUS_COUNT; (*status)++)
        if (strcasecmp(word, status_name(*status)) == 0)
            break;
    free(copy);
    if (*status < STATUS_COUNT)
        return NULL;
    *status = STATUS_INVALID;
    return "is none of ok, invalid, crash, timeout, out-of-memory and unsupported";
}

static const char *check_range(enum column_kind kind, double value, bool percent)
{
    if (percent && kind != COLUMN_RATIO && kind != COLUMN_FRACTION)
        return "cannot be a percentage";
    if (value < 0 && kind != COLUMN_SIGNED)
        return "is negative";
    if (value != 0 && (fabs(value) > 1e20 || fabs(value) < 1e-20))
        return "is out of range";
    if (kind == COLUMN_POSITIVE && value == 0)
        return "must be above 0; leave what was not measured empty";
    if (kind == COLUMN_WHOLE && value != floor(value))
        return "is not a whole number";
    if (kind == COLUMN_FRACTION && value > 1)
        return "is above 1; write a fraction such as 0.75, or 75%";
    return NULL;
}

static const char *read_number(const struct sheet *sheet, enum column_kind kind, const char *field,
                               double *value)
{
    struct numeral numeral = numeral_read(field);
    if (numeral.blank)
        return NULL;
    if (!measured(numeral.with_point) && !measured(numeral.with_comma))
        return "is not a number";
    *value = measured(numeral.with_point) ? numeral.with_point : numeral.with_comma;
    if (numeral.grouped) {
        /* Commas between the fields speak for a decimal point, if nothing speaks against it. */
        bool plain = sheet->marks == 0 && sheet->delimiter == ',' && !strchr(field, ',');
        if (!plain && sheet->marks != MARK_POINT && sheet->marks != MARK_COMMA)
            return "is ambiguous, as the file keeps to no one decimal mark; write it without a "
                   "thousands separator, or with a fourth decimal";
        *value = sheet->marks == MARK_COMMA ? numeral.with_comma : numeral.with_point;
        if (!measured(*value))
            return "is not a number";
    }
    return check_range(kind, *value, numeral.percent);
}

static bool fail_width(const struct sheet *sheet, const struct strings *fields, struct error *error)
{
    size_t wanted = sheet->header.fields.count;
    return fail(error, "%zu field%s where the header has %zu; %s", fields->count,
                plural(fields->count), wanted,
                fields->count < wanted ? "the line may be cut short"
                                       : "a field that holds the delimiter needs quotes");
}

static bool read_member(const struct sheet *sheet, const struct strings *fields,
                        const struct column *column, void *member, struct error *error)
{
    size_t place = find_column(sheet, column->name, 0);
    if (place == ABSENT)
        return true;
    if (place >= fields->count)
        return fail_width(sheet, fields, error);
    const char *field = fields->items[place];
    if (!*field && column->required && !is_number(column))
        return fail(error, "%s is empty", column->name);
    const char *fault = column->kind == COLUMN_TEXT ? read_text(field, member)
                        : column->kind == COLUMN_STATUS
                            ? read_status(field, member)
                            : read_number(sheet, column->kind, field, member);
    if (!fault)
        return true;
    char *shown = utf8_printable(field);
    error_set(error, "%s '%.*s' %s", column->name, utf8_fit(shown, 200), shown, fault);
    free(shown);
    return false;
}

static void clear_record(const struct column *columns, void *record)
{
    for (; columns->name; columns++) {
        void *member = (char *)record + columns->offset;
        if (columns->kind == COLUMN_TEXT)
            *(char **)member = NULL;
        else if (columns->kind == COLUMN_STATUS)
            *(enum status *)member = STATUS_OK;
        else
            *(double *)member = NAN;
    }
}

bool sheet_record(const struct sheet *sheet, size_t row, const struct column *columns, void *record,
                  struct error *error)
{
    const struct strings *fields = &sheet->rows[row].fields;
    clear_record(columns, record);
    bool ok = true;
    for (size_t i = sheet->header.fields.count; ok && i < fields->count; i++)
        ok = fields->items[i][0] == '\0' || fail_width(sheet, fields, error);
    for (const struct column *column = columns; ok && column->name; column++)
        ok = read_member(sheet, fields, column, (char *)record + column->offset, error);
    if (ok)
        return true;
    sheet_free_record(columns, record);
    return sheet_blame(sheet, row, error);
}

void sheet_free_record(const struct column *columns, void *record)
{
    for (const struct column *column = columns; column->name; column++)
        if (column->kind == COLUMN_TEXT)
            free(*(char **)((char *)record + column->offset));
    clear_record(columns, record);
}
