#include <signal.h>
#include <stdlib.h>

#include "base/outfile.h"
#include "cli/cli.h"
#include "cli/compiler_options.h"
#include "cli/progress.h"
#include "cli/timing_options.h"
#include "output/answer.h"
#include "output/program_table.h"
#include "programs/program_matrix.h"
#include "programs/program_run.h"
#include "results/programs.h"

enum {
    KEY_QUICK = 256,
    KEY_UNTIMED,
    KEY_SCALE,
    KEY_TIMEOUT,
    KEY_ALLOW_PARTIAL,
    KEY_LIST,
    KEY_HUGE_PAGES,
    KEY_CLIENT,
    KEY_READY,
    KEY_INPUT,
    KEY_SAME_OUTPUT
};

static const struct argp_option options[] = {
    {"allocator", 'a', "A", 0,
     "a built-in, a peer, a .c file, a .so, or a group: default, all, peers, tuned; "
     "settings may come first, as in 'MALLOC_ARENA_MAX=2 glibc'",
     0},
    {"program", 'p', "P", 0, "a name from --list, a definition file, or all (the default)", 0},
    {"output", 'o', "FILE.csv", 0, "write the results here; - puts them in the table's place", 0},
    {"quick", KEY_QUICK, NULL, 0, "small inputs and one short timed round", 0},
    {"untimed", KEY_UNTIMED, NULL, 0, "only the check and peak memory", 0},
    {"scale", KEY_SCALE, "FACTOR", 0, "multiply the size of each program's input", 0},
    {"timeout", KEY_TIMEOUT, "SECONDS", 0,
     "give up on a run after this long (default: 20 times glibc's time, and at least 3 s)", 0},
    {"allow-partial", KEY_ALLOW_PARTIAL, NULL, 0,
     "accept a program that starts others whose malloc cannot be replaced", 0},
    {"huge-pages", KEY_HUGE_PAGES, NULL, 0,
     "weigh memory with huge pages as the machine has them (default: off)", 0},
    {"list", KEY_LIST, NULL, 0, "describe the programs, and run nothing", 0},
    {NULL, 0, NULL, 0, "For a COMMAND:", 1},
    {"input", KEY_INPUT, "FILE", 0, "its standard input (default: none)", 0},
    {"same-output", KEY_SAME_OUTPUT, NULL, 0, "demand the standard output that it has on glibc", 0},
    {"client", KEY_CLIENT, "'CLIENT'", 0,
     "COMMAND is a server: start it, time this client, weigh the server, and stop it", 0},
    {"ready", KEY_READY, "'TEST'", 0,
     "the server is ready once this exits with 0 (default: once it listens and is idle)", 0},
    {0},
};

struct request {
    struct strings allocators, programs;
    struct allocator_options compiling;
    struct user_command command;
    struct program_sizing sizing;
    const char *output;
    bool untimed, huge_pages, allow_partial, list;
    struct timing_arguments timing;
    double timeout;

    struct program_results results;
    struct strings answer;
    size_t programs_done, program_count;
    bool unmeasurable; /* some program was, even on glibc */
};

