#include "score/class.h"

#include <pthread.h>
#include <stdlib.h>

#include "base/parallel.h"
#include "lookup/builtin.h"
#include "lookup/lookup.h"
#include "measure/memory_size.h"
#include "score/class_timing.h"

/* It is timed in every group and so links them. A submission could not be trusted with that. */
#define ANCHOR "tlsf"

#define CHECK_SHARE 0.7 /* of the progress bar */

struct entrant {
    const struct allocator *allocator;
    char *refusal;
    struct trial *trials; /* one for each trace */
};

struct class
{
    const struct class_plan *plan;
    struct trace *traces;
    struct strings names;     /* of the traces */
    struct entrant *entrants; /* the anchor, and then the submissions */
    struct trial *trials;     /* theirs, a row for each */
    size_t count, checked;
    pthread_mutex_t progress_lock;
};

static bool calls_realloc(const struct trace *trace)
{
    for (size_t i = 0; i < trace->count; i++)
        if (trace->ops[i].kind == OP_REALLOC)
            return true;
    return false;
}

static bool load_traces(struct class *class, struct strings *skipped, struct error *error)
{
    const struct class_rules *rules = class->plan->rules;
    class->traces = allocate(rules->workloads.count, sizeof *class->traces);
    for (size_t i = 0; i < rules->workloads.count; i++) {
        struct trace *trace = &class->traces[class->names.count];
        if (!workload_load(&rules->workloads.items[i], trace, error))
            return false;
        class->plan->warnings(&trace->warnings);
        bool skip = rules->skips_realloc && calls_realloc(trace);
        strings_add(skip ? skipped : &class->names, rules->workloads.items[i].name);
        if (skip)
            trace_free(trace);
    }
    return true;
}

static void enter(struct class *class, const struct allocator *allocator)
{
    struct entrant *entrant = &class->entrants[class->count];
    entrant->trials = &class->trials[class->count++ * class->names.count];
    entrant->allocator = allocator;
    entrant->refusal = refusal_of(allocator, class->plan->checks_team);
    for (size_t t = 0; t < class->names.count; t++)
        entrant->trials[t] =
            trial_begin(allocator, class->names.items[t], &class->traces[t], class->plan->timeout);
}

static bool is_valid(const struct class *class, const struct entrant *entrant)
{
    for (size_t t = 0; t < class->names.count; t++)
        if (entrant->trials[t].cell.status != STATUS_OK)
            return false;
    return !entrant->refusal;
}

static bool check_one(size_t index, void *context, struct error *error)
{
    struct class *class = context;
    struct entrant *entrant = &class->entrants[index];
    char *doing = text_format("checking %s", entrant->allocator->name);
    pthread_mutex_lock(&class->progress_lock);
    class->plan->progress(CHECK_SHARE * (double)class->checked++ / (double)class->count, doing);
    pthread_mutex_unlock(&class->progress_lock);
    free(doing);
    for (size_t t = 0; t < class->names.count && is_valid(class, entrant); t++)
        if (!trial_check(&entrant->trials[t], error))
            return false;
    return true;
}

static bool check_all(struct class *class, struct error *error)
{
    unsigned jobs = core_count();
    for (size_t t = 0; t < class->names.count; t++)
        jobs = workers_that_fit(jobs, class->traces[t].peak_payload, memory_size());
    return parallel_for(class->count, jobs, check_one, class, error);
}

static struct score_sheet sheet_of(const struct class *class, const struct entrant *entrant)
{
    struct score_sheet sheet = {0};
    for (size_t t = 0; t < class->names.count; t++)
        score_sheet_add(&sheet, &entrant->trials[t].cell, class->traces[t].weight);
    return sheet;
}

static void warn_if_anchor_failed(const struct class *class)
{
    struct strings warnings = {0};
    for (size_t t = 0; t < class->names.count; t++) {
        const struct cell *cell = &class->entrants[0].trials[t].cell;
        if (cell->status != STATUS_OK && warnings.count == 0)
            strings_add_format(&warnings,
                               "the built-in " ANCHOR " fails on %s, so a submission linked the "
                               "timing groups in its place, and its noise is in every speed",
                               cell->workload);
    }
    class->plan->warnings(&warnings);
    strings_free(&warnings);
}

