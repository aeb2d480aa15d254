#include "measure/ratio.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"

/* See lasting_error. These make the intervals of benchmarks/timing.sh cover on a shared machine. */
#define MOST_LASTING_ERROR 0.025
#define ERROR_FOR_EACH_SWING 0.4
#define ROUNDS_IN_A_SPELL 10.0
#define WORKLOADS_IN_A_SPELL 6.0

#define MOST_ROUNDS 2500 /* so that a spreadsheet's cell holds their list */

void rounds_add(struct rounds *rounds, double figure)
{
    rounds->logs = grow_by_one(rounds->logs, rounds->count, sizeof *rounds->logs);
    rounds->logs[rounds->count++] = log(figure);
}

size_t rounds_taken(const struct rounds *rounds)
{
    size_t taken = 0;
    for (size_t i = 0; i < rounds->count; i++)
        taken += isnan(rounds->logs[i]) ? 0 : 1;
    return taken;
}

void rounds_free(struct rounds *rounds)
{
    free(rounds->logs);
    *rounds = (struct rounds){0};
}

char *rounds_text(const struct rounds *rounds)
{
    if (rounds_taken(rounds) < 2)
        return NULL;
    struct strings words = {0};
    for (size_t i = 0; i < rounds->count; i++)
        if (isnan(rounds->logs[i]))
            strings_add(&words, "-");
        else
            strings_add_format(&words, "%.6g", exp(rounds->logs[i]));
    char *text = strings_join(&words, " ");
    strings_free(&words);
    return text;
}

struct rounds rounds_parse(const char *text)
{
    struct rounds rounds = {0};
    char *copy = text_copy(text ? text : ""), *rest = text_trim(copy);
    for (const char *word; (word = strsep(&rest, " "));) {
        double figure = NAN;
        if (!text_equal(word, "-") && !(parse_real(word, &figure) && figure > 0)) {
            rounds_free(&rounds);
            break;
        }
        rounds_add(&rounds, figure);
    }
    free(copy);
    return rounds;
}

void rounds_levels(const struct rounds *rounds, size_t allocators, double *figures)
{
    size_t count = allocators ? rounds[0].count : 0;
    double *table = allocate(allocators * count, sizeof *table);
    double *drift = allocate(count, sizeof *drift);
    for (size_t a = 0; count > 0 && a < allocators; a++)
        memcpy(table + a * count, rounds[a].logs, count * sizeof *table);
    split_table(table, allocators, count, trimmed_mean, figures, drift);
    for (size_t a = 0; a < allocators; a++)
        figures[a] = exp(figures[a]);
    free(table);
    free(drift);
}

struct estimate log_ratio_estimate(struct log_ratio ratio)
{
    double half = student_95(ratio.freedom) * sqrt(ratio.variance) + ratio.allowance;
    return (struct estimate){exp(ratio.centre), exp(ratio.centre - half), exp(ratio.centre + half)};
}

double log_ratio_chance(struct log_ratio ratio)
{
    double distance = fabs(ratio.centre) - ratio.allowance;
    if (isnan(ratio.variance) || !(distance > 0))
        return 1;
    return student_tail(distance / sqrt(ratio.variance), ratio.freedom);
}

/* Replaces each value by its pull on the trimmed mean, scaled so that the squares add up to that
 * mean's variance (Yuen's estimate, from the winsorised values). Returns the degrees of freedom. */
static double take_pulls(double *values, size_t count, double *centre)
{
    double *sorted = allocate(count, sizeof *sorted), sum = 0;
    size_t taken = 0;
    for (size_t i = 0; i < count; i++)
        if (!isnan(values[i]))
            sorted[taken++] = values[i];
    *centre = trimmed_mean(sorted, taken);
    size_t trimmed = trimmed_from(taken);
    double kept = (double)(taken - 2 * trimmed);
    for (size_t i = 0; i < count; i++)
        if (!isnan(values[i]))
            sum += values[i] = fmin(fmax(values[i], sorted[trimmed]), sorted[taken - 1 - trimmed]);
    for (size_t i = 0; kept > 1 && i < count; i++)
        values[i] =
            isnan(values[i]) ? 0 : (values[i] - sum / (double)taken) / sqrt(kept * (kept - 1));
    free(sorted);
    return kept - 1;
}

static void add_pulls(struct ratio_mean *mean, const double *pulls, size_t count, double freedom)
{
    double variance = 0;
    for (size_t i = 0; i < count; i++) {
        if (i == mean->rounds)
            mean->by_round = grow_by_one(mean->by_round, mean->rounds++, sizeof *mean->by_round);
        mean->by_round[i] += pulls[i];
        variance += pulls[i] * pulls[i];
    }
    mean->paired_variance += variance;
    mean->variance_doubt += variance * variance / freedom;
}

