/* All that `check` does: every workload is checked, and one failure is explained and shrunk. */
#ifndef HEAPMARK_MEASURE_DIAGNOSE_INQUEST_H
#define HEAPMARK_MEASURE_DIAGNOSE_INQUEST_H

#include "measure/diagnose/diagnosis.h"
#include "measure/diagnose/shrink.h"
#include "trace/workload.h"

struct check_result {
    enum status status;
    char *sentence;
    size_t ops;
    struct strings warnings;
};

struct inquest {
    /* Borrowed from the caller. */
    const struct suspect *suspect;
    const struct workloads *workloads;

    struct check_result *findings; /* one for each workload */

    /* The first workload that failed in a replay, or NULL; then the rest is not set. */
    const struct workload *culprit;
    struct trace trace;
    struct diagnosis diagnosis;

    /* Set by inquest_shrink, if `has_short`. */
    bool has_short;
    struct shrunk shrunk;
    struct trace short_trace;
    struct diagnosis short_diagnosis;
};

/* Checks every workload, on every core, and diagnoses the first failure. Call inquest_free whether
 * or not it succeeds. */
bool inquest_hold(struct inquest *inquest, const struct suspect *suspect,
                  const struct workloads *workloads, struct error *error);

/* Leaves has_short false for a failure that cannot be shrunk: one that does not repeat itself, or
 * a replay that was merely slow. */
bool inquest_shrink(struct inquest *inquest, double seconds, shrink_listener *listen,
                    struct error *error);

void inquest_free(struct inquest *inquest);

#endif
