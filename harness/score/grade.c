#include "score/grade.h"

#include <stdlib.h>

#include "base/outfile.h"
#include "results/sheet.h"
#include "score/team.h"
#include "solution/solution.h"
#include "solution/target.h"

/* One round has no interval of its own, so its speed is taken to be off by up to this factor. That
 * is two standard deviations of a submission's speed when a class is graded again on a shared
 * machine. */
#define ONE_ROUND_DOUBT 1.5

enum {
    FORMAT = 1
};

struct grade grade_of_refusal(const struct allocator *allocator, const char *reason)
{
    return (struct grade){.allocator = text_copy(allocator->name),
                          .path = text_copy_if_any(allocator->path),
                          .build = text_copy_if_any(allocator->build),
                          .util = NAN,
                          .kops = NAN,
                          .index_low = NAN,
                          .index_high = NAN,
                          .rounds = NAN,
                          .static_bytes = allocator->static_bytes,
                          .reason = text_copy_if_any(reason)};
}

char *refusal_of(const struct allocator *allocator, bool checks_team)
{
    const struct solution *solution = allocator->solution;
    if (allocator->status != STATUS_OK)
        return text_copy(allocator->detail);
    const char *complaint = checks_team && solution && solution->dialect.has_team
                                ? team_complaint(&solution->team)
                                : NULL;
    return complaint ? text_format("In `team`, %s (-a skips this check).", complaint) : NULL;
}

static double index_with(const struct score_sheet *sheet, const struct grading *grading,
                         double (*kops_of)(const struct cell *cell))
{
    struct score_sheet changed = {allocate(sheet->count, sizeof *changed.rows), sheet->count};
    for (size_t i = 0; i < sheet->count; i++) {
        changed.rows[i] = sheet->rows[i]; /* borrows the strings */
        struct cell *cell = &changed.rows[i].cell;
        cell->seconds = cell->ops / (kops_of(cell) * 1000);
    }
    struct score score = score_of(&changed, grading);
    free(changed.rows);
    return score.util_points + score.speed_points;
}

static double lowest_kops(const struct cell *cell)
{
    return cell->rounds > 1 ? cell->kops_low : cell->kops / ONE_ROUND_DOUBT;
}

static double highest_kops(const struct cell *cell)
{
    return cell->rounds > 1 ? cell->kops_high : cell->kops * ONE_ROUND_DOUBT;
}

struct grade grade_of(const struct allocator *allocator, const struct score_sheet *sheet,
                      const struct grading *grading)
{
    struct grade grade = grade_of_refusal(allocator, NULL);
    for (size_t i = 0; i < sheet->count; i++) {
        const struct cell *cell = &sheet->rows[i].cell;
        if (cell->status != STATUS_OK) {
            bool narrow = allocator->solution && allocator->solution->may_need_32_bits;
            grade.reason =
                text_format("%s: %s%s", cell->workload, cell->detail,
                            narrow ? " If this is 32-bit code, it " NEEDS_FOR_32_BITS "." : "");
            return grade;
        }
        if (cell->detail && !grade.note)
            grade.note = text_format("On %s: %s", cell->workload, cell->detail);
    }
    struct score score = score_of(sheet, grading);
    grade.valid = true;
    grade.util = score.util;
    grade.kops = score.speed / 1000;
    grade.index = score.util_points + score.speed_points;
    /* Every trace is taken at the same end of its interval, since a machine's drift is shared. */
    grade.index_low = index_with(sheet, grading, lowest_kops);
    grade.index_high = index_with(sheet, grading, highest_kops);
    for (size_t i = 0; i < sheet->count; i++)
        grade.rounds = fmin(grade.rounds, sheet->rows[i].cell.rounds);
    if (grade.index == 0)
        grade.reason =
            text_copy("It is valid, but below the least that the course gives points for.");
    return grade;
}

bool grade_is_noisy(const struct grade *grade)
{
    return grade->index - grade->index_low >= 1 || grade->index_high - grade->index >= 1;
}

void grade_add_note(struct grade *grade, const char *sentence)
{
    char *note = grade->note ? text_format("%s %s", grade->note, sentence) : text_copy(sentence);
    free(grade->note);
    grade->note = note;
}

void grade_free(struct grade *grade)
{
    char *texts[] = {grade->allocator, grade->path,        grade->build,
                     grade->reason,    grade->same_layout, grade->note};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        free(texts[i]);
    *grade = (struct grade){0};
}

static const struct column columns[] = {
    {COLUMN(struct grade, util), .kind = COLUMN_RATIO},
    {COLUMN(struct grade, kops), .kind = COLUMN_POSITIVE},
    {COLUMN(struct grade, index), .kind = COLUMN_AMOUNT},
    {COLUMN(struct grade, reason), .kind = COLUMN_TEXT},
    {COLUMN(struct grade, index_low), .kind = COLUMN_AMOUNT},
    {COLUMN(struct grade, index_high), .kind = COLUMN_AMOUNT},
    {COLUMN(struct grade, rounds), .kind = COLUMN_WHOLE},
    {COLUMN(struct grade, same_layout), .kind = COLUMN_TEXT},
    {COLUMN(struct grade, note), .kind = COLUMN_TEXT},
    {COLUMN(struct grade, static_bytes), .kind = COLUMN_WHOLE},
    {COLUMN(struct grade, build), .kind = COLUMN_TEXT},
    {COLUMN(struct grade, path), .kind = COLUMN_TEXT},
    {0},
};

bool grades_write(const struct grade *grades, size_t count, const char *path, struct error *error)
{
    struct outfile out;
    if (!outfile_open(&out, path, error))
        return false;
    struct sheet_writer writer = {.stream = out.stream};
    sheet_put_text(&writer, "allocator");
    sheet_put_text(&writer, "valid");
    sheet_put_names(&writer, columns);
    sheet_put_text(&writer, "format");
    sheet_end_row(&writer);
    for (const struct grade *grade = grades; grade < grades + count; grade++) {
        sheet_put_text(&writer, grade->allocator);
        sheet_put_text(&writer, grade->valid ? "yes" : "no");
        sheet_put_record(&writer, columns, grade);
        sheet_put_number(&writer, FORMAT);
        sheet_end_row(&writer);
    }
    return outfile_commit(&out, error);
}
