#include "history/steps.h"

#include <stdlib.h>

#include "results/grid.h"

#define NONE SIZE_MAX

/* One workload's cells. */
struct series {
    const struct timeline *timeline;
    size_t workload;
    const struct rules *rules;
};

static const struct cell *cell_at(const struct series *series, size_t commit)
{
    return timeline_cell(series->timeline, commit, series->workload);
}

static bool has(const struct series *series, size_t commit, enum gate gate)
{
    static const size_t figures[GATE_COUNT] = {[GATE_SPACE] = FIGURE(peak_heap),
                                               [GATE_MEMORY] = FIGURE(peak_rss),
                                               [GATE_WORK] = FIGURE(instructions),
                                               [GATE_TIME] = FIGURE(kops)};
    return gate == GATE_CORRECTNESS ? cell_at(series, commit) != NULL
                                    : measured(timeline_figure(series->timeline, commit,
                                                               series->workload, figures[gate]));
}

static size_t earlier_with(const struct series *series, size_t commit, enum gate gate)
{
    while (commit-- > 0)
        if (has(series, commit, gate))
            return commit;
    return NONE;
}

static struct finding between(const struct series *series, enum gate gate, size_t old, size_t new,
                              const struct time_runs *runs)
{
    return pass_gate(gate, cell_at(series, old), cell_at(series, new), runs, series->rules);
}

static bool comparable(const struct series *series, enum gate gate, size_t old, size_t new)
{
    struct finding finding = between(series, gate, old, new, NULL);
    free(finding.why);
    return finding.change != (gate == GATE_MEMORY ? CHANGE_UNMEASURED : CHANGE_NOT_COMPARABLE);
}

/* The commits on either side of the two are the second run. One run that was disturbed then makes
 * no step, on the way up or on the way down. */
static struct finding time_step(const struct series *series, size_t old, size_t new)
{
    size_t older = earlier_with(series, old, GATE_TIME), newer = new + 1;
    while (newer < series->timeline->count && !has(series, newer, GATE_TIME))
        newer++;
    struct time_runs runs = {0};
    if (older != NONE && newer < series->timeline->count &&
        comparable(series, GATE_TIME, older, newer))
        runs = (struct time_runs){{stored_ratio(cell_at(series, older), cell_at(series, newer)),
                                   stored_ratio(cell_at(series, old), cell_at(series, new))},
                                  2};
    struct finding finding = between(series, GATE_TIME, old, new, &runs);
    free(finding.why);
    finding.why = NULL;
    return finding;
}

static struct finding find(const struct series *series, size_t commit, enum gate gate)
{
    size_t nearest = has(series, commit, gate) ? earlier_with(series, commit, gate) : NONE;
    size_t old = nearest;
    while (old != NONE && !comparable(series, gate, old, commit))
        old = earlier_with(series, old, gate);
    /* Each run of a CI service may be on another machine, which is no news. */
    if (nearest == NONE || (old == NONE && gate == GATE_TIME))
        return (struct finding){CHANGE_UNMEASURED, NAN, NAN, {NAN, NAN, NAN}, NULL};
    if (old == NONE)
        return between(series, gate, nearest, commit, NULL);
    struct finding finding = gate == GATE_TIME ? time_step(series, old, commit)
                                               : between(series, gate, old, commit, NULL);
    if (!finding.why && old + 1 != commit)
        finding.why = text_format("since %s", short_revision(series->timeline->commits[old]).text);
    return finding;
}

struct comparison step_at(const struct timeline *timeline, size_t commit, const struct rules *rules)
{
    struct comparison step = {.rules = *rules};
    for (size_t workload = 0; workload < timeline->workloads.count; workload++) {
        struct series series = {timeline, workload, rules};
        size_t before = earlier_with(&series, commit, GATE_CORRECTNESS);
        if (before == NONE || !cell_at(&series, commit))
            continue;
        struct compared_cell *cell =
            comparison_add(&step, cell_at(&series, before), cell_at(&series, commit), NULL);
        for (enum gate gate = 0; gate < GATE_COUNT; gate++) {
            free(cell->findings[gate].why);
            cell->findings[gate] = find(&series, commit, gate);
        }
    }
    comparison_finish(&step);
    return step;
}

enum change step_change(const struct comparison *step, enum gate gate)
{
    static const enum change telling[] = {CHANGE_WORSE, CHANGE_BETTER, CHANGE_NOT_COMPARABLE};
    for (size_t i = 0; i < COUNT_OF(telling); i++)
        if (comparison_count(step, gate, telling[i]) > 0 ||
            (gate == GATE_WORK && step->mean_count && step->means->finding.change == telling[i]))
            return telling[i];
    return CHANGE_SAME;
}
