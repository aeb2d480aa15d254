#include "output/check_text.h"

#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/number.h"
#include "base/utf8.h"
#include "measure/verdict.h"

#define COUNT(number) count_text(number).text

enum {
    LONGEST_PRINTED = 40,
    NULL_PAGE = 4096
};

void print_findings(FILE *out, const struct check_report *report)
{
    const struct allocator *allocator = report->suspect->allocator;
    int width = 0;
    for (size_t i = 0; i < report->workloads->count; i++)
        if ((int)strlen(report->workloads->items[i].name) > width)
            width = (int)strlen(report->workloads->items[i].name);
    fprintf(out, "%s, %s\n", allocator->name, allocator->build);
    for (size_t i = 0; i < report->workloads->count; i++) {
        const struct workload *workload = &report->workloads->items[i];
        const struct check_result *finding = &report->findings[i];
        fprintf(out, "  %-*s  %s", width, workload->name, status_name(finding->status));
        if (workload == report->culprit)
            fputs(": see below", out);
        else if (finding->sentence)
            fprintf(out, ": %s", finding->sentence);
        fputc('\n', out);
    }
}

static char *request_text(const struct request *request)
{
    if (request->id == REQUEST_NULL_ID)
        return text_copy("f -1");
    if (request->letter == 'f')
        return text_format("f %" PRIu64, request->id);
    if (request->letter == 'm')
        return text_format("m %" PRIu64 " %" PRIu64 " %" PRIu64, request->id, request->size,
                           request->alignment);
    return text_format("%c %" PRIu64 " %" PRIu64, request->letter, request->id, request->size);
}

static void print_operation(FILE *out, const char *label, const struct check_report *report,
                            uint64_t index)
{
    fprintf(out, "  %-12s ", label);
    if (index >= report->trace.count) {
        fputs("the end of the trace\n", out);
        return;
    }
    char *call = describe_op(&report->trace.ops[index]);
    fprintf(out, "operation %s, %s", COUNT(index + 1), call);
    free(call);
    struct op_origin origin;
    struct error ignored;
    if (workload_origin(report->culprit, (size_t)index, &origin, &ignored) && origin.line > 0) {
        char *text = request_text(&origin.request);
        fprintf(out, "  [%s:%" PRIu64 ": %s]", report->culprit->path, origin.line, text);
        free(text);
    }
    fputc('\n', out);
}

static void print_extent(FILE *out, const char *label, const struct job *job, uint64_t address,
                         uint64_t size)
{
    int64_t offset = (int64_t)(address - job->heap_start);
    fprintf(out, "  %-12s %s bytes at ", label, COUNT(size));
    if (job->heap_start && offset > -NULL_PAGE && offset < (int64_t)job->heap_limit)
        fprintf(out, "heap offsets %" PRId64 " to %" PRId64 "\n", offset,
                offset + (int64_t)size - 1);
    else
        fprintf(out, "address %#" PRIx64 "\n", address);
}

static void print_blocks(FILE *out, const struct check_report *report, const struct job *job)
{
    const struct fault *fault = &job->fault;
    const struct trace *trace = &report->trace;
    if (fault->address && job->op < trace->count && fault->address != fault->other_address)
        print_extent(out, "returned", job, fault->address, trace->ops[job->op].size);
    if (!fault->other_address || fault->other_op >= trace->count)
        return;
    print_extent(out, fault->kind == FAULT_REALLOC_LOST ? "old block" : "live block", job,
                 fault->other_address, trace->ops[fault->other_op].size);
    print_operation(out, "made by", report, fault->other_op);
}

static void print_bad_address(FILE *out, const struct job *job)
{
    uint64_t address = job->bad_address;
    fprintf(out, "  %-12s ", "bad address");
    if (address == NO_ADDRESS)
        fputs("far outside memory: data, such as a payload's bytes, was used as a pointer\n", out);
    else if (address == STACK_END)
        fputs("the end of the stack: a recursion is too deep, or never ends\n", out);
    else if (address < NULL_PAGE || address > (uint64_t)-NULL_PAGE)
        fprintf(out, "%#" PRIx64 ": a NULL pointer, or close to one\n", address);
    else if (job->heap_start && address - job->heap_start + UINT32_MAX < 2 * (uint64_t)UINT32_MAX)
        fprintf(out, "%#" PRIx64 ", heap offset %" PRId64 ": a wrong size may have led there\n",
                address, (int64_t)(address - job->heap_start));
    else
        fprintf(out, "%#" PRIx64 "\n", address);
}

/* Prints a line of a source file, if it can be read. */
static void print_source_line(FILE *out, const struct call *call)
{
    struct error ignored;
    char *text = call->line ? read_file(call->file, NULL, &ignored) : NULL, *rest = text;
    char *line = NULL;
    for (unsigned i = 0; text && i < call->line; i++)
        line = strsep(&rest, "\n");
    if (line) {
        line = text_trim(line);
        fprintf(out, "        %.*s\n", utf8_fit(line, 120), line);
    }
    free(text);
}

