#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/number.h"
#include "base/outfile.h"
#include "cli/allocator_options.h"
#include "cli/progress.h"
#include "diagnose/debugger.h"
#include "lookup/lookup.h"
#include "output/check_text.h"
#include "solution/traces.h"

enum {
    KEY_SHRINK_TO = 256,
    KEY_SHRINK_TIME,
    KEY_NO_SHRINK,
    KEY_CHECK_HEAP,
    KEY_SERIAL,
    KEY_SHOW_OUTPUT
};

static const struct argp_option options[] = {
    {"workload", 'w', "W", 0, "the same as an argument W", 0},
    {"check-heap", KEY_CHECK_HEAP, NULL, 0,
     "call the allocator's own heap checker after every operation", 0},
    {"show-output", KEY_SHOW_OUTPUT, NULL, 0,
     "show all that the allocator prints, in one replay of each W", 0},
    {"shrink-to", KEY_SHRINK_TO, "FILE", 0, "save the shortest failing trace", 0},
    {"shrink-time", KEY_SHRINK_TIME, "SECONDS", 0, "look for it this long at most (default 20)", 0},
    {"no-shrink", KEY_NO_SHRINK, NULL, 0, "do not look for it", 0},
    {"serial", KEY_SERIAL, NULL, 0, "replay a trace that has threads in one thread", 0},
    {0},
};

struct check {
    struct strings allocator, workloads;
    struct allocator_arguments how;
    const char *shrink_to;
    double shrink_seconds;
    bool no_shrink, check_heap, show_output, serial;
};

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct check *check = state->input;
    switch (key) {
    case ARGP_KEY_INIT:
        state->child_inputs[0] = &check->how;
        return 0;
    case ARGP_KEY_ARG:
        strings_add(check->allocator.count ? &check->workloads : &check->allocator, text);
        return 0;
    case 'w':
        strings_add(&check->workloads, text);
        return 0;
    case KEY_CHECK_HEAP:
        check->check_heap = true;
        return 0;
    case KEY_SHOW_OUTPUT:
        check->show_output = true;
        return 0;
    case KEY_SHRINK_TO:
        check->shrink_to = text;
        return 0;
    case KEY_SHRINK_TIME:
        check->shrink_seconds = positive_option(state, "--shrink-time", text);
        return 0;
    case KEY_NO_SHRINK:
        check->no_shrink = true;
        return 0;
    case KEY_SERIAL:
        check->serial = true;
        return 0;
    case ARGP_KEY_END:
        if (check->allocator.count == 0)
            argp_error(state, "name the allocator to check, such as mm.c");
        if (check->no_shrink && check->shrink_to)
            argp_error(state, "--no-shrink leaves nothing for --shrink-to to save");
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static const struct argp parser = {
    .options = options,
    .parser = parse,
    .args_doc = "A [W]...",
    .doc = "Check that an allocator is correct. The first failure is explained, and shrunk to a "
           "short trace. With no W, a .c file gets the traces that `score` would give it, and "
           "any other allocator the default suite.\v"
           "Example:\n  heapmark check mm.c --shrink-to bug.rep",
    .children = allocator_children,
};

static void show_length(size_t length, size_t original)
{
    char *doing = text_format("shrinking: %s operations", count_text(length).text);
    progress_show(1 - log((double)length) / log((double)original + 1), doing);
    free(doing);
}

static bool explain(const struct check *check, struct check_report *report, struct error *error)
{
    print_explanation(stdout, report);
    fflush(stdout);
    if (!check->no_shrink) {
        bool ok = check_report_shrink(report, check->shrink_seconds, show_length, error);
        progress_clear();
        if (!ok || (check->shrink_to && report->has_short &&
                    !script_write(&report->shrunk.script, check->shrink_to, error)))
            return false;
        print_short_trace(stdout, report, check->shrink_to);
    }
    char *command =
        debugger_command(report->has_short ? &report->short_diagnosis : &report->diagnosis, error);
    if (command)
        printf("\nTo stop at that operation in gdb:\n    %s\n", command);
    free(command);
    return command != NULL;
}

static bool show_output(const struct check_report *report, struct error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < report->workloads->count; i++) {
        const struct workload *workload = &report->workloads->items[i];
        struct trace trace;
        if (!report->findings[i].printed)
            continue;
        if (!workload_load(workload, &trace, error))
            return false;
        printf("What it prints on %s:\n", workload->name);
        fflush(stdout);
        ok = replay_aloud(report->suspect, &trace, STDOUT_FILENO, error);
        putchar('\n');
        trace_free(&trace);
    }
    return ok;
}

static int judge_all(const struct check *check, const struct allocator *allocator,
                     const struct workloads *workloads)
{
    if (allocator->status != STATUS_OK) {
        printf("%s: %s: %s\n", allocator->name, status_name(allocator->status), allocator->detail);
        return EXIT_ALLOCATOR_FAILED;
    }
    struct suspect suspect = {allocator, check->how.timeout, check->check_heap, check->serial};
    struct check_report report;
    struct error error;
    progress_show(0, "checking");
    bool ok = check_report_make(&report, &suspect, workloads, &error);
    progress_clear();
    struct tally tally = {0};
    for (size_t i = 0; ok && i < workloads->count; i++) {
        warn_all(&report.findings[i].warnings);
        tally_add(&tally, report.findings[i].status);
    }
    ok = ok && (!check->show_output || show_output(&report, &error));
    if (ok)
        print_findings(stdout, &report);
    if (ok && !check->show_output)
        print_output_sample(stdout, &report);
    if (ok && report.culprit)
        ok = explain(check, &report, &error);
    check_report_free(&report);
    return !ok ? report_error(&error) : tally_passes(&tally) ? EXIT_WELL : EXIT_ALLOCATOR_FAILED;
}

static bool choose_workloads(struct check *check, const struct allocator *allocator,
                             struct workloads *workloads, struct error *error)
{
    if (check->workloads.count == 0 && allocator->kind == ALLOCATOR_SOURCE) {
        struct trace_origin origin;
        bool ok = source_default_workloads(allocator, NULL, workloads, &origin, error);
        if (ok && allocator->status == STATUS_OK)
            puts(origin.text);
        free(origin.text);
        return ok;
    }
    if (check->workloads.count == 0)
        strings_add(&check->workloads, "default");
    return workloads_resolve(&check->workloads, workloads, error);
}

static int check_command(int argc, char **argv)
{
    struct check check = {.shrink_seconds = DEFAULT_SHRINK_SECONDS};
    argp_parse(&parser, argc, argv, 0, NULL, &check);
    struct allocators allocators = {0};
    struct workloads workloads = {0};
    struct error error;
    bool ok =
        (!check.shrink_to || outfile_probe(check.shrink_to, &error)) &&
        resolve_and_tell(&check.allocator, &check.how, &allocators, &error) &&
        (allocators.count == 1 || fail(&error, "check takes one allocator; run takes several"));
    ok = ok && choose_workloads(&check, &allocators.items[0], &workloads, &error);
    int status = ok ? judge_all(&check, &allocators.items[0], &workloads) : report_error(&error);
    workloads_free(&workloads);
    allocators_free(&allocators);
    strings_free(&check.allocator);
    strings_free(&check.workloads);
    return status;
}

COMMAND("check", 40, "find out whether, where and why an allocator fails", check_command);
