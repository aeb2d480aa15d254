#include "base/number.h"
#include "base/outfile.h"
#include "cli/allocator_options.h"
#include "cli/chart_options.h"
#include "cli/progress.h"
#include "cli/rule_options.h"
#include "history/record.h"
#include "lookup/lookup.h"
#include "measure/instructions.h"
#include "output/history_views.h"

enum {
    KEY_COMMIT = 256,
    KEY_AGAIN,
    KEY_FORMAT,
    MOST_OPERANDS = 2
};

static const struct argp_option options[] = {
    {"file", 'f', "FILE.csv", 0, "the history (default history.csv)", 0},
    {"commit", KEY_COMMIT, "REV", 0, "add: the run's commit (default: its own, else HEAD)", 0},
    {"workload", 'w', "W", 0, "fill: as for run; show, steps, plot: only this workload", 0},
    {"again", KEY_AGAIN, NULL, 0, "fill: also measure the commits that the history has", 0},
    {"allocator", 'a', "NAME", 0, "show, steps, plot: only this allocator", 0},
    {"output", 'o', "DIR", 0, "plot: where the charts go", 0},
    {"format", KEY_FORMAT, "FORMAT", 0, "plot: png (default), svg or pdf", 0},
    {0},
};

struct arguments;

struct action {
    const char *name, *usage;
    size_t least, most; /* operands */
    bool (*run)(struct arguments *arguments, struct error *error);
};

struct arguments {
    const struct action *action;
    const char *operands[MOST_OPERANDS], *file, *commit, *folder;
    struct strings allocators, workloads;
    bool again;
    enum chart_format format;
    struct rules rules;
    struct allocator_arguments how;
    struct charts charts;
};

typedef void view(const struct timeline *timeline, struct arguments *arguments);

static bool view_each(struct arguments *arguments, view *look, struct error *error)
{
    struct history history = {0};
    struct strings all = {0};
    bool ok = history_read(&history, arguments->file, error) &&
              (history.count > 0 || fail(error, "%s: the history is empty", arguments->file)) &&
              history_has(&history, &arguments->allocators, &arguments->workloads, error);
    history_allocators(&history, &all);
    const struct strings *names = arguments->allocators.count ? &arguments->allocators : &all;
    for (size_t i = 0; ok && i < names->count; i++) {
        struct timeline timeline = timeline_of(&history, names->items[i], &arguments->workloads);
        if (timeline.count > 0)
            look(&timeline, arguments);
        timeline_free(&timeline);
    }
    strings_free(&all);
    history_free(&history);
    return ok;
}

static void view_steps(const struct timeline *timeline, struct arguments *arguments)
{
    timeline_print_steps(stdout, timeline, &arguments->rules);
}

static void view_whole(const struct timeline *timeline, struct arguments *arguments)
{
    timeline_print(stdout, timeline, wants_colour(stdout));
    putchar('\n');
    view_steps(timeline, arguments);
    putchar('\n');
}

static void view_charts(const struct timeline *timeline, struct arguments *arguments)
{
    timeline_charts(&arguments->charts, timeline, &arguments->rules);
}

static bool show(struct arguments *arguments, struct error *error)
{
    return view_each(arguments, view_whole, error);
}

static bool steps(struct arguments *arguments, struct error *error)
{
    return view_each(arguments, view_steps, error);
}

static bool plot(struct arguments *arguments, struct error *error)
{
    struct charts *charts = &arguments->charts;
    bool ok = (arguments->folder || fail(error, "name a folder for the charts with -o")) &&
              view_each(arguments, view_charts, error) &&
              (charts->count > 0 || fail(error, "%s: no figure to chart", arguments->file)) &&
              charts_draw(charts, arguments->folder, arguments->format, error);
    struct strings paths = {0};
    if (ok)
        charts_paths(charts, arguments->folder, arguments->format, &paths);
    for (size_t i = 0; i < paths.count; i++)
        puts(paths.items[i]);
    strings_free(&paths);
    charts_free(charts);
    return ok;
}

static bool add(struct arguments *arguments, struct error *error)
{
    struct results results = {0};
    struct commit commit = {0};
    bool ok = results_read(&results, arguments->operands[0], error) &&
              commit_of_run(&results, arguments->commit, &commit, error) &&
              history_append(arguments->file, &commit, &results, error);
    if (ok)
        printf("Added %zu row%s to %s under %s.\n", results.count, plural(results.count),
               arguments->file, short_revision(&commit).text);
    commit_free(&commit);
    results_free(&results);
    return ok;
}

static void tell(const char *line)
{
    warn("%s", line);
}

