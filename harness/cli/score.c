#include <stdlib.h>
#include <string.h>

#include "base/outfile.h"
#include "cli/allocator_options.h"
#include "cli/progress.h"
#include "lookup/lookup.h"
#include "measure/matrix.h"
#include "output/class_text.h"
#include "output/score_text.h"
#include "solution/solution.h"
#include "solution/traces.h"

enum {
    GRADING_ROUNDS = 5,
    KEY_REFERENCE = 256,
    KEY_ROUNDS
};

static const struct argp_option options[] = {
    {"file", 'f', "FILE", 0, "use this trace, or any other workload; it repeats", 0},
    {"traces", 't', "DIR", 0, "look here for the default traces", 0},
    {"output", 'o', "FILE", 0, "write a CSV with a row for each allocator", 0},
    {"no-team", 'a', NULL, 0, "do not check or print the team", 0},
    {"table", 'v', NULL, 0, "print a row for each trace", 0},
    {"details", 'V', NULL, 0, "the same with names and decimals, and how the index follows", 0},
    {"libc", 'l', NULL, 0, "run the C library's malloc as well", 0},
    {"autograder", 'g', NULL, 0, "add the lines correct:N and perfidx:N", 0},
    {"reference-kops", KEY_REFERENCE, "N", 0,
     "the speed that the course grades against, in thousands of operations a second", 0},
    {"rounds", KEY_ROUNDS, "N", 0, "time each trace in N rounds (default 1; 5 with -g)", 0},
    {0},
};

struct scoring {
    struct strings allocators, files; /* glibc is added after -l */
    struct allocator_arguments how;
    const char *folder, *output;
    FILE *out; /* for the text */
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
        strings_add(&scoring->allocators, text);
        return 0;
    case 'f':
        strings_add(&scoring->files, text);
        return 0;
    case 't':
        scoring->folder = scoring->how.options.traces = text;
        return 0;
    case 'o':
        scoring->output = text;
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
        if (scoring->allocators.count > 1 && (scoring->libc || scoring->autograder))
            argp_error(state, "-l and -g are for one file; for a class, -o writes the grades");
        if (scoring->rounds == 0 && scoring->allocators.count == 1)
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
    .args_doc = "A...",
    .doc = "Stand in for the malloc lab's driver: print its table and its performance index, with "
           "the constants and traces of the config.h beside the file. With no traces to be found, "
           "use the lab suite. Several files are graded as a class: by one set of rules, in the "
           "sandbox, and in one table.\v"
           "Examples:\n  heapmark score mm.c -v\n  heapmark score mm.c -t ~/traces -ag\n"
           "  heapmark score --course handout */mm.c -o grades.csv",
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
    fflush(scoring->out);
    bool ok = measure_matrix(allocators, workloads, &plan, &observer, error);
    progress_clear();
    return ok;
}

static int print_results(const struct scoring *scoring)
{
    const struct grading *grading = &scoring->grading;
    struct score score = score_of(&scoring->sheets[0], grading);
    print_score_skipped(scoring->out, &scoring->skipped, "the file defines");
    if (scoring->libc)
        print_score_table(scoring->out, "libc", &scoring->sheets[1], grading, scoring->details);
    print_score_errors(scoring->out, &scoring->sheets[0]);
    if (scoring->table || scoring->libc)
        print_score_table(scoring->out, "mm", &scoring->sheets[0], grading, scoring->details);
    if (scoring->details)
        print_score_working(scoring->out, &score, grading);
    print_index(scoring->out, &score, scoring->autograder);
    if (score.errors == 0)
        return EXIT_WELL;
    fflush(scoring->out);
    warn("'heapmark check', given the same file and traces, says where and why");
    return EXIT_ALLOCATOR_FAILED;
}

/* Frees the grade. Returns `status`, unless the file cannot be written. */
static int write_grade(const struct scoring *scoring, struct grade grade, int status)
{
    struct error error;
    bool ok = !scoring->output || grades_write(&grade, 1, scoring->output, &error);
    grade_free(&grade);
    return ok ? status : report_error(&error);
}

static int end_early(const struct scoring *scoring, const struct allocator *allocator)
{
    print_index(scoring->out, &(struct score){.errors = 1}, scoring->autograder);
    char *reason = refusal_of(allocator, true);
    struct grade grade = grade_of_refusal(allocator, reason);
    free(reason);
    return write_grade(scoring, grade, EXIT_ALLOCATOR_FAILED);
}

static bool find_traces(const struct scoring *scoring, const struct allocator *allocator,
                        struct workloads *workloads, struct trace_origin *origin,
                        struct error *error)
{
    return scoring->files.count > 0
               ? workloads_resolve(&scoring->files, workloads, error)
               : source_default_workloads(allocator, scoring->folder, workloads, origin, error);
}