static void print_backtrace(FILE *out, const struct diagnosis *diagnosis)
{
    const struct backtrace *backtrace = &diagnosis->backtrace;
    if (backtrace->count == 0)
        return;
    fprintf(out, "\n%s, innermost call first:\n",
            diagnosis->outcome.ending == ENDING_FAULT ? "The write that did it" : "Where it was");
    for (size_t i = 0; i < backtrace->count; i++) {
        const struct call *call = &backtrace->calls[i];
        fprintf(out, "    %s%s%s", call->function ? call->function : "",
                call->function ? " at " : "in ", path_base(call->file));
        if (call->line)
            fprintf(out, ":%u", call->line);
        if (call->repeats > 1)
            fprintf(out, ", %u times or more", call->repeats);
        fputc('\n', out);
        print_source_line(out, call);
    }
}

static void print_last_words(FILE *out, const char *words)
{
    if (!words)
        return;
    fputs("\nThe last that it printed:\n    ", out);
    for (; *words; words++)
        if (*words == '\n')
            fputs("\n    ", out);
        else if ((unsigned char)*words >= ' ' || *words == '\t')
            fputc(*words, out);
    fputc('\n', out);
}

void print_output_sample(FILE *out, const struct check_report *report)
{
    for (size_t i = 0; i < report->workloads->count; i++) {
        if (!report->findings[i].printed)
            continue;
        if (!report->culprit)
            print_last_words(out, report->findings[i].last_words);
        fprintf(out, "\nIt printed on %s. Add --show-output to see all that it prints.\n",
                report->workloads->items[i].name);
        return;
    }
}

static void print_relapse(FILE *out, enum relapse relapse)
{
    static const char *const causes[] = {
        [RELAPSE_GLOBALS] = "It fails even if the heap is cleared in between, so the cause is a "
                            "stale global:\nmm_init must reset every global and static variable.",
        [RELAPSE_TRUSTS_ZEROS] =
            "It also fails at once on a heap that starts out dirty, so it trusts "
            "in zeroed memory:\nbytes from mem_sbrk can hold anything.",
        [RELAPSE_GLOBALS_AND_HEAP] =
            "It passes if the heap is cleared in between, and on a dirty heap by itself. So it\n"
            "reads what the first replay left there, through a stale global or before writing it.",
    };
    if (relapse != RELAPSE_NONE)
        fprintf(out,
                "\nThe first replay passes. The fault appears only after a second mm_init, which "
                "the lab's\ndriver also makes, without clearing the heap.\n%s\n",
                causes[relapse]);
}

void print_explanation(FILE *out, const struct check_report *report)
{
    const struct diagnosis *diagnosis = &report->diagnosis;
    const struct outcome *outcome = &diagnosis->outcome;
    const struct job *job = &outcome->job;
    fprintf(out, "\n%s, %s: %s\n\n", report->culprit->name, status_name(diagnosis->status),
            diagnosis->sentence);
    if (job->stage != STAGE_INIT && job->stage != STAGE_STARTING)
        print_operation(out, diagnosis->noticed_op == NO_OP ? "failing call" : "damaged by", report,
                        job->op);
    if (diagnosis->noticed_op != NO_OP)
        print_operation(out, "noticed at", report, diagnosis->noticed_op);
    print_blocks(out, report, job);
    if (outcome->ending == ENDING_SIGNAL && (outcome->code == SIGSEGV || outcome->code == SIGBUS))
        print_bad_address(out, job);
    if (job->heap_start)
        fprintf(out, "  %-12s %s bytes, with %s live; its limit is %s\n", "heap",
                COUNT(job->heap_size), COUNT(job->live_payload), COUNT(job->heap_limit));
    if (job->refused_bytes)
        fprintf(out, "  %-12s refused %s bytes more\n", "mem_sbrk", COUNT(job->refused_bytes));
    print_backtrace(out, diagnosis);
    print_last_words(out, diagnosis->last_words);
    print_relapse(out, diagnosis->relapse);
}

void print_short_trace(FILE *out, const struct check_report *report, const char *saved_as)
{
    if (!report->has_short) {
        fputs(report->diagnosis.outcome.ending == ENDING_TIMEOUT
                  ? "\nNo one call hangs: the allocator is just slow, so there is nothing to "
                    "shrink.\n"
                  : "\nThe failure does not repeat itself reliably, so the trace was not shrunk.\n",
              out);
        return;
    }
    const struct script *script = &report->shrunk.script;
    const struct job *job = &report->short_diagnosis.outcome.job;
    fprintf(out, "\nA trace of %s operation%s, shrunk from %s, fails the same way%s%s%s\n",
            COUNT(script->count), plural(script->count), COUNT(report->trace.count),
            saved_as ? " (saved as " : "", saved_as ? saved_as : "", saved_as ? "):" : ":");
    for (size_t i = 0; script->count <= LONGEST_PRINTED && i < script->count; i++) {
        char *text = request_text(&script->requests[i]);
        if (i == job->op && job->stage != STAGE_INIT)
            fprintf(out, "    %-16s <- here\n", text);
        else
            fprintf(out, "    %s\n", text);
        free(text);
    }
    fprintf(out, "  %s\n", report->short_diagnosis.sentence);
    if (script->count > LONGEST_PRINTED && !saved_as)
        fputs("  --shrink-to FILE saves it.\n", out);
    if (report->shrunk.out_of_time)
        fputs("  Time ran out; a longer --shrink-time may find a shorter one.\n", out);
}
