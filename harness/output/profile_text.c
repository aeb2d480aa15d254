#include "output/profile_text.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "base/number.h"
#include "base/utf8.h"
#include "trace/profile.h"

#define BAR_WIDTH 30.0

static double percent(double part, double whole)
{
    return whole > 0 ? 100 * part / whole : 0;
}

static void print_mix(FILE *out, const struct trace *trace, const struct profile *profile)
{
    static const struct {
        enum op_kind kind;
        const char *name;
    } kinds[] = {{OP_MALLOC, "malloc"},
                 {OP_CALLOC, "calloc"},
                 {OP_MEMALIGN, "aligned"},
                 {OP_REALLOC, "realloc"},
                 {OP_REALLOC_NULL, "realloc of NULL"},
                 {OP_REALLOC_ZERO, "realloc to 0"},
                 {OP_FREE, "free"},
                 {OP_FREE_NULL, "free of NULL"}};
    fprintf(out, "\n%-18s %13s\n", "operations", count_text(trace->count).text);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        uint64_t count = profile->kinds[kinds[i].kind];
        if (count)
            fprintf(out, "  %-16s %13s %6.1f%%\n", kinds[i].name, count_text(count).text,
                    percent((double)count, (double)trace->count));
    }
}

static void print_threads(FILE *out, const struct trace *trace, const struct profile *profile)
{
    size_t exits = 0, busiest = 0;
    for (size_t i = 0; i < trace->thread_count; i++) {
        exits += trace->threads[i].exits;
        if (trace->threads[i].op_count > busiest)
            busiest = trace->threads[i].op_count;
    }
    fprintf(out, "%-18s %13s\n", "threads", count_text(trace->thread_count).text);
    fprintf(out, "  %-16s %13s\n", "most at once", count_text(trace->threads_at_once).text);
    fprintf(out, "  %-16s %13s%s\n", "that exit", count_text(exits).text,
            trace->thread_ends_marked ? "" : " (assumed: the trace does not mark their ends)");
    fprintf(out, "  %-16s %12.1f%% of operations\n", "the busiest",
            percent((double)busiest, (double)trace->count));
    fprintf(out, "%-18s %12.1f%% of blocks (%s) are freed by another thread\n", "handed over",
            percent((double)profile->freed_elsewhere, (double)profile->blocks),
            count_text(profile->freed_elsewhere).text);
}

static void print_peaks(FILE *out, const struct trace *trace, const struct profile *profile)
{
    fprintf(out, "%-18s %13s bytes (%s), after operation %s\n", "peak payload",
            count_text(trace->peak_payload).text, size_text(trace->peak_payload).text,
            count_text(trace->peak_op + 1).text);
    fprintf(out, "%-18s %13s\n", "peak live blocks", count_text(trace->slots).text);
    if (trace->peak_payload)
        fprintf(out, "%-18s %12.2f%% at 8-byte alignment, %.2f%% at 16\n", "ceiling on util",
                100 * trace_ceiling(trace, 8), 100 * trace_ceiling(trace, 16));
    if (trace->thread_count > 1)
        print_threads(out, trace, profile);
    if (trace->phase_count)
        fprintf(out, "%-18s %13zu\n", "phases", trace->phase_count);
    if (trace->trim_count)
        fprintf(out, "%-18s %13s\n", "malloc_trim calls", count_text(trace->trim_count).text);
    fprintf(out, "%-18s %016" PRIx64 "\n", "trace hash", trace->hash);
    if (trace->thread_count > 1)
        fprintf(out, "%-18s %016" PRIx64 "\n", "thread hash", trace->thread_hash);
}

/* `bytes` is NAN where there is no such column. */
static void print_row(FILE *out, const char *label, uint64_t count, uint64_t total, double bytes)
{
    double share = percent((double)count, (double)total);
    int bar = (int)ceil(share * BAR_WIDTH / 100);
    fprintf(out, "  %-24s %11s %6.1f%%", label, count_text(count).text, share);
    if (!isnan(bytes))
        fprintf(out, " %8.1f%%", bytes);
    fprintf(out, "%s%.*s\n", bar ? "  " : "", bar, "##############################");
}

/* From the first bucket that holds anything to the last. */
static void print_buckets(FILE *out, const uint64_t *counts, uint64_t total,
                          const struct profile *with_bytes)
{
    size_t first = 0, end = PROFILE_BUCKETS;
    while (first < end && counts[first] == 0)
        first++;
    while (end > first && counts[end - 1] == 0)
        end--;
    for (size_t i = first; i < end; i++) {
        char *label = i < 2 ? text_format("%s%zu", i == 0 && with_bytes ? "0 to " : "", i + 1)
                            : text_format("%s to %s", count_text(bucket_low(i)).text,
                                          count_text(bucket_high(i)).text);
        print_row(out, label, counts[i], total,
                  with_bytes ? percent(with_bytes->size_bytes[i], with_bytes->requested_bytes)
                             : NAN);
        free(label);
    }
}

static void print_sizes(FILE *out, const struct profile *profile)
{
    fprintf(out, "\n%-26s %11s %7s %9s\n", "size in bytes", "requests", "share", "of bytes");
    print_buckets(out, profile->sizes, profile->requests, profile);
    fprintf(out, "  smallest %s, mean %.1f, largest %s\n", count_text(profile->smallest).text,
            profile->requested_bytes / (double)profile->requests,
            count_text(profile->largest).text);
    for (size_t i = 0; i < PROFILE_COMMON && profile->common[i].count; i++)
        fprintf(out, "%s %" PRIu64 " (%.1f%%)", i ? "," : "  commonest", profile->common[i].size,
                percent((double)profile->common[i].count, (double)profile->requests));
    if (profile->common[0].count)
        fputc('\n', out);
}

void print_profile(FILE *out, const char *name, const struct trace *trace)
{
    struct profile profile;
    trace_profile(trace, &profile);
    put_printable(out, "", name, "\n");
    for (size_t i = 0; i < trace->notes.count; i++)
        put_printable(out, "  ", trace->notes.items[i], "\n");
    print_mix(out, trace, &profile);
    print_peaks(out, trace, &profile);
    if (profile.requests == 0)
        return;
    print_sizes(out, &profile);
    fprintf(out, "\n%-26s %11s %7s\n", "lifetime in operations", "blocks", "share");
    print_buckets(out, profile.lifetimes, profile.blocks, NULL);
    if (profile.never_freed)
        print_row(out, "never freed", profile.never_freed, profile.blocks, NAN);
}
