#include "compare/gates.h"

#include <stdlib.h>

#include "base/number.h"
#include "base/text.h"
#include "compare/conditions.h"
#include "compare/program_rows.h"
#include "compare/resident.h"

struct rules default_rules(void)
{
    return (struct rules){
        .percent = {[GATE_SPACE] = 0, [GATE_MEMORY] = 10, [GATE_WORK] = 2, [GATE_TIME] = 5},
        .mean_work_percent = 0.5};
}

enum change exact_change(double old, double new, double percent)
{
    if (100 * (new - old) > percent * old)
        return CHANGE_WORSE;
    return 100 * (old - new) > percent * new ? CHANGE_BETTER : CHANGE_SAME;
}

static struct finding found(enum change change, char *why)
{
    return (struct finding){change, NAN, NAN, {NAN, NAN, NAN}, why};
}

/* A crash or a broken heap is wrong on any trace. The other failures may only mean that more was
 * asked of the allocator, and then this gives the reason. */
static char *excuse(const struct cell *old, const struct cell *new, const struct rules *rules)
{
    if (status_is_fault(new->status))
        return NULL;
    if (new->status == STATUS_OUT_OF_MEMORY &&new->heap_limit < old->heap_limit &&
        !(old->peak_heap <= new->heap_limit) && !(rules->ignored & CONDITION_BUILD))
        return text_format("a lower heap limit (%.0f, then %.0f)", old->heap_limit,
                           new->heap_limit);
    unsigned conditions = CONDITION_TRACE | CONDITION_THREADS | CONDITION_ALIGNMENT;
    return condition_difference(conditions & ~rules->ignored, old, new);
}

static char *failure_of(const struct cell *cell)
{
    return text_format("%s%s%s", status_name(cell->status), cell->detail ? ": " : "",
                       cell->detail ? cell->detail : "");
}

static struct finding correctness(const struct cell *old, const struct cell *new,
                                  const struct rules *rules)
{
    bool was_ok = old && old->status == STATUS_OK, is_ok = new &&new->status == STATUS_OK;
    if (!new)
        return was_ok ? found(CHANGE_WORSE, text_copy("it was ok, and is missing"))
                      : found(CHANGE_UNMEASURED, NULL);
    if (!old)
        return found(CHANGE_NOT_COMPARABLE, text_copy("only the new side has it"));
    if (!was_ok && !is_ok)
        return found(CHANGE_UNMEASURED, failure_of(new));
    unsigned alike =
        CONDITION_TRACE | (was_ok ? 0 : CONDITION_THREADS); /* --serial fixes nothing */
    char *why =
        is_ok ? condition_difference(alike & ~rules->ignored, old, new) : excuse(old, new, rules);
    if (why)
        return found(CHANGE_NOT_COMPARABLE, why);
    if (!is_ok)
        return found(CHANGE_WORSE, failure_of(new));
    return found(was_ok ? CHANGE_SAME : CHANGE_BETTER, NULL);
}

static double figure_of(enum gate gate, const struct cell *cell)
{
    if (!cell || cell->status != STATUS_OK)
        return NAN;
    if (gate == GATE_TIME)
        return measured(cell->seconds) ? cell->seconds : cell->ops / cell->kops / 1000;
    if (gate == GATE_MEMORY)
        return cell_is_system(cell) ? cell->peak_rss : NAN;
    return gate == GATE_SPACE ? cell->peak_heap : cell->instructions;
}

static bool has_figure(enum gate gate, const struct cell *cell)
{
    return measured(gate == GATE_TIME ? cell->kops : figure_of(gate, cell));
}

static char *absence(enum gate gate, const struct cell *cell, const char *side)
{
    if (gate == GATE_WORK && cell->detail)
        return text_format("the %s side has no count (%s)", side, cell->detail);
    if (gate == GATE_SPACE && cell_is_system(cell))
        return text_format("the %s side is a system allocator, with no simulated heap", side);
    return text_format("the %s side lacks the figure", side);
}

