#include "output/answer.h"

#include <stdlib.h>
#include <string.h>

#include "base/loadable_path.h"
#include "base/utf8.h"
#include "measure/cold.h"
#include "measure/settings.h"
#include "output/choice.h"
#include "output/figures.h"
#include "programs/preload/protocol.h"

static void free_candidates(struct candidate *candidates, size_t count)
{
    for (size_t i = 0; i < count; i++)
        free(candidates[i].prefix);
    free(candidates);
}

static const char *memory_method(const char *huge_pages)
{
    return text_equal(huge_pages, "off") ? "huge pages off" : "huge pages as the machine has them";
}

/* ---- A recording ---- */

static struct speed warm_speed(const struct trial *trial)
{
    return speed_of_cell(&trial->cell);
}

/* Only this run's cold figures are known to come from the same rounds. */
static struct speed cold_speed(const struct trial *trial)
{
    const struct cell *cell = &trial->cell;
    return (struct speed){.own = {cell->ops / cell->cold_seconds / 1000, NAN, NAN},
                          .to_base = {NAN, NAN, NAN},
                          .timing_id = trial->timed_cold ? "cold" : NULL,
                          .rounds = rounds_parse(cell->cold_round_kops)};
}

static struct speed_ranking rank_trials(const struct trial *trials, const size_t *places,
                                        size_t count,
                                        struct speed (*speed_of)(const struct trial *))
{
    struct speed *speeds = allocate(count, sizeof *speeds);
    for (size_t i = 0; i < count; i++)
        speeds[i] = speed_of(&trials[places[i]]);
    struct speed_ranking ranking = rank_speeds(speeds, count, 1);
    for (size_t i = 0; i < count; i++)
        speed_free(&speeds[i]);
    free(speeds);
    return ranking;
}

static char *replay_share(const struct trial *glibc)
{
    const char *note = trace_note(glibc->trace, CPU_SECONDS_NOTE), *unknown = NULL;
    double program = 0, replay = glibc->cell.seconds;
    if (!note || !parse_real(note, &program) || program <= 0)
        unknown = "the trace does not give the program's time";
    else if (!measured(replay))
        unknown = "nothing was timed";
    else if (cell_is_threaded(&glibc->cell))
        unknown = "a replay's threads wait for each other";
    else if (replay > program)
        unknown = "the replay took longer here than the recorded command did";
    static const char advice[] =
        "A replay's gain is not the program's: `heapmark programs` measures that.";
    if (unknown)
        return text_format("Allocation's share of the program's time is unknown, since %s. %s",
                           unknown, advice);
    return text_format(
        "Allocation takes %s ms on glibc once warm, or %.2g%% of the command's %s ms "
        "of CPU time. Recording slowed the command, so the true share is higher. %s",
        rounded_text(replay * 1000).text, fmin(99, 100 * replay / program),
        rounded_text(program * 1000).text, advice);
}

static struct candidate candidate_of_trial(const struct trial *trial)
{
    struct error ignored; /* the workers have just loaded it by this path */
    const char *path = trial->allocator->path;
    char *library = path ? loadable_path(path, &ignored) : NULL;
    char *prefix = settings_to_paste(&trial->allocator->settings, library ? library : path);
    free(library);
    return (struct candidate){trial->cell.allocator, trial->cell.start_rss + trial->cell.peak_rss,
                              prefix, false};
}

static void answer_from_trials(const struct trial *trials, const size_t *places, size_t count,
                               struct strings *lines)
{
    struct candidate *candidates = allocate(count, sizeof *candidates);
    for (size_t i = 0; i < count; i++)
        candidates[i] = candidate_of_trial(&trials[places[i]]);
    struct speed_ranking cold = rank_trials(trials, places, count, cold_speed);
    struct speed_ranking warm = rank_trials(trials, places, count, warm_speed);
    char *share = replay_share(&trials[places[0]]);
    describe_choice(&(struct choice){candidates, count, &cold, &warm,
                                     memory_method(cell_huge_pages(&trials[places[0]].cell)),
                                     share},
                    lines);
    free(share);
    speed_ranking_free(&warm);
    speed_ranking_free(&cold);
    free_candidates(candidates, count);
}

void answer_for_recording(const struct trial *trials, size_t count, struct strings *lines)
{
    size_t *places = allocate(count, sizeof *places);
    size_t rivals = glibc_and_rivals(trials, count, places);
    if (rivals > 0 && trace_is_recording(trials->trace))
        answer_from_trials(trials, places, rivals, lines);
    free(places);
}

/* ---- A program ---- */

static char *program_share(const struct program_cell *glibc)
{
    double percent = 100 * glibc->malloc_share;
    if (!measured(percent))
        return text_copy("Allocation's share of the program's time is unknown, since too little of "
                         "its CPU time could be sampled.");
    return text_format("Allocation takes %s %.0f%% of the program's CPU time on glibc.",
                       percent < 1 ? "under" : "roughly", fmax(1, percent));
}

void answer_for_program(const struct program_results *results, struct strings *lines)
{
    if (results->count == 0 || results->cells->status != STATUS_OK)
        return;
    const struct program_cell *glibc = results->cells;
    struct candidate *candidates = allocate(results->count, sizeof *candidates);
    struct strings names = {0}, program = {(char *[]){glibc->program, NULL}, 1};
    for (size_t i = 0; i < results->count; i++) {
        const struct program_cell *cell = &results->cells[i];
        if (cell->status != STATUS_OK)
            continue;
        candidates[names.count] = (struct candidate){
            cell->allocator, cell->peak_rss, text_copy(cell->ld_preload ? cell->ld_preload : ""),
            cell->detail && strstr(cell->detail, WAS_OVERRIDDEN)};
        strings_add(&names, cell->allocator);
    }
    struct speed_ranking ranking = rank_programs(results, &names, &program);
    char *share = program_share(glibc);
    const char *method = memory_method(glibc->huge_pages);
    if (names.count > 1)
        describe_choice(&(struct choice){candidates, names.count, &ranking, NULL, method, share},
                        lines);
    free(share);
    speed_ranking_free(&ranking);
    free_candidates(candidates, names.count);
    strings_free(&names);
}

void print_answer(FILE *out, const struct strings *lines)
{
    for (size_t i = 0; i < lines->count; i++)
        put_printable(out, i == 0 ? "\n" : "", lines->items[i], "\n");
}
