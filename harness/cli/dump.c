#include <strings.h>

#include "base/number.h"
#include "cli/allocator_options.h"
#include "lookup/lookup.h"
#include "output/dump_text.h"
#include "trace/workload.h"

enum {
    KEY_AT = 256,
    KEY_STEP,
    KEY_FROM,
    MOST_STEPS = 1000
};

static const struct argp_option options[] = {
    {"at", KEY_AT, "OP", 0,
     "show the heap after this operation: a number from 1, 0 for just after mm_init, peak (the "
     "default) or end",
     0},
    {"step", KEY_STEP, NULL, 0,
     "show it after every operation up to that one (default: end), marking what changed", 0},
    {"from", KEY_FROM, "OP", 0, "step from this operation on (default 0)", 0},
    {0},
};

struct dump_request {
    struct strings allocator, workload;
    struct allocator_arguments how;
    const char *at, *from;
};

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct dump_request *request = state->input;
    switch (key) {
    case ARGP_KEY_INIT:
        state->child_inputs[0] = &request->how;
        return 0;
    case ARGP_KEY_ARG:
        strings_add(request->allocator.count ? &request->workload : &request->allocator, text);
        return 0;
    case KEY_AT:
        request->at = text;
        return 0;
    case KEY_STEP:
        request->from = request->from ? request->from : "0";
        return 0;
    case KEY_FROM:
        request->from = text;
        return 0;
    case ARGP_KEY_END:
        if (request->workload.count != 1)
            argp_error(state, "name one allocator and one workload, such as: mm.c short1.rep");
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static const struct argp parser = {
    .options = options,
    .parser = parse,
    .args_doc = "A W",
    .doc = "Show the heap's blocks in address order, and its free lists. For an allocator with no "
           "heap walker, show the payloads and the words around them. If the allocator fails on "
           "the way, show the heap at that point.\v"
           "Examples:\n"
           "  heapmark dump seglist binary --at 6\n"
           "  heapmark dump mm.c short1.rep --step",
    .children = allocator_children,
};

/* Takes a number as heapmark prints it too, with commas. */
static bool find_op(const char *option, const char *text, const struct trace *trace, size_t *op,
                    struct error *error)
{
    char digits[32] = "";
    size_t length = 0;
    for (const char *at = text; *at && length + 1 < sizeof digits; at++)
        if (*at != ',')
            digits[length++] = *at;
    uint64_t number = trace->count;
    if (strcasecmp(text, "peak") == 0)
        number = trace->count ? trace->peak_op + 1 : 0;
    else if (strcasecmp(text, "end") != 0 &&
             !(parse_count(digits, &number) &&
               (text_equal(text, digits) || text_equal(text, count_text(number).text))))
        return fail(error, "%s takes an operation's number, peak or end, not '%s'", option, text);
    if (number > trace->count)
        return fail(error, "%s %s is past the end: the workload has %s operations", option, text,
                    count_text(trace->count).text);
    *op = (size_t)number;
    return true;
}

static bool find_span(const struct dump_request *request, const struct trace *trace, size_t *first,
                      size_t *last, struct error *error)
{
    const char *at = request->at ? request->at : request->from ? "end" : "peak";
    if (!find_op("--at", at, trace, last, error) ||
        !find_op("--from", request->from ? request->from : at, trace, first, error))
        return false;
    if (*first > *last)
        return fail(error, "--from %s comes after --at %s", request->from, at);
    if (*last - *first > MOST_STEPS)
        return fail(error,
                    "that is %s steps, and dump takes %s at most: choose some with --from and --at",
                    count_text(*last - *first).text, count_text(MOST_STEPS).text);
    return true;
}

static int show(const struct dump_request *request, const struct allocator *allocator,
                const struct workload *workload)
{
    struct error error;
    struct trace trace;
    if (!workload_load(workload, &trace, &error))
        return report_error(&error);
    warn_all(&trace.warnings);
    struct dump dump = {0};
    size_t first, last;
    bool ok = find_span(request, &trace, &first, &last, &error) &&
              dump_take(&dump, allocator, &trace, first, last, request->how.timeout, &error);
    bool sound = ok && print_dump(stdout, &dump, allocator->name, workload->name, &trace,
                                  wants_colour(stdout));
    int status = sound && dump.status == STATUS_OK ? EXIT_WELL : EXIT_ALLOCATOR_FAILED;
    dump_free(&dump);
    trace_free(&trace);
    return ok ? status : report_error(&error);
}

static int dump_command(int argc, char **argv)
{
    struct dump_request request = {0};
    argp_parse(&parser, argc, argv, 0, NULL, &request);
    struct allocators allocators = {0};
    struct workloads workloads = {0};
    struct error error;
    bool ok = workloads_resolve(&request.workload, &workloads, &error) &&
              (workloads.count == 1 || fail(&error, "dump takes one workload, and %s is %zu",
                                            request.workload.items[0], workloads.count)) &&
              resolve_and_tell(&request.allocator, &request.how, &allocators, &error) &&
              (allocators.count == 1 || fail(&error, "dump takes one allocator, and %s is %zu",
                                             request.allocator.items[0], allocators.count));
    int status =
        ok ? show(&request, &allocators.items[0], &workloads.items[0]) : report_error(&error);
    workloads_free(&workloads);
    allocators_free(&allocators);
    strings_free(&request.allocator);
    strings_free(&request.workload);
    return status;
}

COMMAND("dump", 45, "show the heap's blocks and free lists", dump_command);
