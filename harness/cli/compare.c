#include <sys/stat.h>

#include "base/outfile.h"
#include "cli/allocator_options.h"
#include "cli/progress.h"
#include "cli/rule_options.h"
#include "compare/compare.h"
#include "output/comparison_text.h"

enum {
    KEY_MARKDOWN = 256,
    KEY_BRIEF,
    KEY_ROUNDS,
    KEY_FAIL_ON_SLOWER,
    KEY_SERIAL,
    KEY_STRICT
};

static const struct argp_option options[] = {
    {"workload", 'w', "W", 0, "as for run (default: those of a results file, else default)", 0},
    {"allocator", 'a', "NAME", 0, "of a side that holds several allocators, only this one", 0},
    {"output", 'o', "FILE.csv", 0, "write the comparison as CSV; - puts it in the table's place",
     0},
    {"csv", 0, NULL, OPTION_ALIAS, NULL, 0},
    {"markdown", KEY_MARKDOWN, "FILE.md", 0, "write it as Markdown; - likewise", 0},
    {"brief", KEY_BRIEF, NULL, 0, "show only the cells that changed", 0},
    {"rounds", KEY_ROUNDS, "N", 0,
     "time N rounds of every cell (default: as many as the threshold needs, for up to 2 s)", 0},
    {"pairs", 0, NULL, OPTION_ALIAS, NULL, 0},
    {"fail-on-slower", KEY_FAIL_ON_SLOWER, NULL, 0, "exit 1 on \"slower\", not only warn", 0},
    {"strict", KEY_STRICT, NULL, 0, "exit 2 if any figure is not comparable", 0},
    {"jobs", 'j', "N", 0, "run N untimed workers at once (default: one on each core)", 0},
    {"serial", KEY_SERIAL, NULL, 0, "replay a trace that has threads in one thread", 0},
    {0},
};

struct arguments {
    const char *sides[SIDES], *csv, *markdown;
    bool brief, strict;
    struct rules rules;
    struct allocator_arguments how;
    struct compare_options options;
};

static void check(const struct arguments *arguments, struct argp_state *state)
{
    if (state->arg_num != SIDES)
        argp_error(state, "give two things to compare: OLD and NEW");
    if (arguments->rules.skipped[GATE_TIME] && arguments->rules.slower_fails)
        argp_error(state, "--untimed leaves nothing for --fail-on-slower to fail on");
    if (arguments->csv && text_equal(arguments->csv, arguments->markdown))
        argp_error(state, "the CSV and the Markdown cannot both go to '%s'", arguments->csv);
}

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct arguments *arguments = state->input;
    switch (key) {
    case ARGP_KEY_INIT:
        state->child_inputs[0] = &arguments->rules;
        state->child_inputs[1] = &arguments->how;
        return 0;
    case ARGP_KEY_ARG:
        if (state->arg_num < SIDES)
            arguments->sides[state->arg_num] = text;
        return 0;
    case 'a':
        strings_add(&arguments->options.allocators, text);
        return 0;
    case 'w':
        strings_add(&arguments->options.workloads, text);
        return 0;
    case 'o':
        arguments->csv = text;
        return 0;
    case 'j':
        arguments->options.jobs = (unsigned)count_option(state, "--jobs", text, 1, 512);
        return 0;
    case KEY_MARKDOWN:
        arguments->markdown = text;
        return 0;
    case KEY_BRIEF:
        arguments->brief = true;
        return 0;
    case KEY_ROUNDS:
        arguments->options.rounds =
            (unsigned)count_option(state, "--rounds or --pairs", text, 6, 1000);
        return 0;
    case KEY_FAIL_ON_SLOWER:
        arguments->rules.slower_fails = true;
        return 0;
    case KEY_STRICT:
        arguments->strict = true;
        return 0;
    case KEY_SERIAL:
        arguments->options.serial = true;
        return 0;
    case ARGP_KEY_END:
        check(arguments, state);
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static const char doc[] =
    "Say whether NEW is worse than OLD in correctness, space, resident memory, work (instructions) "
    "or time. Each is "
    "an allocator, a file at a git revision (REV:FILE), a results file of run or programs, or a "
    "folder that heapmark "
    "was built in. Exit status: 1 on a regression, 2 if nothing could be compared.\v"
    "Examples:\n"
    "  heapmark compare HEAD:mm.c mm.c -w lab\n"
    "  heapmark compare before.csv after.csv --markdown comment.md";

static bool is_an_input(const char *path, const struct arguments *arguments)
{
    struct stat output, input;
    for (size_t i = 0; i < SIDES && stat(path, &output) == 0 && S_ISREG(output.st_mode); i++)
        if (stat(arguments->sides[i], &input) == 0 && input.st_ino == output.st_ino &&
            input.st_dev == output.st_dev)
            return true;
    return false;
}

static bool can_write(const char *path, const struct arguments *arguments, struct error *error)
{
    if (path && is_an_input(path, arguments))
        return fail(error, "%s is being compared, and would be overwritten", path);
    return !path || outfile_probe_results(path, error);
}

static bool open_sides(const struct arguments *arguments, struct side sides[SIDES],
                       struct error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < SIDES; i++) {
        ok = side_open(&sides[i], arguments->sides[i], &arguments->how.options, error);
        for (size_t note = 0; note < sides[i].allocators.notes.count; note++)
            if (i == OLD || !strings_contain(&sides[OLD].allocators.notes,
                                             sides[i].allocators.notes.items[note]))
                warn("%s", sides[i].allocators.notes.items[note]);
    }
    return ok;
}

