#include <stdlib.h>
#include <string.h>

#include "cli/allocator_options.h"
#include "cli/progress.h"
#include "lookup/lookup.h"
#include "measure/matrix.h"
#include "output/score_text.h"
#include "solution/solution.h"
#include "solution/traces.h"

enum {
    GRADING_ROUNDS = 5,
    TRACES_NAMED = 4,
    KEY_REFERENCE = 256,
    KEY_ROUNDS
};

static const struct argp_option options[] = {
    {"file", 'f', "FILE", 0, "use this trace, or any other workload; it repeats", 0},
    {"traces", 't', "DIR", 0, "look here for the default traces", 0},
    {"no-team", 'a', NULL, 0, "do not check or print the team", 0},
    {"table", 'v', NULL, 0, "print a row for each trace", 0},
    {"details", 'V', NULL, 0, "the same with names and decimals, and how the index follows", 0},
    {"libc", 'l', NULL, 0, "run the C library's malloc as well", 0},
    {"autograder", 'g', NULL, 0, "add the lines correct:N and perfidx:N", 0},
    {"reference-kops", KEY_REFERENCE, "N", 0,
     "the speed that the course grades against, in thousands of operations a second", 0},
    {"rounds", KEY_ROUNDS, "N", 0, "time each trace in N rounds (default 1, or 5 with -g)", 0},
    {0},
};

struct scoring {
    struct strings allocators, files; /* the allocator, and then glibc after -l */
    struct allocator_arguments how;
    const char *folder;
    bool skip_team, table, details, libc, autograder;
    double reference_kops;
    unsigned rounds;