static void check_usage(struct argp_state *state, const struct request *request)
{
    check_timing_options(state, &request->timing, request->untimed);
    if (!request->command.argv && (request->command.input || request->command.same_output))
        argp_error(state, "--input and --same-output are for a command, after --");
    if (request->command.client && !request->command.argv)
        argp_error(state, "--client needs a server's command, after --");
    if (request->command.ready && !request->command.client)
        argp_error(state, "--ready is for a server, with --client");
}

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct request *request = state->input;
    switch (key) {
    case ARGP_KEY_INIT:
        state->child_inputs[0] = &request->compiling;
        state->child_inputs[1] = &request->timing;
        return 0;
    case 'a':
        strings_add(&request->allocators, text);
        return 0;
    case 'p':
        strings_add(&request->programs, text);
        return 0;
    case 'o':
        request->output = text;
        return 0;
    case KEY_QUICK:
        request->sizing.quick = true;
        return 0;
    case KEY_UNTIMED:
        request->untimed = true;
        return 0;
    case KEY_SCALE:
        request->sizing.scale = positive_option(state, "--scale", text);
        return 0;
    case KEY_TIMEOUT:
        request->timeout = positive_option(state, "--timeout", text);
        return 0;
    case KEY_ALLOW_PARTIAL:
        request->allow_partial = true;
        return 0;
    case KEY_LIST:
        request->list = true;
        return 0;
    case KEY_HUGE_PAGES:
        request->huge_pages = true;
        return 0;
    case KEY_CLIENT:
        request->command.client = text;
        return 0;
    case KEY_READY:
        request->command.ready = text;
        return 0;
    case KEY_INPUT:
        request->command.input = text;
        return 0;
    case KEY_SAME_OUTPUT:
        request->command.same_output = true;
        return 0;
    case ARGP_KEY_ARGS:
        /* Or `heapmark programs git -o x.csv` would time the command `git -o x.csv`. */
        if (state->next != state->quoted)
            argp_error(state, "'%s' needs -a or -p before it, or -- if it starts a command",
                       state->argv[state->next]);
        request->command.argv = state->argv + state->next;
        return 0;
    case ARGP_KEY_END:
        check_usage(state, request);
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static const struct argp parser = {
    .options = options,
    .parser = parse,
    .children = (const struct argp_child[]){{&compiler_parser, 0, "For a .c file:", 1},
                                            {.argp = &timing_parser},
                                            {0}},
    .args_doc = "[-- COMMAND...]",
    .doc = "Time real programs on each allocator with hyperfine, and take their peak memory. glibc "
           "always runs, as the base of the ratios. -a and -p repeat. A timeout is shown, and is "
           "no failure.\v"
           "Examples:\n"
           "  heapmark programs -a tlsf -a peers -p sqlite3 -p git -o programs.csv\n"
           "  heapmark programs -a ./libmine.so --input words.txt -- ./spellcheck -v\n"
           "  heapmark programs -a peers --client './load app.sock' -- ./server app.sock",
};

/* A signal ends the run by the ordinary road, so that scratch folders go and figures stay. */
static volatile sig_atomic_t stop_signal;

static void note_signal(int number)
{
    stop_signal = number;
}

static void show_progress(double done, const char *doing, void *context)
{
    const struct request *request = context;
    progress_show(((double)request->programs_done + done) / (double)request->program_count, doing);
}

static struct program_plan choose_plan(struct request *request, size_t program_count)
{
    const double longer_alone = 3; /* one program has no mean to make up for a wide interval */
    struct program_plan plan = request->sizing.quick ? program_plan_quick() : program_plan_full();
    const struct timing_arguments *timing = &request->timing;
    if (program_count == 1)
        plan.time_limit *= longer_alone;
    if (request->untimed || timing->rounds || timing->precision > 0) {
        plan.rounds =
            request->untimed || timing->rounds ? timing->rounds : program_plan_full().rounds;
        plan.precision = timing->precision;
        plan.time_limit = timing->time_limit;
    }
    plan.timeout = request->timeout;
    plan.allow_partial = request->allow_partial;
    plan.huge_pages = request->huge_pages;
    plan.stop = &stop_signal;
    plan.progress = show_progress;
    plan.context = request;
    return plan;
}

static void measure_each(struct request *request, const struct programs *programs,
                         const struct preloads *preloads, const struct program_plan *plan)
{
    on_stop_signals(note_signal);
    request->program_count = programs->count;
    for (; request->programs_done < programs->count && !stop_signal; request->programs_done++) {
        const struct program *program = &programs->items[request->programs_done];
        struct error error;
        bool installed = program_is_installed(program, &error);
        if (installed && measure_program(program, preloads, plan, &request->results, &error))
            continue;
        progress_clear();
        warn("%s%s: %s", installed ? "" : "skipping ", program->name, error.text);
        request->unmeasurable |= installed;
    }
    progress_clear();
}

static bool measure(struct request *request, const struct programs *programs, struct error *error)
{
    struct program_plan plan = choose_plan(request, programs->count);
    struct preloads preloads = {0};
    bool ok = (!request->output || outfile_probe_results(request->output, error)) &&
              program_plan_can_run(&plan, error) &&
              preloads_resolve(&request->allocators, request->compiling, &preloads, error);
    warn_all(&preloads.allocators.notes);
    if (ok && !request->untimed && hyperfine_is_too_old())
        warn("this hyperfine is older than 1.15, so heapmark times the programs itself");
    if (ok)
        measure_each(request, programs, &preloads, &plan);
    if (ok && programs->count == 1 && !stop_signal)
        answer_for_program(&request->results, &request->answer);
    preloads_free(&preloads);
    return ok && (request->results.count > 0 || fail(error, "nothing was measured"));
}

/* The file comes first, so that a closed pipe cannot cost the results. A stopped run does not
 * replace a whole one's file. */
static bool deliver(struct request *request, struct error *error)
{
    bool to_stdout = is_standard_output(request->output);
    bool ok = true;
    if (request->output) {
        bool aside = stop_signal && !outfile_is_stream(request->output);
        char *path = text_format("%s%s", request->output, aside ? ".partial" : "");
        ok = program_results_write(&request->results, path, error);
        if (ok && aside)
            warn("the programs that were finished are in %s", path);
        free(path);
    }
    if (!to_stdout)
        print_program_summary(stdout, &request->results, wants_colour(stdout));
    for (size_t i = 0; i < request->results.count; i++) {
        const struct program_cell *cell = &request->results.cells[i];
        struct estimate ratio = {cell->time_ratio, cell->time_ratio_low, cell->time_ratio_high};
        note_margin(&request->timing, estimate_margin(ratio), cell->allocator, cell->program);
    }
    tell_precision(&request->timing, "program");
    if (!to_stdout)
        print_answer(stdout, &request->answer);
    return ok;
}

static int exit_status(const struct request *request)
{
    if (request->unmeasurable)
        return EXIT_BAD_INPUT;
    return program_results_pass(&request->results) ? EXIT_WELL : EXIT_ALLOCATOR_FAILED;
}

static int programs_command(int argc, char **argv)
{
    struct request request = {.sizing.scale = 1, .timeout = NAN};
    strings_add(&request.allocators, "glibc");
    argp_parse(&parser, argc, argv, ARGP_IN_ORDER, NULL, &request);
    if (request.allocators.count == 1)
        strings_add(&request.allocators, "default");
    if (request.programs.count == 0 && !request.command.argv)
        strings_add(&request.programs, "all");

    struct error error;
    struct programs programs = {0};
    bool ok = programs_resolve(&request.programs, request.sizing, &programs, &error) &&
              (!request.command.argv || programs_add_command(&programs, &request.command, &error));
    if (ok && request.list)
        print_program_list(stdout, &programs);
    else
        ok = ok && measure(&request, &programs, &error) && deliver(&request, &error);
    int status = ok ? exit_status(&request) : report_error(&error);
    programs_free(&programs);
    program_results_free(&request.results);
    strings_free(&request.answer);
    strings_free(&request.allocators);
    strings_free(&request.programs);
    if (stop_signal) {
        fflush(stdout);
        signal(stop_signal, SIG_DFL);
        raise(stop_signal);
    }
    return status;
}

COMMAND("programs", 85, "time real programs on each allocator", programs_command);
