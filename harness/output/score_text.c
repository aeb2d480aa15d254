#include "output/score_text.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "score/team.h"
#include "solution/source.h"

enum {
    TRACES_NAMED = 4
};

bool print_team(FILE *out, const struct strings *team)
{
    const char *complaint = team_complaint(team);
    if (complaint) {
        fprintf(out, "ERROR: %s. Fill in `team`, or skip this check with -a.\n", complaint);
        return false;
    }
    fprintf(out, "Team Name:%s\n", team_field(team, 0));
    for (size_t i = 1; i < team->count; i += 2)
        if (*team_field(team, i))
            fprintf(out, "Member %zu :%s:%s\n", (i + 1) / 2, team_field(team, i),
                    team_field(team, i + 1));
    return true;
}

void print_score_setting(FILE *out, const struct allocator *allocator, const struct course *course)
{
    char *build = allocator->solution ? source_description(allocator)
                                      : text_format("built-in; %s", allocator->build);
    fprintf(out, "Build: %s\n", build);
    free(build);
    print_score_rules(out, allocator, course);
}

void print_score_rules(FILE *out, const struct allocator *allocator, const struct course *course)
{
    fprintf(out, "Rules: %s; alignment %ju; heap limit %s",
            course->config            ? course->config
            : course->formula_unknown ? "no config.h"
                                      : "no config.h, so the classic index",
            (uintmax_t)allocator->alignment, size_text(allocator->heap_limit).text);
    if (course->allowance > 0)
        fprintf(out, "; a heap or payload counts as at least %s",
                size_text((uint64_t)course->allowance).text);
    fputc('\n', out);
}

void print_score_assumptions(FILE *out, const struct solution *solution)
{
    const struct course *course = &solution->course;
    if (solution->adapter.assumes)
        fprintf(out, "Assumed: %s\n", solution->adapter.assumes);
    if (solution->borrowed_course && course->config)
        fprintf(out,
                "Assumed: %s is this course's, since it lies with the traces; --course takes "
                "its Makefile and headers too\n",
                course->config);
    if (course->driver.own_formula)
        fprintf(out,
                "Assumed: the usual formula, but %s has one of its own, so the course's index "
                "may differ\n",
                course->driver.path);
    if (course->driver.weighs_traces && !course->driver.path)
        fprintf(out, "Assumed: a trace counts as its header says, as in the %s lab\n",
                family_name(solution->dialect.family));
}

void print_score_skipped(FILE *out, const struct strings *traces, const char *since)
{
    if (traces->count == 0)
        return;
    char *names = name_list(traces, TRACES_NAMED);
    fprintf(out, "Assumed: this lab has no realloc, since %s none; left out %s\n", since, names);
    free(names);
}

/* Remarks of one kind differ only in their figures. */
static void print_remarks(FILE *out, const struct score_sheet *sheet)
{
    struct strings kinds = {0};
    for (size_t i = 0; i < sheet->count; i++) {
        const struct cell *cell = &sheet->rows[i].cell;
        if (cell->status != STATUS_OK || !cell->detail)
            continue;
        char *kind = text_copy(cell->detail), *end = kind;
        for (const char *at = kind; *at; at++)
            if (!strchr("0123456789,", *at))
                *end++ = *at;
        *end = '\0';
        if (!strings_contain(&kinds, kind))
            fprintf(out, "Note [first on trace %zu, %s]: %s\n", i, cell->workload, cell->detail);
        strings_take(&kinds, kind);
    }
    strings_free(&kinds);
}

void print_score_errors(FILE *out, const struct score_sheet *sheet)
{
    print_remarks(out, sheet);
    for (size_t i = 0; i < sheet->count; i++) {
        const struct cell *cell = &sheet->rows[i].cell;
        if (cell->status != STATUS_OK)
            fprintf(out, "ERROR [trace %zu, %s]: %s\n", i, cell->workload, cell->detail);
    }
}

