/* The table, for a terminal and in Markdown. */
#include "output/comparison_text.h"

#include <stdlib.h>

#include "base/outfile.h"
#include "base/utf8.h"
#include "output/markup.h"

struct layout {
    const struct comparison *comparison;
    struct table table;
    bool allocators, gates[GATE_COUNT]; /* which columns there are */
    size_t hidden;                      /* cells */
};

static enum emphasis emphasis_of(enum change change)
{
    return change == CHANGE_WORSE ? FAILED : change == CHANGE_BETTER ? BEST : PLAIN;
}

static void add_header(struct layout *layout)
{
    static const char *const titles[GATE_COUNT][3] = {
        [GATE_SPACE] = {"old heap", "new heap", "change"},
        [GATE_MEMORY] = {"old resident", "new resident", "change"},
        [GATE_WORK] = {"instructions", "change"},
        [GATE_TIME] = {"time", "95% interval"},
    };
    const struct comparison *comparison = layout->comparison;
    for (size_t i = 0; i < comparison->count; i++) {
        const struct compared_cell *cell = &comparison->cells[i];
        layout->allocators |= !text_equal(cell->allocator, comparison->cells[0].allocator);
        for (enum gate gate = GATE_SPACE; gate < GATE_COUNT; gate++)
            layout->gates[gate] |= cell->findings[gate].change != CHANGE_UNMEASURED;
    }
    if (layout->allocators)
        table_add(&layout->table, PLAIN, "allocator");
    table_add(&layout->table, PLAIN, "workload");
    table_add(&layout->table, PLAIN, "verdict");
    layout->table.text_columns = layout->table.count;
    for (enum gate gate = GATE_SPACE; gate < GATE_COUNT; gate++)
        for (size_t i = 0; layout->gates[gate] && i < COUNT_OF(*titles) && titles[gate][i]; i++)
            table_add(&layout->table, PLAIN, "%s", titles[gate][i]);
    table_end_header(&layout->table);
}

static void add_whole(struct table *table, double figure)
{
    table_add(table, PLAIN, "%s",
              measured(figure) ? count_text((uint64_t)round(figure)).text : "-");
}

static void add_figures(struct layout *layout, enum gate gate, const struct finding *finding)
{
    struct table *table = &layout->table;
    const struct estimate *ratio = &finding->ratio;
    if (!layout->gates[gate])
        return;
    if (gate == GATE_SPACE || gate == GATE_MEMORY)
        add_whole(table, finding->old);
    if (gate != GATE_TIME)
        add_whole(table, finding->new);
    if (finding->change == CHANGE_NOT_COMPARABLE)
        table_add(table, PLAIN, "n/c");
    else if (gate == GATE_TIME && measured(ratio->value))
        table_add(table, emphasis_of(finding->change), "%s %+.0f%%",
                  change_word(gate, finding->change), round(100 * (ratio->value - 1)) + 0.0);
    else
        table_add(table, emphasis_of(finding->change), "%s", change_text(ratio->value).text);
    if (gate == GATE_TIME && measured(ratio->low))
        table_add(table, PLAIN, "%+.1f%% to %+.1f%%", 100 * (ratio->low - 1),
                  100 * (ratio->high - 1));
    else if (gate == GATE_TIME)
        table_add(table, PLAIN, "-");
}

static bool is_unchanged(const struct compared_cell *cell)
{
    for (enum gate gate = GATE_SPACE; gate < GATE_TIME; gate++)
        if (gate != GATE_MEMORY && measured(cell->findings[gate].ratio.value) &&
            cell->findings[gate].ratio.value != 1)
            return false;
    for (enum gate gate = 0; gate < GATE_COUNT; gate++)
        if (emphasis_of(cell->findings[gate].change) != PLAIN)
            return false;
    return true;
}

static void add_verdict(struct layout *layout, const struct compared_cell *cell)
{
    enum gate worst = worst_gate(cell);
    enum change change = cell->findings[worst].change;
    bool compared = cell->findings[GATE_CORRECTNESS].change == CHANGE_SAME &&
                    (measured(cell->findings[GATE_SPACE].ratio.value) ||
                     measured(cell->findings[GATE_MEMORY].ratio.value) ||
                     measured(cell->findings[GATE_WORK].ratio.value) ||
                     measured(cell->findings[GATE_TIME].ratio.value));
    struct strings words = {0};
    if (!text_equal(cell->old_status, "ok") || !text_equal(cell->new_status, "ok")) {
        strings_add_format(&words, "%s -> %s", cell->old_status, cell->new_status);
    } else {
        for (enum gate gate = GATE_SPACE; gate < GATE_COUNT; gate++)
            if (cell->findings[gate].change == change && emphasis_of(change) != PLAIN)
                strings_add(&words, change_word(gate, change));
    }
    if (words.count == 0)
        strings_add(&words, change == CHANGE_NOT_COMPARABLE && !compared ? "not comparable" : "ok");
    bool fails = finding_fails(worst, &cell->findings[worst], &layout->comparison->rules);
    char *joined = strings_join(&words, ", ");
    table_add(&layout->table, emphasis_of(change), "%s%s", fails ? "FAIL: " : "", joined);
    free(joined);
    strings_free(&words);
}

