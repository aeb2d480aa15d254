#include "output/markup.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "base/utf8.h"

static bool is_word(char c)
{
    return isalnum((unsigned char)c);
}

/* Escapes no more than it must, so that the file stays easy to read and edit. */
static bool is_markdown_syntax(const char *text, const char *at)
{
    bool inside = at > text;
    switch (*at) {
    case '_':
        return !(inside && is_word(at[-1]) && is_word(at[1]));
    case '-':
    case '+':
    case '=':
        return !inside && at[1];
    case '.':
    case ')':
        return (inside && text + strspn(text, "0123456789") == at && at[1] == ' ') ||
               (at - text >= 3 && text_starts_with(at - 3, "www."));
    case ':': /* of a link or an emoji */
    case '@':
        return at[1] && at[1] != ' ';
    default:
        return strchr("\\`*[]<>|&~$#^{}", *at) != NULL;
    }
}

void put_markdown_text(FILE *out, const char *text)
{
    char *printable = utf8_printable(text);
    for (const char *at = printable; *at; at++) {
        /* A space at either end could start a block of code, or undo the emphasis around it. */
        if (*at == ' ' && (at == printable || !at[1]))
            fputs("&#32;", out);
        else
            fprintf(out, is_markdown_syntax(printable, at) ? "\\%c" : "%c", *at);
    }
    free(printable);
}

void put_html_text(FILE *out, const char *text)
{
    char *printable = utf8_printable(text);
    for (const char *at = printable; *at; at++)
        fprintf(out, strchr("&<>\"'{", *at) ? "&#%d;" : "%c", *at);
    free(printable);
}

void put_latex_text(FILE *out, const char *text)
{
    /* Those in braces would form a ligature, or an argument of the \\ before them. */
    static const char *const spellings[][2] = {
        {"\\", "\\textbackslash{}"},
        {"{", "\\{"},
        {"}", "\\}"},
        {"$", "\\$"},
        {"&", "\\&"},
        {"#", "\\#"},
        {"%", "\\%"},
        {"_", "\\_"},
        {"^", "\\textasciicircum{}"},
        {"~", "\\textasciitilde{}"},
        {"<", "\\textless{}"},
        {">", "\\textgreater{}"},
        {"|", "\\textbar{}"},
        {"\"", "\\texttt{\\char34}"},
        {"'", "\\textquotesingle{}"},
        {"`", "\\textasciigrave{}"},
        {"±", "$\\pm$"},
        {"[", "{[}"},
        {"*", "{*}"},
    };
    char *printable = utf8_printable(text);
    for (const char *at = printable; *at;) {
        size_t i = 0;
        while (i < COUNT_OF(spellings) && !text_starts_with(at, spellings[i][0]))
            i++;
        if (i < COUNT_OF(spellings)) {
            fputs(spellings[i][1], out);
            at += strlen(spellings[i][0]);
        } else {
            fprintf(out, strchr("-,", *at) && at[1] == *at ? "%c{}" : "%c", *at);
            at++;
        }
    }
    free(printable);
}

void put_markdown_table(FILE *out, const struct table *table)
{
    static const char *const marks[] = {[PLAIN] = "", [BEST] = "**", [FAILED] = "*"};
    for (size_t row = 0; row < table_rows(table); row++) {
        for (size_t column = 0; column < table->columns; column++) {
            const struct table_entry *entry = table_at(table, row, column);
            const char *mark = *entry->text ? marks[entry->emphasis] : "";
            fprintf(out, "| %s", mark);
            put_markdown_text(out, entry->text);
            fprintf(out, "%s ", mark);
        }
        fputs("|\n", out);
        for (size_t column = 0; row == 0 && column < table->columns; column++)
            fputs(column < table->text_columns ? "|:--" : "|--:", out);
        fputs(row == 0 ? "|\n" : "", out);
    }
}

void put_latex_table(FILE *out, const struct table *table)
{
    static const char *const openings[] = {
        [PLAIN] = "", [BEST] = "\\textbf{", [FAILED] = "\\textit{"};
    size_t rows = table_rows(table);
    fputs(LATEX_TABLE_OPENING "\\providecommand{\\midrule}{\\hline}"
                              "\\providecommand{\\bottomrule}{\\hline}%\n\\begin{tabular}{",
          out);
    for (size_t column = 0; column < table->columns; column++)
        fputc(column < table->text_columns ? 'l' : 'r', out);
    fputs("}\n\\toprule\n", out);
    for (size_t row = 0; row < rows; row++) {
        if (row == 1 || row + table->summary_rows == rows)
            fputs("\\midrule\n", out);
        for (size_t column = 0; column < table->columns; column++) {
            const struct table_entry *entry = table_at(table, row, column);
            fprintf(out, "%s%s", column ? " & " : "", openings[entry->emphasis]);
            put_latex_text(out, entry->text);
            fputs(entry->emphasis == PLAIN ? "" : "}", out);
        }
        fputs(" \\\\\n", out);
    }
    fputs("\\bottomrule\n\\end{tabular}}%\n", out);
}
