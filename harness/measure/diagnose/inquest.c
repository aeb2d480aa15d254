#include "measure/diagnose/inquest.h"

#include <pthread.h>
#include <stdlib.h>

#include "base/parallel.h"

static pthread_mutex_t culprit_lock = PTHREAD_MUTEX_INITIALIZER;

static void drop_culprit(struct inquest *inquest)
{
    if (inquest->culprit) {
        diagnosis_free(&inquest->diagnosis);
        trace_free(&inquest->trace);
    }
    inquest->culprit = NULL;
}

/* Takes the trace and the diagnosis if they are of the earliest failure so far. */
static bool take_if_first(struct inquest *inquest, const struct workload *workload,
                          const struct trace *trace, const struct diagnosis *diagnosis)
{
    if (!diagnosis->replayed || diagnosis->status == STATUS_OK ||
        diagnosis->status == STATUS_UNSUPPORTED)
        return false;
    pthread_mutex_lock(&culprit_lock);
    bool first = !inquest->culprit || workload < inquest->culprit;
    if (first) {
        drop_culprit(inquest);
        inquest->culprit = workload;
        inquest->trace = *trace;
        inquest->diagnosis = *diagnosis;
        inquest->diagnosis.order.trace = &inquest->trace;
    }
    pthread_mutex_unlock(&culprit_lock);
    return first;
}

static bool check_one(size_t index, void *context, struct error *error)
{
    struct inquest *inquest = context;
    const struct workload *workload = &inquest->workloads->items[index];
    struct trace trace;
    struct diagnosis diagnosis;
    if (!workload_load(workload, &trace, error))
        return false;
    bool ok = diagnosis_begin(&diagnosis, inquest->suspect, &trace, error);
    inquest->findings[index] = (struct check_result){
        diagnosis.status, diagnosis.sentence ? text_copy(diagnosis.sentence) : NULL, trace.count,
        trace.warnings};
    trace.warnings = (struct strings){0};
    if (!ok || !take_if_first(inquest, workload, &trace, &diagnosis)) {
        diagnosis_free(&diagnosis);
        trace_free(&trace);
    }
    return ok;
}

bool inquest_hold(struct inquest *inquest, const struct suspect *suspect,
                  const struct workloads *workloads, struct error *error)
{
    *inquest = (struct inquest){.suspect = suspect,
                                .workloads = workloads,
                                .findings = allocate(workloads->count, sizeof *inquest->findings)};
    return parallel_for(workloads->count, 0, check_one, inquest, error) &&
           (!inquest->culprit || diagnosis_deepen(&inquest->diagnosis, error));
}

static void drop_short(struct inquest *inquest)
{
    if (inquest->has_short) {
        diagnosis_free(&inquest->short_diagnosis);
        trace_free(&inquest->short_trace);
    }
    script_free(&inquest->shrunk.script);
    inquest->has_short = false;
}

bool inquest_shrink(struct inquest *inquest, double seconds, shrink_listener *listen,
                    struct error *error)
{
    const struct outcome *failure = &inquest->diagnosis.outcome;
    if (!inquest->culprit || failure->ending == ENDING_TIMEOUT)
        return true;
    if (!shrink(inquest->suspect, &inquest->diagnosis, seconds, listen, &inquest->shrunk, error) ||
        !script_pack(&inquest->shrunk.script, &inquest->short_trace, error))
        return false;
    inquest->has_short = true;
    struct diagnosis *again = &inquest->short_diagnosis;
    if (!diagnosis_begin(again, inquest->suspect, &inquest->short_trace, error))
        return false;
    if (again->replayed && same_failure(&again->outcome, failure))
        return again->outcome.job.fault.kind != FAULT_DAMAGED || diagnosis_deepen(again, error);
    drop_short(inquest);
    return true;
}

void inquest_free(struct inquest *inquest)
{
    for (size_t i = 0; inquest->findings && i < inquest->workloads->count; i++) {
        free(inquest->findings[i].sentence);
        strings_free(&inquest->findings[i].warnings);
    }
    free(inquest->findings);
    drop_short(inquest);
    drop_culprit(inquest);
}