static void print_figures(FILE *out, double util, double ops, double seconds, double speed,
                          bool detailed)
{
    int width = detailed ? 7 : 5;
    if (measured(util))
        fprintf(out, " %*.*f%%", width - 1, detailed ? 2 : 0, 100 * util);
    else
        fprintf(out, " %*s", width, "-");
    if (measured(seconds))
        fprintf(out, " %8.0f %9.6f %7.0f", ops, seconds, speed / 1000);
    else
        fprintf(out, " %8s %9s %7s", "-", "-", "-");
}

static const char *counts_for(const struct score_sheet *sheet, const struct grading *grading,
                              size_t row)
{
    bool util = score_counts(sheet, grading, row, WEIGHT_UTIL);
    bool speed = score_counts(sheet, grading, row, WEIGHT_SPEED);
    return util && speed ? "both" : util ? "util" : speed ? "thru" : "-";
}

void print_score_table(FILE *out, const char *title, const struct score_sheet *sheet,
                       const struct grading *grading, bool detailed)
{
    bool named = detailed || grading->by_weights, has_util = false;
    fprintf(out, "\nResults for %s malloc:\n", title);
    fprintf(out, "trace  valid %*s %8s %9s %7s%s%s\n", detailed ? 7 : 5, "util", "ops", "secs",
            "Kops", grading->by_weights ? "  counts" : "", named ? "  name" : "");
    for (size_t i = 0; i < sheet->count; i++) {
        const struct cell *cell = &sheet->rows[i].cell;
        has_util |= measured(cell->util);
        fprintf(out, "%2zu %9s", i, cell->status == STATUS_OK ? "yes" : "no");
        print_figures(out, score_util(cell, grading), cell->ops, cell->seconds, cell->kops * 1000,
                      detailed);
        if (grading->by_weights)
            fprintf(out, "  %-6s", counts_for(sheet, grading, i));
        fprintf(out, "%s%s\n", named ? "  " : "", named ? cell->workload : "");
    }
    struct score score = score_of(sheet, grading);
    fprintf(out, "%-12s", "Total");
    print_figures(out, score.errors == 0 && has_util ? score.util : NAN, score.ops,
                  score.errors == 0 ? score.seconds : NAN, score.speed, detailed);
    fprintf(out, "\n%s\n", grading->harmonic ? "(Total Kops is a harmonic mean.)\n" : "");
}

void print_score_working(FILE *out, const struct score *score, const struct grading *grading)
{
    if (score->errors > 0 || grading->unknown)
        return;
    fprintf(out, "util: %.2f%%, where %g%% gets no points and %g%% gets all %g\n",
            100 * score->util, 100 * grading->util.least, 100 * grading->util.most,
            100 * grading->util_weight);
    if (measured(score->speed_points))
        fprintf(out, "thru: %.0f Kops, where %.0f gets no points and %.0f gets all %g\n",
                score->speed / 1000, grading->speed.least / 1000, grading->speed.most / 1000,
                100 * (1 - grading->util_weight));
}

void print_index(FILE *out, const struct score *score, bool for_autograder)
{
    double index = score->errors > 0 ? 0 : score->util_points + score->speed_points;
    if (score->errors > 0)
        fprintf(out, "Terminated with %zu errors\n", score->errors);
    else if (measured(index))
        fprintf(out, "Perf index = %.0f (util) + %.0f (thru) = %.0f/100\n", score->util_points,
                score->speed_points, index);
    else if (!measured(score->util_points))
        fprintf(out,
                "No index, since heapmark does not know this course's formula: %.2f%% util, %.0f "
                "Kops\n",
                100 * score->util, score->speed / 1000);
    else
        fprintf(out,
                "Perf index = %.0f (util) + ? (thru) = ?/100\nThe course grades your %.0f Kops "
                "against its own allocator's on this CPU: give that with --reference-kops.\n",
                score->util_points, score->speed / 1000);
    if (for_autograder)
        fprintf(out, "correct:%zu\nperfidx:%.0f\n", score->correct, index);
}