/* The files come first, so that a closed pipe cannot cost them. */
static bool deliver(const struct arguments *arguments, const struct comparison *comparison,
                    struct error *error)
{
    bool ok = (!arguments->csv || comparison_write_csv(comparison, arguments->csv, error)) &&
              (!arguments->markdown ||
               comparison_write_markdown(comparison, arguments->brief, arguments->markdown, error));
    if (!is_standard_output(arguments->csv) && !is_standard_output(arguments->markdown))
        comparison_print(stdout, comparison, arguments->brief, wants_colour(stdout));
    return ok;
}

static int exit_status(const struct arguments *arguments, const struct comparison *comparison)
{
    enum conclusion conclusion = comparison_conclusion(comparison);
    if (conclusion == CONCLUSION_REGRESSED)
        return EXIT_ALLOCATOR_FAILED;
    if (conclusion == CONCLUSION_NOTHING_COMPARED)
        warn("nothing could be compared: measure both sides alike, or see --ignore");
    else if (arguments->strict && comparison_count_any(comparison, CHANGE_NOT_COMPARABLE) > 0)
        warn("some figures were not comparable, which --strict does not allow");
    else
        return EXIT_WELL;
    return EXIT_BAD_INPUT;
}

static int compare_command(int argc, char **argv)
{
    struct arguments arguments = {.options = {.warnings = warn_all, .progress = progress_show}};
    struct argp parser = {options, parse, "OLD NEW", doc, .children = rule_children()};
    argp_parse(&parser, argc, argv, 0, NULL, &arguments);
    arguments.options.timeout = arguments.how.timeout;

    struct error error;
    struct side sides[SIDES] = {0};
    struct comparison comparison = {.rules = arguments.rules};
    bool ok = can_write(arguments.csv, &arguments, &error) &&
              can_write(arguments.markdown, &arguments, &error) &&
              open_sides(&arguments, sides, &error) &&
              compare_sides(sides, &arguments.options, &comparison, &error);
    progress_clear();
    ok = ok && deliver(&arguments, &comparison, &error);
    int status = ok ? exit_status(&arguments, &comparison) : report_error(&error);
    comparison_free(&comparison);
    side_close(&sides[OLD]);
    side_close(&sides[NEW]);
    strings_free(&arguments.options.allocators);
    strings_free(&arguments.options.workloads);
    return status;
}

COMMAND("compare", 110, "say whether a change made an allocator worse", compare_command);