static int score_one(struct scoring *scoring, const struct allocators *allocators)
{
    const struct allocator *allocator = &allocators->items[0];
    const struct solution *solution = allocator->solution;
    if (allocator->status != STATUS_OK) {
        fprintf(scoring->out, "ERROR: %s: %s\n", allocator->name, allocator->detail);
        return end_early(scoring, allocator);
    }
    if (solution && solution->dialect.has_team && !scoring->skip_team &&
        !print_team(scoring->out, &solution->team))
        return end_early(scoring, allocator);

    const struct course course = course_of(allocator);
    struct workloads workloads = {0};
    struct error error;
    struct trace_origin origin = {0};
    bool ok = grading_of(&course, scoring->reference_kops, &scoring->grading, &error) &&
              (!scoring->autograder || !scoring->grading.unknown ||
               fail(&error, "heapmark does not know this course's formula, so -g has no index")) &&
              (!scoring->autograder || measured(scoring->grading.speed.most) ||
               fail(&error, "%s grades speed against a reference, so -g needs --reference-kops",
                    course.config)) &&
              find_traces(scoring, allocator, &workloads, &origin, &error);
    if (ok && origin.text)
        fprintf(scoring->out, "%s\n", origin.text);
    if (ok)
        print_score_setting(scoring->out, allocator, &course);
    if (ok && solution)
        print_score_assumptions(scoring->out, solution);
    /* A course's own traces are never left out, or deleting mm_realloc would raise a grade. */
    scoring->may_skip_realloc =
        solution && solution->lacks_realloc && origin.source == TRACES_OF_SUITE;
    ok = ok && measure(scoring, allocators, &workloads, &error);
    free(origin.text);
    workloads_free(&workloads);
    if (!ok)
        return report_error(&error);
    int status = print_results(scoring);
    return write_grade(scoring, grade_of(allocator, &scoring->sheets[0], &scoring->grading),
                       status);
}

static int print_class(const struct scoring *scoring, const struct class_results *results,
                       const struct grading *grading)
{
    print_score_skipped(scoring->out, &results->skipped, "most files define");
    for (size_t i = 0; scoring->table && i < results->count; i++)
        if (results->grades[i].valid)
            print_score_table(scoring->out, results->grades[i].allocator, &results->sheets[i],
                              grading, scoring->details);
    return print_class_grades(scoring->out, results, grading, wants_colour(scoring->out))
               ? EXIT_WELL
               : EXIT_ALLOCATOR_FAILED;
}

static int score_class(const struct scoring *scoring, struct allocators *allocators)
{
    struct class_rules rules;
    struct class_results results = {0};
    struct class_plan plan = {.rules = &rules,
                              .checks_team = !scoring->skip_team,
                              .rounds = scoring->rounds,
                              .timeout = scoring->how.timeout,
                              .warnings = warn_all,
                              .progress = progress_show};
    struct error error;
    bool ok = class_rules_settle(&rules, allocators, &scoring->files, scoring->folder, &error);
    const struct course course = course_of(rules.model);
    ok = ok && grading_of(&course, scoring->reference_kops, &plan.grading, &error);
    if (ok)
        print_class_rules(scoring->out, &rules);
    fflush(scoring->out);
    ok = ok && class_grade(allocators, &plan, &results, &error);
    progress_clear();
    int status = ok ? print_class(scoring, &results, &plan.grading) : EXIT_BAD_INPUT;
    ok = ok &&
         (!scoring->output || grades_write(results.grades, results.count, scoring->output, &error));
    class_results_free(&results);
    class_rules_free(&rules);
    return ok ? status : report_error(&error);
}

/* In a class, the table gives each build's first error, and the compiler's own words would bury
 * it. */
static bool resolve_class(struct scoring *scoring, struct allocators *allocators,
                          struct error *error)
{
    turn_on_sandbox();
    scoring->how.options.forgives_missing_files = true;
    scoring->how.options.keeps_links = true;
    scoring->how.options.builds_quickly = true;
    progress_show(0, "building");
    bool ok = allocators_resolve(&scoring->allocators, &scoring->how.options, allocators, error);
    progress_clear();
    for (size_t i = 0; i < allocators->notes.count; i++)
        if (!strstr(allocators->notes.items[i], " does not build:\n"))
            warn("%s", allocators->notes.items[i]);
    if (ok && allocators->count < scoring->allocators.count)
        warn("%zu of the names are repeats, and get no second row",
             scoring->allocators.count - allocators->count);
    return ok;
}

static bool can_be_scored(const struct scoring *scoring, const struct allocators *allocators,
                          bool is_class, struct error *error)
{
    bool ok = is_class || allocators->count == scoring->allocators.count;
    for (size_t i = 0; i < (is_class ? allocators->count : 1); i++)
        ok = ok && allocators->items[i].kind != ALLOCATOR_SYSTEM;
    return ok || fail(error, "score takes .c files and built-ins, since the index needs the "
                             "simulated heap; run takes any allocator");
}

static int score_command(int argc, char **argv)
{
    struct scoring scoring = {.reference_kops = NAN, .how.options.describes_builds_itself = true};
    argp_parse(&parser, argc, argv, 0, NULL, &scoring);
    scoring.out = is_standard_output(scoring.output) ? stderr : stdout;
    bool is_class = scoring.allocators.count > 1;
    if (scoring.libc)
        strings_add(&scoring.allocators, "glibc");
    struct allocators allocators = {0};
    struct error error;
    bool ok =
        (!scoring.output || outfile_probe_results(scoring.output, &error)) &&
        (is_class ? resolve_class(&scoring, &allocators, &error)
                  : resolve_and_tell(&scoring.allocators, &scoring.how, &allocators, &error)) &&
        can_be_scored(&scoring, &allocators, is_class, &error);
    int status = !ok        ? report_error(&error)
                 : is_class ? score_class(&scoring, &allocators)
                            : score_one(&scoring, &allocators);
    for (size_t i = 0; i < COUNT_OF(scoring.sheets); i++)
        score_sheet_free(&scoring.sheets[i]);
    allocators_free(&allocators);
    strings_free(&scoring.allocators);
    strings_free(&scoring.files);
    strings_free(&scoring.skipped);
    return status;
}

COMMAND("score", 30, "the malloc lab driver's table and index, for one file or a class",
        score_command);