static void add_cell(struct layout *layout, const struct compared_cell *cell)
{
    if (layout->allocators)
        table_add(&layout->table, PLAIN, "%s", cell->allocator);
    table_add(&layout->table, PLAIN, "%s", cell->workload);
    add_verdict(layout, cell);
    for (enum gate gate = GATE_SPACE; gate < GATE_COUNT; gate++)
        add_figures(layout, gate, &cell->findings[gate]);
}

static void add_mean(struct layout *layout, const struct mean_work *mean)
{
    struct table *table = &layout->table;
    enum change change = mean->finding.change;
    if (layout->allocators)
        table_add(table, PLAIN, "%s", mean->allocator);
    table_add(table, PLAIN, "geometric mean");
    table_add(table, emphasis_of(change), "%s%s", change == CHANGE_WORSE ? "FAIL: " : "",
              change == CHANGE_SAME ? "ok" : change_word(GATE_WORK, change));
    for (enum gate gate = GATE_SPACE; gate < GATE_WORK; gate++)
        for (size_t i = 0; layout->gates[gate] && i < 3; i++)
            table_add(table, PLAIN, "%s", "");
    add_figures(layout, GATE_WORK, &mean->finding);
    while (table->count % table->columns)
        table_add(table, PLAIN, "%s", "");
    table->summary_rows++;
}

/* The table is left with no rows but its header if `brief` hides them all. */
static struct table lay_out(const struct comparison *comparison, bool brief,
                            struct strings *sentences)
{
    struct layout layout = {.comparison = comparison};
    add_header(&layout);
    for (size_t i = 0; i < comparison->count; i++)
        if (brief && is_unchanged(&comparison->cells[i]))
            layout.hidden++;
        else
            add_cell(&layout, &comparison->cells[i]);
    for (size_t i = 0; i < comparison->mean_count; i++)
        if (!brief || comparison->means[i].finding.ratio.value != 1)
            add_mean(&layout, &comparison->means[i]);
    comparison_explain(comparison, sentences);
    if (layout.hidden > 0 && layout.hidden < comparison->count)
        strings_add_format(sentences, "Cells with no change, not shown: %zu.", layout.hidden);
    return layout.table;
}

void comparison_print(FILE *out, const struct comparison *comparison, bool brief, bool colour)
{
    struct strings sentences = {0};
    struct table table = lay_out(comparison, brief, &sentences);
    char *title = text_format("old: %s   new: %s", comparison->old_label, comparison->new_label);
    put_printable(out, "", title, "\n");
    if (table_rows(&table) > 1) {
        fputc('\n', out);
        table_print(out, &table, table_width_of(out), colour);
        fputc('\n', out);
    }
    for (size_t i = 0; i < sentences.count; i++)
        put_printable(out, "", sentences.items[i], "\n");
    char *verdict = comparison_verdict(comparison);
    bool passed = comparison_conclusion(comparison) == CONCLUSION_PASSED;
    fprintf(out, "%s%s%s\n",
            !colour  ? ""
            : passed ? "\033[1;32m"
                     : "\033[1;31m",
            verdict, colour ? "\033[0m" : "");
    free(verdict);
    free(title);
    table_free(&table);
    strings_free(&sentences);
}

static void put_escaped(FILE *out, const char *before, const char *text, const char *after)
{
    fputs(before, out);
    put_markdown_text(out, text);
    fputs(after, out);
}

bool comparison_write_markdown(const struct comparison *comparison, bool brief, const char *path,
                               struct error *error)
{
    struct outfile out;
    if (!outfile_open(&out, path, error))
        return false;
    struct strings sentences = {0};
    struct table table = lay_out(comparison, brief, &sentences);
    char *verdict = comparison_verdict(comparison);
    put_escaped(out.stream, "### heapmark: ", comparison->new_label, "");
    put_escaped(out.stream, " against ", comparison->old_label, "\n\n");
    put_escaped(out.stream, "**", verdict, "**\n");
    if (table_rows(&table) > 1) {
        fputc('\n', out.stream);
        put_markdown_table(out.stream, &table);
    }
    for (size_t i = 0; i < sentences.count; i++)
        put_escaped(out.stream, i == 0 ? "\n- " : "- ", sentences.items[i], "\n");
    free(verdict);
    table_free(&table);
    strings_free(&sentences);
    return outfile_commit(&out, error);
}
