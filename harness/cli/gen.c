#include "cli/cli.h"
#include "trace/spec/spec.h"
#include "trace/workload.h"
#include "trace/writer.h"

enum {
    KEY_SEED = 256,
    KEY_THREADS,
    KEY_CLASSIC
};

static const struct argp_option options[] = {
    {"output", 'o', "FILE", 0,
     "write the trace here, compressed if the name ends in .zst (default: standard output)", 0},
    {"seed", KEY_SEED, "N", 0, "use this seed in place of the spec's", 0},
    {"threads", KEY_THREADS, "N", 0, "use this count of threads in place of the spec's", 0},
    {"classic", KEY_CLASSIC, NULL, 0, "write only what the lab's driver reads", 0},
    {0},
};

struct gen {
    const char *workload, *output;
    bool reseeded;
    uint64_t seed, threads;
    enum trace_style style;
};

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct gen *gen = state->input;
    if (key == 'o') {
        gen->output = text;
    } else if (key == KEY_SEED) {
        gen->seed = count_option(state, "--seed", text, 0, UINT64_MAX);
        gen->reseeded = true;
    } else if (key == KEY_THREADS) {
        gen->threads = count_option(state, "--threads", text, 1, SPEC_MAX_THREADS);
    } else if (key == KEY_CLASSIC) {
        gen->style = TRACE_CLASSIC;
    } else if (key == ARGP_KEY_ARG && !gen->workload) {
        gen->workload = text;
    } else if (key == ARGP_KEY_NO_ARGS) {
        argp_error(state, "name a workload or a spec file");
    } else {
        return ARGP_ERR_UNKNOWN;
    }
    return 0;
}

static const struct argp parser = {
    .options = options,
    .parser = parse,
    .args_doc = "W",
    .doc = "Write a synthetic workload, built in or from a spec file, as a trace. A seed gives the "
           "same bytes on every machine.\v"
           "Examples:\n"
           "  heapmark gen random --seed 7 -o random7.rep\n"
           "  heapmark gen binary --classic -o traces/binary.rep",
};

static bool generate(const struct gen *gen, struct workload *workload, struct error *error)
{
    if (gen->reseeded && !workload_is_spec(workload))
        return fail(error, "%s is a trace, not a spec, and so has no seed", gen->workload);
    workload->reseeded = gen->reseeded;
    workload->seed = gen->seed;
    workload->threads = gen->threads;
    struct strings warnings = {0};
    bool ok = workload_write(workload, gen->output, gen->style, &warnings, error);
    warn_all(&warnings);
    strings_free(&warnings);
    return ok;
}

static int gen_command(int argc, char **argv)
{
    struct gen gen = {.output = "-"};
    argp_parse(&parser, argc, argv, 0, NULL, &gen);
    struct workloads workloads;
    struct error error;
    if (!workloads_resolve_one(gen.workload, &workloads, &error))
        return report_error(&error);
    bool ok = generate(&gen, workloads.items, &error);
    workloads_free(&workloads);
    return ok ? EXIT_WELL : report_error(&error);
}

COMMAND("gen", 50, "write a synthetic workload as a trace", gen_command);
