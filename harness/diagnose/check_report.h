/* All that `check` does: every workload is checked, and one failure is explained and shrunk. */
#ifndef HEAPMARK_DIAGNOSE_CHECK_REPORT_H
#define HEAPMARK_DIAGNOSE_CHECK_REPORT_H

#include "diagnose/diagnosis.h"
#include "diagnose/shrink.h"
#include "trace/workload.h"

struct check_result {
    enum status status;
    char *sentence;
    size_t ops;
    struct strings warnings;
    bool printed;
    char *last_words; /* the end of what it printed, or NULL */
};

struct check_report {
    /* Borrowed from the caller. */
    const struct suspect *suspect;
    const struct workloads *workloads;

    struct check_result *findings; /* one for each workload */

    /* The first workload that failed in a replay, or NULL; then the rest is not set. */
    const struct workload *culprit;
    struct trace trace;
    struct diagnosis diagnosis;

    /* Set by check_report_shrink, if `has_short`. */
    bool has_short;
    struct shrunk shrunk;
    struct trace short_trace;
    struct diagnosis short_diagnosis;
};

/* Checks every workload, on every core, and diagnoses the first failure. Call check_report_free
 * whether or not it succeeds. */
bool check_report_make(struct check_report *report, const struct suspect *suspect,
                       const struct workloads *workloads, struct error *error);

/* Leaves has_short false for a failure that cannot be shrunk: one that does not repeat itself, or
 * a replay that was merely slow. */
bool check_report_shrink(struct check_report *report, double seconds, shrink_listener *listen,
                         struct error *error);

void check_report_free(struct check_report *report);

#endif