static bool fill(struct arguments *arguments, struct error *error)
{
    const bool *skipped = arguments->rules.skipped;
    const char *obstacle = skipped[GATE_WORK] ? NULL : instructions_unavailable();
    struct workloads workloads = {0};
    struct fill order = {.history = arguments->file,
                         .source = arguments->operands[0],
                         .range = arguments->operands[1] ? arguments->operands[1] : "HEAD",
                         .workloads = &workloads,
                         .options = &arguments->how.options,
                         .plan = skipped[GATE_TIME] ? plan_check_only() : plan_full(),
                         .instructions = !skipped[GATE_WORK] && !obstacle,
                         .again = arguments->again,
                         .tell = tell,
                         .progress = progress_show};
    order.plan.resident |= names_library(order.source);
    order.plan.timeout = arguments->how.timeout;
    if (obstacle)
        tell(obstacle);
    if (arguments->workloads.count == 0)
        strings_add(&arguments->workloads, "default");
    bool ok = outfile_probe_results(arguments->file, error) &&
              workloads_resolve(&arguments->workloads, &workloads, error) &&
              history_fill(&order, error);
    workloads_free(&workloads);
    strings_free(&arguments->workloads); /* they were paths and suites, not names to look for */
    return ok && steps(arguments, error);
}

static const struct action actions[] = {
    {"show", "show", 0, 0, show},
    {"steps", "steps", 0, 0, steps},
    {"plot", "plot -o DIR", 0, 0, plot},
    {"add", "add RESULTS.csv", 1, 1, add},
    {"fill", "fill FILE.c [OLD..NEW]", 1, 2, fill},
};

static void take_word(struct arguments *arguments, const char *word, struct argp_state *state)
{
    if (state->arg_num > 0) {
        if (state->arg_num <= MOST_OPERANDS)
            arguments->operands[state->arg_num - 1] = word;
        return;
    }
    for (size_t i = 0; i < COUNT_OF(actions); i++) {
        if (text_equal(word, actions[i].name)) {
            arguments->action = &actions[i];
            return;
        }
    }
    argp_error(state, "'%s' is none of add, fill, show, steps and plot", word);
}

static void check(const struct arguments *arguments, struct argp_state *state)
{
    const struct action *action = arguments->action;
    size_t operands = state->arg_num > 0 ? state->arg_num - 1 : 0;
    if (operands < action->least || operands > action->most)
        argp_error(state, "write it as 'heapmark history %s'; -f names the history", action->usage);
    if (arguments->folder && action->run != plot)
        argp_error(state, "-o is for plot; -f names the history");
    if (arguments->commit && action->run != add)
        argp_error(state, "--commit is for add");
    if (action->run == add && (arguments->allocators.count || arguments->workloads.count))
        argp_error(state, "add takes the whole run, and no -a or -w");
    if (text_equal(arguments->file, "-") && (action->run == add || action->run == fill))
        argp_error(state, "a history that is added to must be a file");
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
        take_word(arguments, text, state);
        return 0;
    case 'f':
        arguments->file = text;
        return 0;
    case 'a':
        strings_add(&arguments->allocators, text);
        return 0;
    case 'w':
        strings_add(&arguments->workloads, text);
        return 0;
    case 'o':
        arguments->folder = text;
        return 0;
    case KEY_COMMIT:
        arguments->commit = text;
        return 0;
    case KEY_AGAIN:
        arguments->again = true;
        return 0;
    case KEY_FORMAT:
        arguments->format = format_option(state, text);
        return 0;
    case ARGP_KEY_END:
        check(arguments, state);
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static const char usage[] = "add RESULTS.csv\nfill FILE.c [OLD..NEW]\n[show]\nsteps\nplot -o DIR";
static const char doc[] =
    "Keep results commit by commit. add files a run under its commit. fill measures a file at each "
    "commit of a range (default: all), and leaves the work tree alone. steps names the commits "
    "where a figure stepped; show puts a table before that; plot charts each figure.\v"
    "Examples:\n"
    "  heapmark history fill mm.c HEAD~20..HEAD -w lab\n"
    "  heapmark history add results.csv\n"
    "  heapmark history plot -o charts";

static int history_command(int argc, char **argv)
{
    struct arguments arguments = {.action = &actions[0], .file = "history.csv"};
    struct argp parser = {options, parse, usage, doc, .children = rule_children()};
    argp_parse(&parser, argc, argv, 0, NULL, &arguments);
    struct error error;
    int status = arguments.action->run(&arguments, &error) ? EXIT_WELL : report_error(&error);
    strings_free(&arguments.allocators);
    strings_free(&arguments.workloads);
    return status;
}

COMMAND("history", 115, "results commit by commit, and where a figure stepped", history_command);
