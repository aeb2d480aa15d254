#include <csv.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "measure/cell.h"
#include "results/sheet_rows.h"

bool sheet_needs_guard(const char *text)
{
    text += strspn(text, "' ");
    return *text && strchr("=+-@\t\r\n", *text);
}

static void start_field(struct sheet_writer *writer)
{
    if (writer->in_row)
        fputc(',', writer->stream);
    writer->in_row = true;
}

void sheet_put_text(struct sheet_writer *writer, const char *text)
{
    start_field(writer);
    char *mended = utf8_mended(text);
    char *field = text_format("%s%s", sheet_needs_guard(mended) ? "'" : "", mended);
    if (strpbrk(field, ",;\"\t\r\n") || *field == ' ' || text_ends_with(field, " "))
        csv_fwrite(writer->stream, field, strlen(field));
    else
        fputs(field, writer->stream);
    free(field);
    free(mended);
}

void sheet_put_number(struct sheet_writer *writer, double number)
{
    start_field(writer);
    if (isfinite(number))
        fprintf(writer->stream, number == floor(number) ? "%.0f" : "%.9g", number);
}

void sheet_put_names(struct sheet_writer *writer, const struct column *columns)
{
    for (; columns->name; columns++)
        sheet_put_text(writer, columns->name);
}

void sheet_put_record(struct sheet_writer *writer, const struct column *columns, const void *record)
{
    for (; columns->name; columns++) {
        const void *member = (const char *)record + columns->offset;
        if (columns->kind == COLUMN_TEXT)
            sheet_put_text(writer, *(char *const *)member);
        else if (columns->kind == COLUMN_STATUS)
            sheet_put_text(writer, status_name(*(const enum status *)member));
        else
            sheet_put_number(writer, *(const double *)member);
    }
}

void sheet_end_row(struct sheet_writer *writer)
{
    fputc('\n', writer->stream);
    writer->in_row = false;
}
