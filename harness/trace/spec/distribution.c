/* libm's pow and log differ in their last bit between systems. So this file uses only what IEEE 754
 * defines exactly: * and /, sqrt, and fma wherever a compiler might otherwise fuse. */
#include "trace/spec/distribution.h"

#include <math.h>

#include "trace/trace.h"

enum {
    FRACTION_BITS = 30
};

/* Above 0 and below 1. */
static double random_unit(struct random *random)
{
    return (double)(random_next(random) >> 11 | 1) * 0x1p-53;
}

/* One binary digit of the exponent at a time. */
static double power(double base, double exponent)
{
    uint64_t digits = (uint64_t)ldexp(fabs(exponent), FRACTION_BITS);
    double result = 1, square = base, root = base;
    for (uint64_t whole = digits >> FRACTION_BITS; whole; whole >>= 1) {
        if (whole & 1)
            result *= square;
        square *= square;
    }
    for (uint64_t fraction = digits << (64 - FRACTION_BITS); fraction; fraction <<= 1) {
        root = sqrt(root);
        if (fraction >> 63)
            result *= root;
    }
    return exponent < 0 ? 1 / result : result;
}

/* Squaring a number doubles its logarithm, which brings one more digit into view. */
static double logarithm(double x)
{
    int whole;
    double mantissa = 2 * frexp(x, &whole);
    int64_t digits = whole - 1;
    for (int bit = 0; bit < FRACTION_BITS; bit++) {
        mantissa *= mantissa;
        digits = 2 * digits + (mantissa >= 2);
        if (mantissa >= 2)
            mantissa /= 2;
    }
    return ldexp((double)digits, -FRACTION_BITS) * M_LN2;
}

uint64_t scaled(uint64_t value, double factor)
{
    double result = ceil((double)value * factor);
    return result <= (double)TRACE_MAX_REQUEST ? (uint64_t)result : TRACE_MAX_REQUEST + 1;
}

/* The inverse of the cumulative distribution, over [low, high + 1). */
static uint64_t draw_power(const struct distribution *from, double unit)
{
    double span = (double)(from->high + 1) / (double)from->low, rise = 1 - from->exponent;
    double factor = fabs(rise) < 0.001 ? power(span, unit)
                                       : power(fma(unit, power(span, rise) - 1, 1), 1 / rise);
    double value = (double)from->low * factor;
    return value < (double)from->high ? (uint64_t)fmax(value, (double)from->low) : from->high;
}

static uint64_t draw_choice(const struct distribution *from, struct random *random)
{
    uint64_t ticket = random_below(random, from->choices[from->choice_count - 1].weight_so_far);
    const struct choice *choice = from->choices;
    while (choice->weight_so_far <= ticket)
        choice++;
    return choice->value;
}

static uint64_t draw(const struct distribution *from, struct random *random,
                     struct progress progress)
{
    switch (from->shape) {
    case SHAPE_UNIFORM:
        return from->low + random_below(random, from->high - from->low + 1);
    case SHAPE_POWER:
        return draw_power(from, random_unit(random));
    case SHAPE_EXPONENTIAL:
        return scaled(from->low, -logarithm(random_unit(random)));
    case SHAPE_CHOICE:
        return draw_choice(from, random);
    case SHAPE_REST:
        return 1 + random_below(random, progress.total - progress.done);
    default:
        return from->low;
    }
}

uint64_t distribution_draw(const struct distribution *distribution, struct random *random,
                           struct progress progress)
{
    uint64_t value = draw(distribution, random, progress);
    if (distribution->drift == 0 || progress.total < 2)
        return value;
    double way = (double)progress.done / (double)(progress.total - 1);
    return scaled(value, fma(way, distribution->drift - 1, 1));
}
