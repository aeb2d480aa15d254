#include "output/table.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "base/number.h"
#include "base/text.h"
#include "base/utf8.h"

enum {
    GAP = 2,
    PROSE_WIDTH = 100,
    FILE_WIDTH = 200
};

void table_add(struct table *table, enum emphasis emphasis, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = text_vformat(format, arguments);
    va_end(arguments);
    table->entries = grow_by_one(table->entries, table->count, sizeof *table->entries);
    table->entries[table->count++] = (struct table_entry){utf8_printable(text), emphasis};
    free(text);
}

void table_end_header(struct table *table)
{
    table->columns = table->count;
}

void table_header(struct table *table, const char *names)
{
    for (size_t length; *names; names += length + (names[length] == '|')) {
        length = strcspn(names, "|");
        table_add(table, PLAIN, "%.*s", (int)length, names);
    }
    table_end_header(table);
}

size_t table_rows(const struct table *table)
{
    return table->columns ? table->count / table->columns : 0;
}

const struct table_entry *table_at(const struct table *table, size_t row, size_t column)
{
    return &table->entries[row * table->columns + column];
}

size_t table_column_width(const struct table *table, size_t column)
{
    size_t widest = 0;
    for (size_t row = 0; row < table_rows(table); row++) {
        size_t width = utf8_columns(table_at(table, row, column)->text);
        widest = width > widest ? width : widest;
    }
    return widest;
}

void table_transpose(struct table *table)
{
    size_t rows = table_rows(table);
    struct table_entry *turned = allocate(table->count, sizeof *turned);
    for (size_t i = 0; rows && i < table->count; i++)
        turned[i] = *table_at(table, i % rows, i / rows);
    for (size_t i = 0; i < table->count; i++)
        table->entries[i] = turned[i];
    table->columns = rows;
    free(turned);
}

void table_free(struct table *table)
{
    for (size_t i = 0; i < table->count; i++)
        free(table->entries[i].text);
    free(table->entries);
    strings_free(&table->notes);
    *table = (struct table){0};
}

/* The text columns, and those from `first` up to `end`. */
struct panel {
    const struct table *table;
    const size_t *widths;
    size_t first, end;
    bool colour;
};

static void print_row(FILE *out, const struct panel *panel, size_t row)
{
    static const char *const colours[] = {[PLAIN] = NULL, [BEST] = "1;32", [FAILED] = "31"};
    size_t owed = 0; /* spaces wait for the next text, so that no line ends in one */
    for (size_t column = 0; column < panel->end; column++) {
        bool left = column < panel->table->text_columns;
        if (!left && column < panel->first)
            continue;
        const struct table_entry *entry = table_at(panel->table, row, column);
        size_t padding = panel->widths[column] - utf8_columns(entry->text);
        const char *colour = row == 0 ? "1" : colours[entry->emphasis];
        owed += left ? 0 : padding;
        if (*entry->text) {
            fprintf(out, "%*s", (int)owed, "");
            if (panel->colour && colour)
                fprintf(out, "\033[%sm%s\033[0m", colour, entry->text);
            else
                fputs(entry->text, out);
            owed = 0;
        }
        owed += GAP + (left ? padding : 0);
    }
    fputc('\n', out);
}

static void print_panel(FILE *out, const struct panel *panel, size_t width)
{
    size_t rows = table_rows(panel->table);
    for (size_t row = 0; row < rows; row++) {
        if (row == 1 || row + panel->table->summary_rows == rows) {
            for (size_t i = GAP; i < width; i++)
                fputc('-', out);
            fputc('\n', out);
        }
        print_row(out, panel, row);
    }
}

void table_print(FILE *out, const struct table *table, size_t width, bool colour)
{
    size_t *widths = allocate(table->columns, sizeof *widths), fixed = 0;
    for (size_t column = 0; column < table->columns; column++) {
        widths[column] = table_column_width(table, column);
        fixed += column < table->text_columns ? widths[column] + GAP : 0;
    }
    struct panel panel = {table, widths, .end = table->text_columns, .colour = colour};
    do {
        size_t used = fixed;
        panel.first = panel.end;
        while (panel.end < table->columns &&
               (panel.end == panel.first || used + widths[panel.end] <= width))
            used += widths[panel.end++] + GAP;
        if (panel.first > table->text_columns)
            fputc('\n', out);
        print_panel(out, &panel, used);
    } while (panel.end < table->columns);
    free(widths);
}

void print_wrapped(FILE *out, const char *sentence, size_t width)
{
    size_t most = width < PROSE_WIDTH ? width : PROSE_WIDTH, used = 0;
    char *text = utf8_printable(sentence), *rest = text;
    for (const char *word; (word = strsep(&rest, " "));) {
        size_t length = utf8_columns(word);
        const char *gap = used == 0 ? "" : used + 1 + length > most ? "\n  " : " ";
        used = (*gap == '\n' ? 2 : used + strlen(gap)) + length;
        fprintf(out, "%s%s", gap, word);
    }
    fputc('\n', out);
    free(text);
}

size_t table_width_of(FILE *out)
{
    struct winsize window;
    if (ioctl(fileno(out), TIOCGWINSZ, &window) == 0 && window.ws_col > 0)
        return window.ws_col;
    const char *wanted = getenv("COLUMNS");
    uint64_t columns;
    return wanted && parse_count(wanted, &columns) && columns > 0 ? (size_t)columns : FILE_WIDTH;
}
