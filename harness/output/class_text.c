#include "output/class_text.h"

#include <stdlib.h>

#include "base/utf8.h"
#include "output/score_text.h"
#include "output/table.h"

enum {
    NAMES_IN_A_NOTE = 8
};

void print_class_rules(FILE *out, const struct class_rules *rules)
{
    const struct course course = course_of(rules->model);
    if (rules->origin.text)
        fprintf(out, "%s\n", rules->origin.text);
    print_score_rules(out, rules->model, &course);
    if (rules->sharing < rules->voters)
        fprintf(out,
                "Assumed: these rules hold for all, since %zu of the %zu files that build have "
                "them%s; --course names a handout\n",
                rules->sharing, rules->voters,
                2 * rules->sharing > rules->voters ? "" : ", which is no majority");
    if (rules->model->solution)
        print_score_assumptions(out, rules->model->solution);
}

static void add_figure(struct table *table, double figure, int decimals, const char *unit)
{
    if (measured(figure))
        table_add(table, PLAIN, "%.*f%s", decimals, figure, unit);
    else
        table_add(table, PLAIN, "-");
}

static void print_table(FILE *out, const struct class_results *results, bool noisy, bool colour)
{
    struct table table = {0};
    table_header(&table, noisy ? "allocator|valid|util|Kops|index|could be"
                               : "allocator|valid|util|Kops|index");
    table.text_columns = 2;
    for (size_t i = 0; i < results->count; i++) {
        const struct grade *grade = &results->grades[i];
        table_add(&table, PLAIN, "%s", grade->allocator);
        table_add(&table, grade->valid ? PLAIN : FAILED, "%s", grade->valid ? "yes" : "no");
        add_figure(&table, 100 * grade->util, 1, "%");
        add_figure(&table, grade->kops, 0, "");
        add_figure(&table, grade->index, 0, "");
        if (grade_is_noisy(grade))
            table_add(&table, PLAIN, "%.1f to %.1f", grade->index_low, grade->index_high);
        else if (noisy)
            table_add(&table, PLAIN, "%s", "");
    }
    fputc('\n', out);
    table_print(out, &table, table_width_of(out), colour);
    table_free(&table);
}

static const char *reason_of(const struct grade *grade)
{
    return grade->reason;
}

static const char *note_of(const struct grade *grade)
{
    return grade->note;
}

static const char *layout_of(const struct grade *grade)
{
    return grade->same_layout;
}

/* A line for each text, which names all that have it, up to `most`. */
static void print_groups(FILE *out, const struct class_results *results, const char *title,
                         const char *(*text_of)(const struct grade *grade), size_t most)
{
    struct strings texts = {0};
    for (size_t i = 0; i < results->count; i++)
        if (text_of(&results->grades[i]))
            strings_enter(&texts, text_of(&results->grades[i]));
    if (texts.count > 0)
        fprintf(out, "\n%s\n", title);
    for (size_t t = 0; t < texts.count; t++) {
        struct strings names = {0};
        for (size_t i = 0; i < results->count; i++)
            if (text_equal(text_of(&results->grades[i]), texts.items[t]))
                strings_add(&names, results->grades[i].allocator);
        char *list = name_list(&names, most);
        put_printable(out, "  ", list, text_of == layout_of ? "\n" : "");
        if (text_of != layout_of)
            put_printable(out, ": ", texts.items[t], "\n");
        free(list);
        strings_free(&names);
    }
    strings_free(&texts);
}

bool print_class_grades(FILE *out, const struct class_results *results,
                        const struct grading *grading, bool colour)
{
    size_t valid = 0, noisy = 0, unknown = 0;
    for (const struct grade *one = results->grades; one < results->grades + results->count; one++) {
        valid += one->valid;
        noisy += grade_is_noisy(one);
        unknown += !measured(one->index);
    }
    print_table(out, results, noisy > 0, colour);
    print_groups(out, results, "Why the index is 0:", reason_of, results->count);
    print_groups(out, results, "Notes:", note_of, NAMES_IN_A_NOTE);
    print_groups(out, results,
                 "Blocks land at identical offsets on every trace, as they also do when people "
                 "follow one design:",
                 layout_of, results->count);
    fputc('\n', out);
    if (noisy > 0)
        fprintf(out,
                "Noise in the timing could move %zu %s by a point or more; use more "
                "rounds, as with --rounds 9, before you give the marks.\n",
                noisy, noisy == 1 ? "index" : "indexes");
    if (unknown > 0 && grading->unknown)
        fputs("No indexes, since heapmark does not know this course's formula.\n", out);
    else if (unknown > 0)
        fputs("The course grades speed against its own allocator's on this CPU: give that with "
              "--reference-kops to get the indexes.\n",
              out);
    fprintf(out, "%zu of %zu valid\n", valid, results->count);
    return valid == results->count;
}
