#include <stdlib.h>

#include "base/files.h"
#include "base/outfile.h"
#include "base/parallel.h"
#include "cli/allocator_options.h"
#include "cli/memory_options.h"
#include "cli/progress.h"
#include "cli/thread_options.h"
#include "cli/timing_options.h"
#include "details/folder.h"
#include "lookup/lookup.h"
#include "measure/instructions.h"
#include "measure/matrix.h"
#include "output/answer.h"
#include "output/summary_table.h"
#include "results/checkpoint.h"
#include "solution/traces.h"

enum {
    KEY_QUICK = 256,
    KEY_UNTIMED,
    KEY_BASE,
    KEY_RESUME,
    KEY_DETAILS,
    KEY_SERIAL,
    KEY_THREADS,
    KEY_INSTRUCTIONS
};

static const struct argp_option options[] = {
    {"allocator", 'a', "A", 0,
     "a built-in, a peer, a .c file, a .so, or a group: default, all, peers, tuned; "
     "settings may come first, as in 'MALLOC_ARENA_MAX=2 glibc'",
     0},
    {"workload", 'w', "W", 0, "a built-in, a suite, a trace, a spec or a folder (default: default)",
     0},
    {"output", 'o', "FILE.csv", 0, "write the results here; - puts them in the table's place", 0},
    {"quick", KEY_QUICK, NULL, 0, "only the check and one short timed round", 0},
    {"untimed", KEY_UNTIMED, NULL, 0, "only the check and the space figures", 0},
    {"base", KEY_BASE, "A", 0,
     "give speeds as ratios to this allocator's (default: glibc, or else the first)", 0},
    {"instructions", KEY_INSTRUCTIONS, NULL, 0, "also count instructions, under callgrind", 0},
    {"details", KEY_DETAILS, NULL, 0, "also keep what pictures of the heap need, in FILE.details",
     0},
    {"resume", KEY_RESUME, NULL, 0, "keep the cells that an earlier run to FILE.csv finished", 0},
    {"jobs", 'j', "N", 0,
     "run N untimed workers at once (default: one on each core); 1 also times one workload at a "
     "time",
     0},
    {"serial", KEY_SERIAL, NULL, 0, "replay a trace that has threads in one thread", 0},
    {"threads", KEY_THREADS, "N,N...", 0,
     "run each spec that has threads at each of these counts, as W@N", 0},
    {0},
};

struct run {
    struct strings allocators, workloads;
    struct allocator_arguments how;
    struct timing_arguments timing;
    struct resident_options memory;
    const char *output, *base;
    bool quick, untimed, resume, details, instructions, serial;
    struct thread_counts thread_counts;
    struct thread_notes thread_notes;
    unsigned jobs;

