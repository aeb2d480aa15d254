#include "results/speed.h"

#include "base/text.h"

#define ROUNDS_IF_UNKNOWN 9

static const struct speed untimed = {.own = {NAN, NAN, NAN}, .to_base = {NAN, NAN, NAN}};

/* A list that a spreadsheet has cut short or changed is done without. */
static struct rounds rounds_if_whole(const char *text, double taken)
{
    struct rounds rounds = rounds_parse(text);
    if ((double)rounds_taken(&rounds) != taken)
        rounds_free(&rounds);
    return rounds;
}

struct speed speed_of_cell(const struct cell *cell)
{
    if (!cell || cell->status != STATUS_OK)
        return untimed;
    return (struct speed){{cell->kops, cell->kops_low, cell->kops_high},
                          {cell->speed_ratio, cell->speed_ratio_low, cell->speed_ratio_high},
                          cell->ratio_base,
                          cell->timing_id,
                          cell->rounds,
                          rounds_if_whole(cell->round_kops, cell->rounds)};
}

static struct estimate inverse(double value, double low, double high)
{
    return (struct estimate){1 / value, 1 / high, 1 / low};
}

struct speed speed_of_program(const struct program_cell *cell)
{
    if (!cell || cell->status != STATUS_OK)
        return untimed;
    struct speed speed = {inverse(cell->seconds, cell->seconds_low, cell->seconds_high),
                          inverse(cell->time_ratio, cell->time_ratio_low, cell->time_ratio_high),
                          "glibc",
                          cell->timing_id,
                          cell->rounds,
                          rounds_if_whole(cell->round_seconds, cell->rounds)};
    for (size_t i = 0; i < speed.rounds.count; i++)
        speed.rounds.logs[i] = -speed.rounds.logs[i];
    if (text_equal(cell->allocator, "glibc"))
        speed.to_base.low = speed.to_base.high = speed.to_base.value;
    if (!measured(speed.own.value)) {
        speed.own = speed.to_base;
        rounds_free(&speed.rounds); /* they are in another unit */
    }
    return speed;
}

void speed_free(struct speed *speed)
{
    rounds_free(&speed->rounds);
}

/* Works back from a stored interval to the variance that gave it. */
static struct log_ratio unfold(struct estimate estimate, double taken)
{
    size_t rounds = taken >= 2 && taken < 1e9 ? (size_t)taken : ROUNDS_IF_UNKNOWN;
    double freedom = (double)(rounds - 2 * trimmed_from(rounds) - 1);
    double error = log(estimate.high / estimate.low) / 2 / student_95(freedom);
    return (struct log_ratio){log(estimate.value), isfinite(error) ? error * error : NAN, freedom,
                              0};
}

static struct log_ratio quotient(struct log_ratio a, struct log_ratio b, double drift)
{
    return (struct log_ratio){a.centre - b.centre, a.variance + b.variance,
                              fmin(a.freedom, b.freedom), log(drift)};
}

static bool is_base(const struct speed *speed)
{
    return speed->to_base.low == 1 && speed->to_base.high == 1;
}

void add_speed_ratio(struct ratio_mean *mean, const struct speed *a, const struct speed *b)
{
    bool together = a->timing_id && text_equal(a->timing_id, b->timing_id);
    bool apart = a->timing_id && b->timing_id && !together && !is_base(a) && !is_base(b);
    if (together && a->rounds.count > 0 && a->rounds.count == b->rounds.count)
        ratio_mean_add_rounds(mean, a->own.value / b->own.value, &a->rounds, &b->rounds);
    else if (a->base && text_equal(a->base, b->base) &&
             isfinite(log(a->to_base.value / b->to_base.value)))
        ratio_mean_add(mean, quotient(unfold(a->to_base, a->taken), unfold(b->to_base, b->taken),
                                      apart ? BASE_DRIFT : 1));
    else
        ratio_mean_add(
            mean, quotient(unfold(a->own, a->taken), unfold(b->own, b->taken), UNPAIRED_DRIFT));
}

void add_speed(struct ratio_mean *mean, const struct speed *speed)
{
    if (speed->rounds.count > 0)
        ratio_mean_add_rounds(mean, speed->own.value, &speed->rounds, NULL);
    else
        ratio_mean_add(mean, unfold(speed->own, speed->taken));
}