    bool may_skip_realloc;
    struct strings skipped; /* traces that call realloc, in a lab with none */
    struct grading grading;
    struct score_sheet sheets[2]; /* for each allocator */
};

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct scoring *scoring = state->input;
    switch (key) {
    case ARGP_KEY_INIT:
        state->child_inputs[0] = &scoring->how;
        return 0;
    case ARGP_KEY_ARG:
        if (scoring->allocators.count > 0)
            argp_error(state, "score takes one allocator, and traces after -f; run takes several");
        strings_add(&scoring->allocators, text);
        return 0;
    case 'f':
        strings_add(&scoring->files, text);
        return 0;
    case 't':
        scoring->folder = scoring->how.options.traces = text;
        return 0;
    case 'a':
        scoring->skip_team = true;
        return 0;
    case 'V':
        scoring->details = true;
        /* fall through */
    case 'v':
        scoring->table = true;
        return 0;
    case 'l':
        scoring->libc = true;
        return 0;
    case 'g':
        scoring->autograder = true;
        return 0;
    case KEY_REFERENCE:
        scoring->reference_kops = positive_option(state, "--reference-kops", text);
        return 0;
    case KEY_ROUNDS:
        scoring->rounds = (unsigned)count_option(state, "--rounds", text, 1, 10000);
        return 0;
    case ARGP_KEY_END:
        if (scoring->rounds == 0)
            scoring->rounds = scoring->autograder ? GRADING_ROUNDS : 1;
        return 0;
    case ARGP_KEY_NO_ARGS:
        argp_error(state, "name the allocator to score, such as mm.c");
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static const struct argp parser = {
    .options = options,
    .parser = parse,
    .args_doc = "A",
    .doc = "Stand in for the malloc lab's driver: print its table and its performance index, with "
           "the constants and traces of the config.h beside the file. With no traces to be found, "
           "use the lab suite.\v"
           "Examples:\n  heapmark score mm.c -v\n  heapmark score mm.c -t ~/traces -ag",
    .children = allocator_children,
};

static void keep(const struct trial *trials, size_t count, void *context)
{
    struct scoring *scoring = context;
    const struct cell *cell = &trials[0].cell;
    if (scoring->may_skip_realloc && cell->status == STATUS_UNSUPPORTED &&
        strstr(cell->detail, "mm_realloc")) {
        strings_add(&scoring->skipped, cell->workload);
        return;
    }
    for (size_t i = 0; i < count; i++)
        score_sheet_add(&scoring->sheets[i], &trials[i].cell, trials[i].trace->weight);
}

static bool measure(struct scoring *scoring, const struct allocators *allocators,
                    const struct workloads *workloads, struct error *error)
{
    struct plan plan = {.timing = timing_of_rounds(scoring->rounds),
                        .serial = true,
                        .timeout = scoring->how.timeout};
    struct observer observer = {
        .context = scoring, .finished = keep, .warnings = warn_all, .progress = progress_show};
    fflush(stdout);
    bool ok = measure_matrix(allocators, workloads, &plan, &observer, error);
    progress_clear();
    return ok;
}

static int print_results(const struct scoring *scoring)
{
    const struct grading *grading = &scoring->grading;
    struct score score = score_of(&scoring->sheets[0], grading);
    if (scoring->skipped.count > 0) {
        char *names = name_list(&scoring->skipped, TRACES_NAMED);
        printf("Assumed: this lab has no realloc, since the file defines none; left out %s\n",
               names);
        free(names);
    }
    if (scoring->libc)
        print_score_table(stdout, "libc", &scoring->sheets[1], grading, scoring->details);
    print_score_errors(stdout, &scoring->sheets[0]);
    if (scoring->table || scoring->libc)
        print_score_table(stdout, "mm", &scoring->sheets[0], grading, scoring->details);
    if (scoring->details)
        print_score_working(stdout, &score, grading);
    print_index(stdout, &score, scoring->autograder);
    if (score.errors == 0)
        return EXIT_WELL;
    fflush(stdout);
    warn("'heapmark check', given the same file and traces, says where and why");
    return EXIT_ALLOCATOR_FAILED;
}

static int end_early(const struct scoring *scoring)
{
    print_index(stdout, &(struct score){.errors = 1}, scoring->autograder);
    return EXIT_ALLOCATOR_FAILED;
}

static bool find_traces(const struct scoring *scoring, const struct allocator *allocator,
                        struct workloads *workloads, struct trace_origin *origin,
                        struct error *error)
{
    return scoring->files.count > 0
               ? workloads_resolve(&scoring->files, workloads, error)
               : source_default_workloads(allocator, scoring->folder, workloads, origin, error);
}

static int score_all(struct scoring *scoring, const struct allocators *allocators)
{
    const struct allocator *allocator = &allocators->items[0];
    const struct solution *solution = allocator->solution;
    if (allocator->status != STATUS_OK) {
        printf("ERROR: %s: %s\n", allocator->name, allocator->detail);
        return end_early(scoring);
    }
    if (solution && solution->dialect.has_team && !scoring->skip_team &&
        !print_team(stdout, &solution->team))
        return end_early(scoring);

    const struct course course = solution ? solution->course : course_unknown();
    struct workloads workloads = {0};
    struct error error;
    struct trace_origin origin = {0};
    bool ok = grading_of(&course, scoring->reference_kops, &scoring->grading, &error) &&
              (!scoring->autograder || measured(scoring->grading.speed.most) ||
               fail(&error, "%s grades speed against a reference, so -g needs --reference-kops",
                    course.config)) &&
              find_traces(scoring, allocator, &workloads, &origin, &error);
    if (ok && origin.text)
        puts(origin.text);
    if (ok)
        print_score_setting(stdout, allocator, &course);
    if (ok && solution)
        print_score_assumptions(stdout, solution);
    /* A course's own traces are never left out, or deleting mm_realloc would raise a grade. */
    scoring->may_skip_realloc =
        solution && solution->lacks_realloc && origin.source == TRACES_OF_SUITE;
    ok = ok && measure(scoring, allocators, &workloads, &error);
    free(origin.text);
    workloads_free(&workloads);
    return ok ? print_results(scoring) : report_error(&error);
}

static int score_command(int argc, char **argv)
{
    struct scoring scoring = {.reference_kops = NAN, .how.options.describes_builds_itself = true};
    argp_parse(&parser, argc, argv, 0, NULL, &scoring);
    if (scoring.libc)
        strings_add(&scoring.allocators, "glibc");
    struct allocators allocators = {0};
    struct error error;
    bool ok = resolve_and_tell(&scoring.allocators, &scoring.how, &allocators, &error) &&
              ((allocators.count == scoring.allocators.count &&
                allocators.items[0].kind != ALLOCATOR_SYSTEM) ||
               fail(&error, "score takes one .c file or built-in, since the index needs the "
                            "simulated heap; run takes any allocator"));
    int status = ok ? score_all(&scoring, &allocators) : report_error(&error);
    for (size_t i = 0; i < COUNT_OF(scoring.sheets); i++)
        score_sheet_free(&scoring.sheets[i]);
    allocators_free(&allocators);
    strings_free(&scoring.allocators);
    strings_free(&scoring.files);
    strings_free(&scoring.skipped);
    return status;
}

COMMAND("score", 30, "the malloc lab driver's table and performance index", score_command);