    struct plan plan;
    struct results results;
    struct checkpoint checkpoint;
    struct details_folder details_folder;
    struct strings answer;
    size_t recalled;
    bool checkpoint_failed;
};

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct run *run = state->input;
    switch (key) {
    case ARGP_KEY_INIT:
        state->child_inputs[0] = &run->how;
        state->child_inputs[1] = &run->timing;
        state->child_inputs[2] = &run->memory;
        return 0;
    case 'a':
    case ARGP_KEY_ARG:
        strings_add(&run->allocators, text);
        return 0;
    case 'w':
        strings_add(&run->workloads, text);
        return 0;
    case 'o':
        run->output = text;
        return 0;
    case 'j':
        run->jobs = (unsigned)count_option(state, "--jobs", text, 1, 512);
        return 0;
    case KEY_QUICK:
        run->quick = true;
        return 0;
    case KEY_UNTIMED:
        run->untimed = true;
        return 0;
    case KEY_BASE:
        run->base = text;
        return 0;
    case KEY_RESUME:
        run->resume = true;
        return 0;
    case KEY_DETAILS:
        run->details = true;
        return 0;
    case KEY_INSTRUCTIONS:
        run->instructions = true;
        return 0;
    case KEY_THREADS:
        parse_thread_counts(state, text, &run->thread_counts);
        return 0;
    case KEY_SERIAL:
        run->serial = true;
        return 0;
    case ARGP_KEY_END:
        check_timing_options(state, &run->timing, run->untimed);
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static const struct argp parser = {
    .options = options,
    .parser = parse,
    .args_doc = "[A]...",
    .doc = "Check and measure each allocator on each workload. -a and -w repeat, and an argument "
           "that follows no option is one more allocator.\v"
           "Examples:\n"
           "  heapmark run -a first-fit -a seglist -w lab -o results.csv\n"
           "  heapmark run --quick -w traces/ submissions/*/mm.c",
};

static struct plan choose_plan(const struct run *run)
{
    struct plan plan = run->quick ? plan_quick() : plan_full();
    if (run->untimed) {
        plan = plan_check_only();
        plan.resident = !run->quick;
    }
    if (run->timing.rounds || run->timing.precision > 0)
        plan.timing =
            timing_of_rounds(run->timing.rounds ? run->timing.rounds : timing_full().rounds);
    plan.timing.cores = run->jobs ? run->jobs : core_count();
    plan.timing.precision = run->timing.precision;
    plan.timing.time_limit = run->timing.time_limit;
    plan.timeout = run->how.timeout;
    plan.memory = run->memory;
    plan.resident |= run->memory.huge_pages || run->memory.idle_seconds > 0;
    plan.serial = run->serial;
    plan.jobs = run->jobs;
    plan.cold = !is_standard_output(run->output); /* else there is no room for the answer */
    const char *obstacle = run->instructions ? instructions_unavailable() : NULL;
    if (obstacle)
        warn("%s", obstacle);
    plan.instructions = run->instructions && !obstacle;
    return plan;
}

static const struct cell *recall(const struct trial *fresh, void *context)
{
    struct run *run = context;
    const struct cell *earlier = checkpoint_recall(&run->checkpoint, &fresh->cell, &run->plan);
    return earlier && details_folder_covers(&run->details_folder, earlier, fresh->trace) ? earlier
                                                                                         : NULL;
}

static bool take_details(struct trial *trial, void *context, struct error *error)
{
    return details_folder_take(&((struct run *)context)->details_folder, trial, error);
}

static bool time_phases(struct trial *trial, void *context, struct error *error)
{
    return details_folder_time(&((struct run *)context)->details_folder, trial, error);
}

static void save(struct run *run)
{
    struct error error;
    if (checkpoint_save(&run->checkpoint, &run->results, &error)) {
        if (run->checkpoint.path)
            parting_words =
                "\nheapmark: stopped; the same command with --resume goes on from here\n";
    } else if (!run->checkpoint_failed) {
        warn("warning: %s", error.text);
        run->checkpoint_failed = true;
    }
}

static void settle(const struct trial *trial, void *context)
{
    struct run *run = context;
    if (checkpoint_settle(&run->checkpoint, trial))
        save(run);
}

static void keep(const struct trial *trials, size_t count, void *context)
{
    struct run *run = context;
    size_t kinds[2] = {0, 0}; /* serial and threaded cells are timed apart */
    for (size_t i = 0; i < count; i++)
        kinds[cell_is_threaded(&trials[i].cell)] += trials[i].cell.status == STATUS_OK;
    for (size_t i = 0; i < count; i++) {
        const struct cell *cell = &trials[i].cell;
        size_t timed = kinds[cell_is_threaded(cell)];
        note_threads(&run->thread_notes, &trials[i]);
        results_add(&run->results, cell);
        run->recalled += trials[i].is_recalled;
        if (timed == 1 || !text_equal(cell->allocator, cell->ratio_base))
            note_margin(&run->timing, cell_margin(cell, timed == 1), cell->allocator,
                        cell->workload);
    }
    strings_free(&run->answer);
    if (run->results.count == count) /* it is the only workload so far */
        answer_for_recording(trials, count, &run->answer);
    save(run);
}

/* For --course with no -w. */
static bool take_course_traces(struct run *run, const struct allocators *allocators,
                               struct workloads *workloads, struct error *error)
{
    char *origin = course_trace_paths(allocators, &run->workloads);
    warn("%s", origin ? origin : "the course has no traces, so the default suite is used");
    if (!origin)
        strings_add(&run->workloads, "default");
    free(origin);
    return workloads_resolve(&run->workloads, workloads, error);
}

/* A base that is not among the allocators joins them. The caller frees `label`. */
static bool find_base(struct run *run, char **label, struct error *error)
{
    if (run->base && !(*label = allocator_label(&run->allocators, run->base))) {
        strings_add(&run->allocators, run->base);
        *label = allocator_label(&run->allocators, run->base);
    }
    run->plan.yardsticks.base = *label;
    return !run->base || *label ||
           fail(error, "--base needs one allocator that is installed, and '%s' is none", run->base);
}

static bool measure(struct run *run, struct error *error)
{
    struct observer observer = {.context = run,
                                .finished = keep,
                                .settled = settle,
                                .recall = recall,
                                .untimed_pass = take_details,
                                .timed_pass = time_phases,
                                .warnings = warn_all,
                                .progress = progress_show};
    struct workloads workloads = {0};
    struct allocators allocators = {0};
    if (run->checkpoint.path && !run->resume && is_file(run->checkpoint.path))
        warn("starting afresh; --resume would go on from %s", run->checkpoint.path);
    char *base = NULL;
    bool named = run->workloads.count > 0;
    bool ok = (!named || workloads_resolve(&run->workloads, &workloads, error)) &&
              find_base(run, &base, error) &&
              resolve_and_tell(&run->allocators, &run->how, &allocators, error) &&
              (named || take_course_traces(run, &allocators, &workloads, error)) &&
              apply_thread_counts(&run->thread_counts, &workloads, error) &&
              measure_matrix(&allocators, &workloads, &run->plan, &observer, error);
    progress_clear();
    free(base);
    allocators_free(&allocators);
    workloads_free(&workloads);
    return ok;
}

/* The file comes first, so that a closed pipe cannot cost the results; and the table is shown even
 * if the file cannot be written. */
static bool deliver(struct run *run, struct error *error)
{
    size_t asked_for = run->results.count;
    size_t others = checkpoint_add_others(&run->checkpoint, &run->results);
    bool ok = !run->output || results_write(&run->results, run->output, error);
    if (ok)
        details_folder_prune(&run->details_folder, run->results.cells, run->results.count);
    if (run->resume)
        warn("%zu of %zu cells were kept from the earlier run", run->recalled, asked_for);
    if (others)
        warn("so were %zu others, which this run did not name", others);
    if (!is_standard_output(run->output))
        print_summary_table(stdout, &run->results, wants_colour(stdout));
    tell_threads(&run->thread_notes, run->serial);
    tell_precision(&run->timing, "workload");
    if (!is_standard_output(run->output))
        print_answer(stdout, &run->answer);
    return ok;
}

static int exit_status(const struct results *results)
{
    struct tally tally = {0};
    for (size_t i = 0; i < results->count; i++)
        tally_add(&tally, results->cells[i].status);
    return tally_passes(&tally) ? EXIT_WELL : EXIT_ALLOCATOR_FAILED;
}

static int run_command(int argc, char **argv)
{
    struct run run = {0};
    struct argp whole = parser;
    whole.children = (struct argp_child[]){
        allocator_children[0], {.argp = &timing_parser}, {.argp = &memory_parser}, {0}};
    argp_parse(&whole, argc, argv, 0, NULL, &run);
    run.how.options.takes_every_variant = true;
    if (run.allocators.count == 0)
        strings_add(&run.allocators, "default");
    if (run.workloads.count == 0 && !run.how.options.course)
        strings_add(&run.workloads, "default");
    run.plan = choose_plan(&run);

    struct error error;
    bool ok = (!run.output || outfile_probe_results(run.output, &error)) &&
              checkpoint_open(&run.checkpoint, run.output, run.resume, &error) &&
              checkpoint_suits(&run.checkpoint, &run.plan, &error) &&
              (!run.details || details_folder_create(&run.details_folder, run.output, &error)) &&
              measure(&run, &error) && deliver(&run, &error);
    int status = ok ? exit_status(&run.results) : report_error(&error);
    checkpoint_close(&run.checkpoint, ok);
    details_folder_close(&run.details_folder);
    results_free(&run.results);
    thread_notes_free(&run.thread_notes);
    strings_free(&run.answer);
    strings_free(&run.allocators);
    strings_free(&run.workloads);
    return status;
}

COMMAND("run", 20, "check and measure allocators on workloads", run_command);