static bool time_all(struct class *class, struct error *error)
{
    unsigned rounds = class->plan->rounds;
    bool *due = allocate(class->count, sizeof *due);
    for (size_t i = 0; i < class->count; i++)
        due[i] = is_valid(class, &class->entrants[i]);
    struct class_timing timing = {.trials = class->trials,
                                  .allocators = class->count,
                                  .traces = class->names.count,
                                  .due = due,
                                  .timing = rounds ? timing_of_rounds(rounds) : timing_quick(),
                                  .progress = class->plan->progress,
                                  .progress_from = CHECK_SHARE};
    bool ok = class_time(&timing, error);
    if (ok)
        warn_if_anchor_failed(class);
    free(due);
    return ok;
}

static bool same_layout(const struct class *class, const struct entrant *a, const struct entrant *b)
{
    for (size_t t = 0; t < class->names.count; t++)
        if (a->trials[t].layout_hash != b->trials[t].layout_hash)
            return false;
    return true;
}

static void note_same_layouts(const struct class *class, struct grade *grades)
{
    const struct entrant *submissions = class->entrants + 1;
    for (size_t first = 0; first + 1 < class->count; first++) {
        if (!grades[first].valid || grades[first].same_layout)
            continue;
        for (size_t other = first + 1; other + 1 < class->count; other++) {
            if (!grades[other].valid ||
                !same_layout(class, &submissions[first], &submissions[other]))
                continue;
            grades[other].same_layout = text_copy(grades[first].allocator);
            if (!grades[first].same_layout)
                grades[first].same_layout = text_copy(grades[first].allocator);
        }
    }
}

static void give_grades(const struct class *class, struct class_results *results)
{
    results->count = class->count - 1;
    results->grades = allocate(results->count, sizeof *results->grades);
    results->sheets = allocate(results->count, sizeof *results->sheets);
    for (size_t i = 0; i < results->count; i++) {
        const struct entrant *one = &class->entrants[i + 1];
        const char *note = class->plan->rules->notes.items[i];
        results->sheets[i] = sheet_of(class, one);
        results->grades[i] =
            one->refusal ? grade_of_refusal(one->allocator, one->refusal)
                         : grade_of(one->allocator, &results->sheets[i], &class->plan->grading);
        if (*note)
            grade_add_note(&results->grades[i], note);
    }
    note_same_layouts(class, results->grades);
}

static void class_free(struct class *class)
{
    for (struct entrant *one = class->entrants; one < class->entrants + class->count; one++) {
        for (size_t t = 0; t < class->names.count; t++)
            cell_free(&one->trials[t].cell);
        free(one->refusal);
    }
    for (size_t t = 0; t < class->names.count; t++)
        trace_free(&class->traces[t]);
    free(class->trials);
    free(class->entrants);
    free(class->traces);
    strings_free(&class->names);
}

bool class_grade(const struct allocators *allocators, const struct class_plan *plan,
                 struct class_results *results, struct error *error)
{
    *results = (struct class_results){0};
    struct class class = {.plan = plan,
                          .entrants = allocate(allocators->count + 1, sizeof *class.entrants),
                          .progress_lock = PTHREAD_MUTEX_INITIALIZER};
    struct allocator anchor = allocator_begin(ANCHOR, &(struct allocator_options){0});
    for (size_t i = 0; i < allocators->count; i++)
        if (allocators->items[i].heap_limit > anchor.heap_limit)
            anchor.heap_limit = allocators->items[i].heap_limit;
    bool ok =
        builtin_prepare(&anchor, ANCHOR, error) && load_traces(&class, &results->skipped, error);
    class.trials = allocate((allocators->count + 1) * class.names.count, sizeof *class.trials);
    for (size_t i = 0; ok && i <= allocators->count; i++)
        enter(&class, i == 0 ? &anchor : &allocators->items[i - 1]);
    ok = ok && check_all(&class, error) && time_all(&class, error);
    if (ok)
        give_grades(&class, results);
    class_free(&class);
    allocator_free(&anchor);
    return ok;
}

void class_results_free(struct class_results *results)
{
    for (size_t i = 0; i < results->count; i++) {
        grade_free(&results->grades[i]);
        score_sheet_free(&results->sheets[i]);
    }
    free(results->grades);
    free(results->sheets);
    strings_free(&results->skipped);
    *results = (struct class_results){0};
}