/* A busy neighbour slows some allocators more than others, and stays for seconds. So a short run's
 * rounds share an error that their spread does not show. It is taken to grow with the swings in the
 * machine's speed, and so is next to nothing on a machine that is steady. */
static double lasting_error(const struct rounds *top, const struct rounds *bottom, size_t count)
{
    double taken = 0, sum = 0, squares = 0;
    for (size_t i = 0; i < count; i++) {
        double speed = (top->logs[i] + bottom->logs[i]) / 2;
        if (isnan(speed))
            continue;
        taken++;
        sum += speed;
        squares += speed * speed;
    }
    double swing = sqrt(fmax(0, squares - sum * sum / taken) / (taken - 1));
    return fmin(MOST_LASTING_ERROR, ERROR_FOR_EACH_SWING * swing) *
           sqrt(fmin(1, ROUNDS_IN_A_SPELL / taken));
}

void ratio_mean_add_rounds(struct ratio_mean *mean, double ratio, const struct rounds *top,
                           const struct rounds *bottom)
{
    size_t count = bottom && bottom->count < top->count ? bottom->count : top->count;
    double *pulls = allocate(count, sizeof *pulls);
    for (size_t i = 0; i < count; i++)
        pulls[i] = top->logs[i] - (bottom ? bottom->logs[i] : 0);
    double centre, freedom = take_pulls(pulls, count, &centre);
    if (freedom >= 1) {
        add_pulls(mean, pulls, count, freedom);
        mean->offset += centre - log(ratio);
        mean->lasting += bottom && bottom != top ? lasting_error(top, bottom, count) : 0;
    } else {
        mean->other_variance = NAN;
    }
    mean->sum += log(ratio);
    mean->count++;
    free(pulls);
}

void ratio_mean_add(struct ratio_mean *mean, struct log_ratio ratio)
{
    mean->sum += ratio.centre;
    mean->allowance += ratio.allowance;
    mean->other_variance += ratio.variance;
    mean->variance_doubt += ratio.variance * ratio.variance / ratio.freedom;
    mean->count++;
}

/* Workloads that are timed together share their rounds, and so may err together. The variance is
 * therefore that of the rounds' totals, if it is larger than independent errors would give. The
 * degrees of freedom are Satterthwaite's, and no more than the rounds allow. */
struct log_ratio ratio_mean_finish(struct ratio_mean *mean)
{
    double count = (double)mean->count, together = 0;
    for (size_t i = 0; i < mean->rounds; i++)
        together += mean->by_round[i] * mean->by_round[i];
    double apart = mean->paired_variance + mean->other_variance;
    double freedom = mean->variance_doubt > 0 ? apart * apart / mean->variance_doubt : 1;
    if (mean->rounds > 0)
        freedom = fmin(freedom, (double)(mean->rounds - 2 * trimmed_from(mean->rounds)) - 1);
    double variance = fmax(together, mean->paired_variance) + mean->other_variance;
    double lasting = mean->lasting * mean->lasting * fmin(1, WORKLOADS_IN_A_SPELL / count);
    /* That part is not estimated from a few rounds, and needs no t to widen it. */
    if (lasting > 0)
        variance += lasting * pow(student_95(INFINITY) / student_95(freedom), 2);
    struct log_ratio ratio = {NAN, NAN, 1, 0};
    if (mean->count > 0)
        ratio = (struct log_ratio){mean->sum / count, variance / (count * count), freedom,
                                   (mean->allowance + fabs(mean->offset)) / count};
    free(mean->by_round);
    *mean = (struct ratio_mean){0};
    return ratio;
}

struct estimate paired_estimate(double ratio, const struct rounds *top, const struct rounds *bottom)
{
    struct ratio_mean mean = {0};
    ratio_mean_add_rounds(&mean, ratio, top, bottom);
    struct estimate estimate = log_ratio_estimate(ratio_mean_finish(&mean));
    estimate.value = ratio;
    return estimate;
}

/* To stop at the first narrow interval would favour those that are narrow by luck, and they miss
 * too often. So a look only plans the rounds that should be enough, as in Stein's two stages, and
 * with some to spare. The look after those then nearly always stops, whatever the luck. */
bool precision_wants_more(struct precision_plan *plan, double margin, double precision)
{
    if ((plan->should_suffice && margin <= precision) || plan->rounds >= MOST_ROUNDS)
        return false;
    double growth = pow(margin * (1 + 1.5 / sqrt(plan->rounds)) / precision, 2);
    plan->should_suffice = growth <= 2;
    plan->rounds = (unsigned)fmin(MOST_ROUNDS, 2 * plan->rounds);
    return true;
}