static void judge_time(struct finding *finding, const struct time_runs *runs, bool is_program,
                       double percent)
{
    /* A second run was not picked for its result, as the first was: it is the one to show. */
    finding->ratio = runs->runs[runs->count - 1].estimate;
    finding->change = time_change(runs, percent);
    enum change first = time_leaning(&runs->runs[0], percent);
    if (finding->change == CHANGE_INCONCLUSIVE && (first == CHANGE_WORSE || first == CHANGE_BETTER))
        finding->why = text_format(
            "%s in one run, %s", change_word(GATE_TIME, first),
            runs->count > 1 ? "but not in a second"
            : is_program    ? "and results files hold no second; run the program again to be sure"
                            : "and results files hold no second; compare "
                              "the allocators themselves to be sure");
}

/* A baseline need not have been made with this figure in mind. So where it cannot be compared that
 * is said, but counts neither for --strict nor as "nothing compared". */
static void judge_memory(struct finding *finding, const struct cell *old, const struct cell *new,
                         const struct rules *rules)
{
    if (!measured(finding->old) || !measured(finding->new))
        return;
    char *difference =
        condition_difference(conditions_for(GATE_MEMORY, old, new) & ~rules->ignored, old, new);
    if (difference) {
        finding->why = text_format("peak_rss was left out: %s", difference);
        free(difference);
        return;
    }
    finding->change = resident_change(old, new, rules->percent[GATE_MEMORY]);
    finding->ratio.value = finding->new == finding->old ? 1 : finding->new / finding->old;
    double at_start = resident_rise_at_start(old, new);
    if (fabs(at_start) > 1 << 20)
        finding->why =
            text_format("start_rss %s by %s bytes, which counts with peak_rss",
                        at_start > 0 ? "rose" : "fell", count_text((uint64_t)fabs(at_start)).text);
}

struct finding pass_gate(enum gate gate, const struct cell *old, const struct cell *new,
                         const struct time_runs *runs, const struct rules *rules)
{
    if (gate == GATE_CORRECTNESS)
        return correctness(old, new, rules);
    struct finding finding = found(CHANGE_UNMEASURED, NULL);
    if (rules->skipped[gate])
        return finding;
    finding.old = figure_of(gate, old);
    finding.new = figure_of(gate, new);
    if (gate == GATE_MEMORY && old && new)
        judge_memory(&finding, old, new, rules);
    if (gate == GATE_MEMORY || !old || !new || old->status != STATUS_OK ||
        new->status != STATUS_OK ||
        (!has_figure(gate, old) && !has_figure(gate, new) &&
         !(gate == GATE_WORK && (old->detail || new->detail))))
        return finding;

    finding.why = condition_difference(conditions_for(gate, old, new) & ~rules->ignored, old, new);
    if (!finding.why && !has_figure(gate, new))
        finding.why = absence(gate, new, "new");
    if (!finding.why && !has_figure(gate, old))
        finding.why = absence(gate, old, "old");

    if (finding.why) {
        finding.change = CHANGE_NOT_COMPARABLE;
    } else if (gate == GATE_TIME) {
        struct time_runs stored = {{stored_ratio(old, new)}, 1};
        judge_time(&finding, runs && runs->count ? runs : &stored, is_program_row(new),
                   rules->percent[gate]);
    } else {
        finding.change = exact_change(finding.old, finding.new, rules->percent[gate]);
        finding.ratio.value = finding.new == finding.old ? 1 : finding.new / finding.old;
    }
    return finding;
}

bool finding_fails(enum gate gate, const struct finding *finding, const struct rules *rules)
{
    return finding->change == CHANGE_WORSE && (gate != GATE_TIME || rules->slower_fails);
}

const char *gate_column(enum gate gate)
{
    static const char *const columns[GATE_COUNT] = {"status", "peak_heap", "peak_rss",
                                                    "instructions", "seconds"};
    return columns[gate];
}

const char *change_word(enum gate gate, enum change change)
{
    static const char *const worse[GATE_COUNT] = {"broken", "more heap", "more memory", "more work",
                                                  "slower"};
    static const char *const better[GATE_COUNT] = {"fixed", "less heap", "less memory", "less work",
                                                   "faster"};
    static const char *const others[CHANGE_COUNT] = {[CHANGE_UNMEASURED] = "not measured",
                                                     [CHANGE_SAME] = "same",
                                                     [CHANGE_INCONCLUSIVE] = "inconclusive",
                                                     [CHANGE_NOT_COMPARABLE] = "not comparable"};
    return change == CHANGE_WORSE    ? worse[gate]
           : change == CHANGE_BETTER ? better[gate]
                                     : others[change];
}
