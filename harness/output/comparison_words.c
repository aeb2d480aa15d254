/* The verdict, and the sentences that explain it. */
#include <stdlib.h>

#include "output/comparison_text.h"
#include "results/grid.h"

enum {
    MOST_NAMES = 4
};

struct number_text change_text(double ratio)
{
    struct number_text out = {"-"};
    double percent = 100 * (ratio - 1), size = fabs(percent);
    if (ratio == 1)
        snprintf(out.text, sizeof out.text, "=");
    else if (size < 0.01)
        snprintf(out.text, sizeof out.text, "%c<0.01%%", percent > 0 ? '+' : '-');
    else if (isfinite(ratio))
        snprintf(out.text, sizeof out.text, "%+.*f%%", size < 10 ? 2 : size < 100 ? 1 : 0, percent);
    return out;
}

static void add_count(struct strings *parts, const char *what, size_t count)
{
    if (count > 0)
        strings_add_format(parts, "%s in %zu", what, count);
}

static void add_changes(const struct comparison *comparison, enum change change,
                        struct strings *parts)
{
    size_t missing = 0, means = 0;
    for (size_t i = 0; i < comparison->count; i++)
        missing += text_equal(comparison->cells[i].new_status, "missing") &&
                   comparison->cells[i].findings[GATE_CORRECTNESS].change == change;
    for (size_t i = 0; i < comparison->mean_count; i++)
        means += comparison->means[i].finding.change == change;
    if (missing > 0)
        strings_add_format(parts, "%zu missing", missing);
    for (enum gate gate = 0; gate < GATE_COUNT; gate++) {
        size_t count = comparison_count(comparison, gate, change);
        bool warns = gate == GATE_TIME && change == CHANGE_WORSE && !comparison->rules.slower_fails;
        if (gate == GATE_CORRECTNESS && count > missing)
            strings_add_format(parts, "%zu %s", count - missing, change_word(gate, change));
        else if (gate != GATE_CORRECTNESS)
            add_count(parts, warns ? "warning: slower" : change_word(gate, change), count);
        if (gate == GATE_WORK && means == 1)
            strings_add_format(parts, "%s in the mean", change_word(gate, change));
        else if (gate == GATE_WORK && means > 1)
            strings_add_format(parts, "%s in %zu means", change_word(gate, change), means);
    }
}

/* "correctness, space and work": the gates that compared something. */
static char *gates_applied(const struct comparison *comparison)
{
    static const char *const names[GATE_COUNT] = {"correctness", "space", "memory", "work", "time"};
    struct strings applied = {0};
    for (enum gate gate = 0; gate < GATE_COUNT; gate++)
        if (comparison_count(comparison, gate, CHANGE_UNMEASURED) +
                comparison_count(comparison, gate, CHANGE_NOT_COMPARABLE) <
            comparison->count)
            strings_add(&applied, names[gate]);
    char *list = name_list(&applied, GATE_COUNT);
    strings_free(&applied);
    return list;
}

char *comparison_verdict(const struct comparison *comparison)
{
    enum conclusion conclusion = comparison_conclusion(comparison);
    if (conclusion == CONCLUSION_NOTHING_COMPARED)
        return text_copy("Not comparable: no figure could be compared.");
    struct strings parts = {0};
    add_changes(comparison, CHANGE_WORSE, &parts);
    if (conclusion == CONCLUSION_PASSED) {
        add_changes(comparison, CHANGE_BETTER, &parts);
        add_count(&parts, "time inconclusive",
                  comparison_count(comparison, GATE_TIME, CHANGE_INCONCLUSIVE));
    }
    add_count(&parts, "figures not comparable",
              comparison_count_any(comparison, CHANGE_NOT_COMPARABLE));
    char *changes = strings_join(&parts, "; "), *gates = gates_applied(comparison);
    const char *ending = plural(comparison->count);
    char *verdict =
        conclusion == CONCLUSION_REGRESSED
            ? text_format("Regression (%zu cell%s): %s.", comparison->count, ending, changes)
            : text_format("No regression (%zu cell%s; %s)%s%s.", comparison->count, ending, gates,
                          *changes ? ": " : "", changes);
    free(gates);
    free(changes);
    strings_free(&parts);
    return verdict;
}

/* "peak_heap and instructions not comparable: another compiler": for every gate of the cell that
 * shares this one's reason. NULL if there is no reason, or an earlier gate gave it. */
static char *reason_of(const struct compared_cell *cell, enum gate first)
{
    const struct finding *finding = &cell->findings[first];
    if (!finding->why)
        return NULL;
    if (finding->change != CHANGE_NOT_COMPARABLE)
        return text_format("%s%s",
                           first == GATE_CORRECTNESS && finding->change == CHANGE_UNMEASURED
                               ? "failed before too; now "
                               : "",
                           finding->why);
    struct strings columns = {0};
    for (enum gate gate = 0; gate < GATE_COUNT; gate++)
        if (text_equal(cell->findings[gate].why, finding->why))
            strings_add(&columns, gate_column(gate));
    char *list = name_list(&columns, GATE_COUNT);
    char *reason = text_equal(columns.items[0], gate_column(first))
                       ? text_format("%s not comparable: %s", list, finding->why)
                       : NULL;
    free(list);
    strings_free(&columns);
    return reason;
}

void comparison_explain(const struct comparison *comparison, struct strings *sentences)
{
    struct strings reasons = {0};
    struct strings *cells = allocate(comparison->count * GATE_COUNT, sizeof *cells);
    for (size_t i = 0; i < comparison->count * GATE_COUNT; i++) {
        const struct compared_cell *cell = &comparison->cells[i / GATE_COUNT];
        char *reason = reason_of(cell, (enum gate)(i % GATE_COUNT));
        if (!reason)
            continue;
        strings_add_format(&cells[strings_enter(&reasons, reason)], "%s on %s", cell->allocator,
                           cell->workload);
        free(reason);
    }
    for (size_t i = 0; i < reasons.count; i++) {
        char *where = cells[i].count > MOST_NAMES ? text_format("%zu cells", cells[i].count)
                                                  : name_list(&cells[i], MOST_NAMES);
        strings_add_format(sentences, "%s: %s%s", where, reasons.items[i],
                           text_ends_with(reasons.items[i], ".") ? "" : ".");
        free(where);
        strings_free(&cells[i]);
    }
    strings_add_all(sentences, &comparison->notes);
    strings_free(&reasons);
    free(cells);
}
