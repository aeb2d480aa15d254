#include "cli/cli.h"
#include "output/profile_text.h"
#include "trace/spec/spec.h"
#include "trace/workload.h"

enum {
    KEY_THREADS = 256
};

static const struct argp_option options[] = {
    {"threads", KEY_THREADS, "N", 0, "use this count of threads in place of a spec's", 0},
    {0},
};

struct info {
    struct strings arguments;
    uint64_t threads;
};

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct info *info = state->input;
    if (key == KEY_THREADS)
        info->threads = count_option(state, "--threads", text, 1, SPEC_MAX_THREADS);
    else if (key == ARGP_KEY_ARG)
        strings_add(&info->arguments, text);
    else if (key == ARGP_KEY_NO_ARGS)
        argp_error(state, "name a workload, a trace or a spec");
    else
        return ARGP_ERR_UNKNOWN;
    return 0;
}

static const struct argp parser = {
    .options = options,
    .parser = parse,
    .args_doc = "W...",
    .doc = "Show what a workload does: its mix of operations, its peak, the best utilisation that "
           "any allocator could reach, its threads, and its sizes and lifetimes.\v"
           "Example:\n  heapmark info binary traces/short1.rep",
};

static bool show(const struct workload *workload, struct error *error)
{
    struct trace trace;
    if (!workload_load(workload, &trace, error))
        return false;
    warn_all(&trace.warnings);
    print_profile(stdout, workload->name, &trace);
    trace_free(&trace);
    return true;
}

static int info_command(int argc, char **argv)
{
    struct info info = {0};
    argp_parse(&parser, argc, argv, 0, NULL, &info);
    struct workloads workloads = {0};
    struct error error;
    bool ok = workloads_resolve(&info.arguments, &workloads, &error);
    for (size_t i = 0; ok && i < workloads.count; i++) {
        if (i > 0)
            putchar('\n');
        workloads.items[i].threads = info.threads;
        ok = show(&workloads.items[i], &error);
    }
    workloads_free(&workloads);
    strings_free(&info.arguments);
    return ok ? EXIT_WELL : report_error(&error);
}

COMMAND("info", 60, "show what a workload does", info_command);
