#include "diagnose/check_report.h"

#include <pthread.h>
#include <stdlib.h>

#include "base/parallel.h"

static pthread_mutex_t culprit_lock = PTHREAD_MUTEX_INITIALIZER;

static void drop_culprit(struct check_report *report)
{
    if (report->culprit) {
        diagnosis_free(&report->diagnosis);
        trace_free(&report->trace);
    }
    report->culprit = NULL;
}

/* Takes the trace and the diagnosis if they are of the earliest failure so far. */
static bool take_if_first(struct check_report *report, const struct workload *workload,
                          const struct trace *trace, const struct diagnosis *diagnosis)
{
    if (!diagnosis->replayed || diagnosis->status == STATUS_OK ||
        diagnosis->status == STATUS_UNSUPPORTED)
        return false;
    pthread_mutex_lock(&culprit_lock);
    bool first = !report->culprit || workload < report->culprit;
    if (first) {
        drop_culprit(report);
        report->culprit = workload;
        report->trace = *trace;
        report->diagnosis = *diagnosis;
        report->diagnosis.task.trace = &report->trace;
    }
    pthread_mutex_unlock(&culprit_lock);
    return first;
}

static bool check_one(size_t index, void *context, struct error *error)
{
    struct check_report *report = context;
    const struct workload *workload = &report->workloads->items[index];
    struct trace trace;
    struct diagnosis diagnosis;
    if (!workload_load(workload, &trace, error))
        return false;
    bool ok = diagnosis_begin(&diagnosis, report->suspect, &trace, error) &&
              diagnosis_try_threads(&diagnosis, report->suspect, error);
    report->findings[index] = (struct check_result){
        diagnosis.status,  diagnosis.sentence ? text_copy(diagnosis.sentence) : NULL,
        trace.count,       trace.warnings,
        diagnosis.printed, text_copy_if_any(diagnosis.last_words)};
    trace.warnings = (struct strings){0};
    if (!ok || !take_if_first(report, workload, &trace, &diagnosis)) {
        diagnosis_free(&diagnosis);
        trace_free(&trace);
    }
    return ok;
}

bool check_report_make(struct check_report *report, const struct suspect *suspect,
                       const struct workloads *workloads, struct error *error)
{
    *report =
        (struct check_report){.suspect = suspect,
                              .workloads = workloads,
                              .findings = allocate(workloads->count, sizeof *report->findings)};
    return parallel_for(workloads->count, 0, check_one, report, error) &&
           (!report->culprit || diagnosis_deepen(&report->diagnosis, error));
}

static void drop_short(struct check_report *report)
{
    if (report->has_short) {
        diagnosis_free(&report->short_diagnosis);
        trace_free(&report->short_trace);
    }
    script_free(&report->shrunk.script);
    report->has_short = false;
}

bool check_report_shrink(struct check_report *report, double seconds, shrink_listener *listen,
                         struct error *error)
{
    const struct outcome *failure = &report->diagnosis.outcome;
    if (!report->culprit || failure->ending == ENDING_TIMEOUT)
        return true;
    if (!shrink(report->suspect, &report->diagnosis, seconds, listen, &report->shrunk, error) ||
        !script_pack(&report->shrunk.script, &report->short_trace, error))
        return false;
    report->has_short = true;
    struct diagnosis *again = &report->short_diagnosis;
    if (!diagnosis_begin(again, report->suspect, &report->short_trace, error))
        return false;
    if (again->replayed && same_failure(&again->outcome, failure))
        return again->outcome.job.fault.kind != FAULT_DAMAGED || diagnosis_deepen(again, error);
    drop_short(report);
    return true;
}

void check_report_free(struct check_report *report)
{
    for (size_t i = 0; report->findings && i < report->workloads->count; i++) {
        free(report->findings[i].sentence);
        free(report->findings[i].last_words);
        strings_free(&report->findings[i].warnings);
    }
    free(report->findings);
    drop_short(report);
    drop_culprit(report);
}
