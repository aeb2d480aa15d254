#include <stdlib.h>

#include "base/utf8.h"
#include "output/comparison_text.h"
#include "output/figures.h"
#include "output/history_views.h"
#include "output/table.h"

enum {
    MOST_WORKLOADS = 4,
    SUBJECT_COLUMNS = 40
};

static void add_subject(struct table *table, const char *subject)
{
    char *text = utf8_printable(subject);
    size_t length = 0;
    uint32_t character;
    for (size_t i = 0; i < SUBJECT_COLUMNS && text[length]; i++)
        length += utf8_decode(text + length, &character);
    table_add(table, PLAIN, "%.*s%s", (int)length, text, text[length] ? "..." : "");
    free(text);
}

static void name_left_out(FILE *out, const struct timeline *timeline, const char *title,
                          size_t figure)
{
    struct strings names = timeline_left_out(timeline, figure);
    char *list = name_list(&names, MOST_WORKLOADS);
    if (names.count > 0) {
        put_printable(out, "The mean of ", title, " leaves out ");
        put_printable(out, "", list, ", which not every commit has alike.\n");
    }
    free(list);
    strings_free(&names);
}

void timeline_print(FILE *out, const struct timeline *timeline, bool colour)
{
    static const struct {
        const char *title;
        size_t figure;
        struct number_text (*text)(double value);
    } columns[] = {{"util", FIGURE(util), percent_text},
                   {"instructions", FIGURE(instructions), rounded_text},
                   {"Mops/s", FIGURE(kops), mops_text}};
    double *means[COUNT_OF(columns)];
    struct table table = {.text_columns = 3};
    table_add(&table, PLAIN, "%s", timeline->allocator);
    table_add(&table, PLAIN, "date");
    table_add(&table, PLAIN, "subject");
    table_add(&table, PLAIN, "failed");
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        table_add(&table, PLAIN, "%s", columns[i].title);
        means[i] = timeline_means(timeline, columns[i].figure);
    }
    table_end_header(&table);
    for (size_t place = 0; place < timeline->count; place++) {
        const struct commit *commit = timeline->commits[place];
        size_t failures = timeline_failures(timeline, place);
        table_add(&table, PLAIN, "%s", short_revision(commit).text);
        const char *date = commit->committed ? commit->committed : "-";
        table_add(&table, PLAIN, "%.*s", utf8_fit(date, 10), date);
        add_subject(&table, commit->subject);
        table_add(&table, failures ? FAILED : PLAIN, "%zu", failures);
        for (size_t i = 0; i < COUNT_OF(columns); i++)
            table_add(&table, PLAIN, "%s", columns[i].text(means[i][place]).text);
    }
    table_print(out, &table, table_width_of(out), colour);
    table_free(&table);
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        name_left_out(out, timeline, columns[i].title, columns[i].figure);
        free(means[i]);
    }
}

static void add_item(struct strings *items, const struct compared_cell *cell, enum gate gate)
{
    const struct finding *finding = &cell->findings[gate];
    bool since = finding->why && text_starts_with(finding->why, "since ");
    if (gate == GATE_CORRECTNESS)
        strings_add_format(items, "%s (%s -> %s)", cell->workload, cell->old_status,
                           cell->new_status);
    else
        strings_add_format(items, "%s (%s%s%s)", cell->workload,
                           change_text(finding->ratio.value).text, since ? " " : "",
                           since ? finding->why : "");
}

static void describe(const struct comparison *step, enum gate gate, enum change change,
                     struct strings *lines)
{
    struct strings items = {0};
    const char *failure = NULL;
    if (gate == GATE_WORK && step->mean_count && step->means->finding.change == change &&
        (step->means->cells > 1 || comparison_count(step, gate, change) == 0))
        strings_add_format(&items, "the mean (%s)",
                           change_text(step->means->finding.ratio.value).text);
    /* Cells run from the greatest rise to the greatest fall. */
    for (size_t i = 0; i < step->count; i++) {
        const struct compared_cell *cell =
            &step->cells[change == CHANGE_BETTER ? step->count - 1 - i : i];
        if (cell->findings[gate].change != change)
            continue;
        add_item(&items, cell, gate);
        if (!failure && gate == GATE_CORRECTNESS && change == CHANGE_WORSE)
            failure = cell->findings[gate].why;
    }
    char *list = name_list(&items, MOST_WORKLOADS);
    if (items.count > 0)
        strings_add_format(lines, "%s on %s%s", change_word(gate, change), list,
                           gate == GATE_TIME ? "; 'heapmark compare' can confirm it" : "");
    if (failure)
        strings_add_format(lines, "  %s", failure);
    free(list);
    strings_free(&items);
}

static void describe_obstacles(const struct comparison *step, struct strings *lines)
{
    for (size_t i = 0; i < step->count * GATE_COUNT; i++) {
        const struct finding *finding = &step->cells[i / GATE_COUNT].findings[i % GATE_COUNT];
        if (finding->change != CHANGE_NOT_COMPARABLE)
            continue;
        char *line = text_format("not comparable with earlier commits: %s", finding->why);
        strings_enter(lines, line);
        free(line);
    }
}

void timeline_print_steps(FILE *out, const struct timeline *timeline, const struct rules *rules)
{
    bool any = false;
    for (size_t place = 1; place < timeline->count; place++) {
        struct comparison step = step_at(timeline, place, rules);
        struct strings lines = {0};
        for (enum gate gate = 0; gate < GATE_COUNT; gate++) {
            describe(&step, gate, CHANGE_WORSE, &lines);
            describe(&step, gate, CHANGE_BETTER, &lines);
        }
        bool stepped = lines.count > 0;
        describe_obstacles(&step, &lines);
        if (lines.count > 0) {
            const struct commit *commit = timeline->commits[place];
            put_printable(out, "", timeline->allocator, stepped ? " stepped at " : " at ");
            put_printable(out, "", short_revision(commit).text, "");
            put_printable(out, commit->subject ? ": " : "", commit->subject, "\n");
        }
        for (size_t i = 0; i < lines.count; i++)
            put_printable(out, "  ", lines.items[i], "\n");
        any |= stepped;
        strings_free(&lines);
        comparison_free(&step);
    }
    if (!any) {
        put_printable(out, "", timeline->allocator, ": ");
        fprintf(out, "no figure stepped in %zu commit%s.\n", timeline->count,
                plural(timeline->count));
    }
}
