#include "output/program_table.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "base/utf8.h"
#include "measure/statistics.h"
#include "output/figures.h"

/* Below this, starting a process is a tenth of the time or more. */
#define SHORT_RUN_SECONDS 0.02

static void add_ratio(struct table *table, double ratio)
{
    table_add(table, PLAIN, "%s", ratio_text(ratio).text);
}

static void add_rank(struct table *table, const struct program_standings *standings,
                     const char *allocator)
{
    size_t a = strings_place(&standings->allocators, allocator);
    table_add(table, PLAIN, "%s",
              a < standings->allocators.count ? rank_text(&standings->ranking, a).text : "-");
}

static void add_row(struct table *table, const struct program_results *results,
                    const struct program_cell *cell)
{
    struct strings program = {(char *[]){cell->program, NULL}, 1};
    struct program_standings standings = program_standings_of(results, &program);
    struct estimate time = {cell->time_ratio, cell->time_ratio_low, cell->time_ratio_high};
    table_add(table, PLAIN, "%s", cell->program);
    table_add(table, PLAIN, "%s", cell->allocator);
    add_rank(table, &standings, cell->allocator);
    if (cell->status == STATUS_OK)
        add_ratio(table, time.value);
    else
        table_add(table, FAILED, "%s", status_name(cell->status));
    table_add(table, PLAIN, "%s", interval_text(time).text);
    table_add(table, PLAIN, "%s", rounded_text(cell->seconds * 1000).text);
    table_add(table, PLAIN, "%s", rounded_text(cell->peak_rss / (1024 * 1024)).text);
    add_ratio(table, cell->rss_ratio);
    program_standings_free(&standings);
}

/* ---- Means ---- */

/* Sorts the programs into those that each of the allocators finished, and the rest. */
static void sort_programs(const struct program_results *results, const struct strings *allocators,
                          struct strings *common, struct strings *left_out)
{
    for (size_t i = 0; i < results->count; i++)
        if (results->cells[i].status != STATUS_OK &&
            strings_contain(allocators, results->cells[i].allocator))
            strings_enter(left_out, results->cells[i].program);
    for (size_t i = 0; i < results->count; i++)
        if (!strings_contain(left_out, results->cells[i].program))
            strings_enter(common, results->cells[i].program);
}

static void add_means(struct table *table, const struct program_results *results,
                      const struct program_standings *standings, const char *allocator,
                      const struct strings *programs)
{
    double *times = allocate(programs->count, sizeof *times);
    double *memories = allocate(programs->count, sizeof *memories);
    for (size_t i = 0; i < programs->count; i++) {
        const struct program_cell *cell =
            program_results_find(results, allocator, programs->items[i]);
        times[i] = cell ? cell->time_ratio : NAN;
        memories[i] = cell ? cell->rss_ratio : NAN;
    }
    table_add(table, PLAIN, "geo. mean");
    table_add(table, PLAIN, "%s", allocator);
    struct estimate time = {geometric_mean(times, programs->count), NAN, NAN};
    size_t a = strings_place(&standings->allocators, allocator);
    size_t glibc = strings_place(&standings->allocators, "glibc");
    if (a != glibc && a < standings->allocators.count && glibc < standings->allocators.count)
        time = ranking_ratio(&standings->ranking, glibc, a);
    add_rank(table, standings, allocator);
    add_ratio(table, time.value);
    table_add(table, PLAIN, "%s", interval_text(time).text);
    table_add(table, PLAIN, "-");
    table_add(table, PLAIN, "-");
    add_ratio(table, geometric_mean(memories, programs->count));
    table->summary_rows++;
    free(memories);
    free(times);
}

static void add_all_means(struct table *table, const struct program_results *results)
{
    struct strings allocators = {0}, common = {0}, left_out = {0};
    for (size_t i = 0; i < results->count; i++)
        if (results->cells[i].status == STATUS_OK)
            strings_enter(&allocators, results->cells[i].allocator);
    sort_programs(results, &allocators, &common, &left_out);
    struct program_standings standings = program_standings_of(results, &common);
    for (size_t i = 0; common.count > 1 && i < allocators.count; i++)
        add_means(table, results, &standings, allocators.items[i], &common);
    program_standings_free(&standings);
    if (common.count > 1 && left_out.count > 0) {
        char *names = strings_join(&left_out, ", ");
        strings_add_format(&table->notes,
                           "The means leave out what not every allocator finished: %s.", names);
        free(names);
    }
    strings_free(&allocators);
    strings_free(&common);
    strings_free(&left_out);
}

/* ---- Notes ---- */

