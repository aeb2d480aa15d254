#include "score/formula.h"

#include <stdlib.h>

#define CLASSIC_UTIL_WEIGHT 0.6
#define CLASSIC_THROUGHPUT 600e3

static double or_else(double value, double otherwise)
{
    return measured(value) ? value : otherwise;
}

static bool check_scale(const struct course *course, struct scale scale, const char *name,
                        struct error *error)
{
    if (scale.least >= scale.most || (scale.least > 0 && !measured(scale.most)))
        return fail(error, "%s: MAX_%s must be set, and be more than MIN_%s", course->config, name,
                    name);
    return true;
}

bool grading_of(const struct course *course, double reference_kops, struct grading *grading,
                struct error *error)
{
    struct scale space = {or_else(course->min_space, 0), course->max_space};
    struct scale speed = {or_else(course->min_speed, 0), course->max_speed};
    struct scale ratio = {or_else(course->min_speed_ratio, 0), course->max_speed_ratio};
    if (!check_scale(course, space, "SPACE", error) ||
        !check_scale(course, speed, "SPEED", error) ||
        !check_scale(course, ratio, "SPEED_RATIO", error))
        return false;
    double reference = reference_kops * 1000;
    if (measured(ratio.most))
        speed = (struct scale){ratio.least * reference, ratio.most * reference};
    else if (!measured(speed.most))
        speed = (struct scale){
            0, or_else(reference, or_else(course->libc_throughput, CLASSIC_THROUGHPUT))};
    else if (measured(reference))
        return fail(error, "%s sets MAX_SPEED, so a reference speed has no use", course->config);
    *grading = (struct grading){
        .util_weight = or_else(course->util_weight, CLASSIC_UTIL_WEIGHT),
        .allowance = or_else(course->allowance, 0),
        .util = {space.least, or_else(space.most, 1)},
        .speed = speed,
        .by_weights = measured(space.most) || course->driver.weighs_traces,
        .harmonic = course->driver.harmonic_speed,
        .unknown = course->formula_unknown,
    };
    if (grading->unknown)
        grading->util_weight = grading->speed.most = NAN;
    return true;
}

void score_sheet_add(struct score_sheet *sheet, const struct cell *cell, enum trace_weight weight)
{
    sheet->rows = grow_by_one(sheet->rows, sheet->count, sizeof *sheet->rows);
    sheet->rows[sheet->count++] = (struct score_row){cell_copy(cell), weight};
}

void score_sheet_free(struct score_sheet *sheet)
{
    for (size_t i = 0; i < sheet->count; i++)
        cell_free(&sheet->rows[i].cell);
    free(sheet->rows);
    *sheet = (struct score_sheet){0};
}

double score_util(const struct cell *cell, const struct grading *grading)
{
    if (!measured(cell->util) || !(cell->peak_payload < grading->allowance))
        return cell->util;
    return grading->allowance / fmax(cell->peak_heap, grading->allowance);
}

static bool weighs(const struct score_row *row, enum trace_weight part)
{
    return row->weight == WEIGHT_BOTH || row->weight == part;
}

bool score_counts(const struct score_sheet *sheet, const struct grading *grading, size_t row,
                  enum trace_weight part)
{
    if (!grading->by_weights || weighs(&sheet->rows[row], part))
        return true;
    for (size_t i = 0; i < sheet->count; i++)
        if (weighs(&sheet->rows[i], part))
            return false;
    return true;
}

static double scaled(double value, struct scale scale)
{
    double share = (value - scale.least) / (scale.most - scale.least);
    return share < 0 ? 0 : share > 1 ? 1 : share; /* fmin and fmax would lose a NAN */
}

struct score score_of(const struct score_sheet *sheet, const struct grading *grading)
{
    struct score score = {0};
    double util_rows = 0, speed_rows = 0, seconds_an_op = 0;
    for (size_t i = 0; i < sheet->count; i++) {
        const struct cell *cell = &sheet->rows[i].cell;
        *(cell->status == STATUS_OK ? &score.correct : &score.errors) += 1;
        if (score_counts(sheet, grading, i, WEIGHT_UTIL)) {
            /* A trace that allocates nothing has none. */
            score.util += or_else(score_util(cell, grading), 0);
            util_rows++;
        }
        if (score_counts(sheet, grading, i, WEIGHT_SPEED)) {
            score.ops += cell->ops;
            score.seconds += cell->seconds;
            seconds_an_op += cell->seconds / cell->ops;
            speed_rows++;
        }
    }
    score.util /= util_rows;
    score.speed = grading->harmonic ? speed_rows / seconds_an_op : score.ops / score.seconds;
    score.util_points = 100 * grading->util_weight * scaled(score.util, grading->util);
    score.speed_points = 100 * (1 - grading->util_weight) * scaled(score.speed, grading->speed);
    return score;
}