void program_caveats(const struct program_results *results, struct strings *notes)
{
    struct strings brief = {0};
    bool one_round = false;
    for (size_t i = 0; i < results->count; i++) {
        const struct program_cell *cell = &results->cells[i];
        one_round |= cell->rounds == 1;
        if (cell->seconds < SHORT_RUN_SECONDS && text_equal(cell->allocator, "glibc"))
            strings_enter(&brief, cell->program);
    }
    if (brief.count > 0) {
        char *names = strings_join(&brief, ", ");
        strings_add_format(notes, "So short that starting up is much of the time: %s.", names);
        free(names);
    }
    if (one_round)
        strings_add(notes, "Each time is from one round: rough, and with no interval.");
    strings_free(&brief);
}

static struct strings sentences_of(const char *detail)
{
    struct strings sentences = {0};
    for (const char *at = detail ? detail : ""; *at; at += *at == ' ') {
        const char *stop = strstr(at, ". ");
        size_t length = stop ? (size_t)(stop - at) + 1 : strlen(at);
        strings_add_format(&sentences, "%.*s", (int)length, at);
        at += length;
    }
    return sentences;
}

/* The allocators that ran the program, and have this sentence in their detail. */
static struct strings said_of(const struct program_results *results, const char *program,
                              const char *sentence)
{
    struct strings allocators = {0};
    for (size_t i = 0; i < results->count; i++) {
        const struct program_cell *cell = &results->cells[i];
        if (cell->status == STATUS_OK && text_equal(cell->program, program) && cell->detail &&
            strstr(cell->detail, sentence))
            strings_add(&allocators, cell->allocator);
    }
    return allocators;
}

/* Returns what the cell's detail says of its allocator alone. A sentence that several share goes to
 * `notes`, once. */
static char *own_detail(const struct program_results *results, const struct program_cell *cell,
                        struct strings *notes)
{
    struct strings sentences = sentences_of(cell->detail), own = {0};
    for (size_t i = 0; i < sentences.count; i++) {
        struct strings allocators = said_of(results, cell->program, sentences.items[i]);
        char *names = strings_join(&allocators, ", ");
        char *note = text_format("%s on %s: %s", cell->program, names, sentences.items[i]);
        if (allocators.count > 1 && cell->status == STATUS_OK)
            strings_enter(notes, note);
        else
            strings_add(&own, sentences.items[i]);
        free(note);
        free(names);
        strings_free(&allocators);
    }
    char *detail = strings_join(&own, " ");
    strings_free(&own);
    strings_free(&sentences);
    return detail;
}

/* One line for all the programs that an allocator has the same detail on. */
static void add_details(const struct program_results *results, struct strings *notes)
{
    struct strings details = {0};
    for (size_t i = 0; i < results->count; i++)
        strings_take(&details, own_detail(results, &results->cells[i], notes));
    for (size_t i = 0; i < results->count; i++) {
        const struct program_cell *cell = &results->cells[i];
        struct strings programs = {0};
        for (size_t k = 0; *details.items[i] && k < results->count; k++)
            if (text_equal(results->cells[k].allocator, cell->allocator) &&
                text_equal(details.items[k], details.items[i]))
                strings_add(&programs, results->cells[k].program);
        if (programs.count > 0 && text_equal(programs.items[0], cell->program)) {
            char *names = strings_join(&programs, ", ");
            strings_add_format(notes, "%s on %s: %s", names, cell->allocator, details.items[i]);
            free(names);
        }
        strings_free(&programs);
    }
    strings_free(&details);
}

struct table program_cells_table(const struct program_results *results)
{
    struct table table = {.text_columns = 2};
    table_header(&table, "program|allocator|rank|time/glibc|95% interval|ms|peak MiB|memory/glibc");
    bool intervals = false;
    for (size_t i = 0; i < results->count; i++) {
        add_row(&table, results, &results->cells[i]);
        intervals |= measured(results->cells[i].time_ratio_low);
    }
    add_details(results, &table.notes);
    add_all_means(&table, results);
    if (intervals)
        strings_add(&table.notes, "Rank is by time; those that cannot be told apart share one (=). "
                                  "Milliseconds drift between runs.");
    program_caveats(results, &table.notes);
    return table;
}

void print_program_summary(FILE *out, const struct program_results *results, bool colour)
{
    struct table table = program_cells_table(results);
    table_print(out, &table, table_width_of(out), colour);
    if (table.notes.count > 0)
        fputc('\n', out);
    for (size_t i = 0; i < table.notes.count; i++)
        put_printable(out, "", table.notes.items[i], "\n");
    table_free(&table);
}

void print_program_list(FILE *out, const struct programs *programs)
{
    for (size_t i = 0; i < programs->count; i++) {
        const struct program *program = &programs->items[i];
        char *line = text_format("%-9s %s", program->name,
                                 program->description ? program->description : program->shown);
        put_printable(out, "", line, "\n");
        free(line);
    }
}
