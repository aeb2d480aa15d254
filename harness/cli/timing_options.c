#include "cli/timing_options.h"

#include <math.h>
#include <string.h>

#include "base/utf8.h"

#define DEFAULT_TIME_LIMIT 30.0

enum {
    KEY_ROUNDS = 1024,
    KEY_PRECISION,
    KEY_TIME_LIMIT,
    FEWEST_FOR_PRECISION = 6
};

static const struct argp_option options[] = {
    {"rounds", KEY_ROUNDS, "N", 0, "time exactly N rounds (default: about 9)", 0},
    {"precision", KEY_PRECISION, "PERCENT", 0,
     "add rounds until every ratio's 95% interval is within this, or the time limit is reached", 0},
    {"time-limit", KEY_TIME_LIMIT, "SECONDS", 0,
     "for --precision: start no more rounds of a workload or program after this long (default 30)",
     0},
    {0},
};

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct timing_arguments *timing = state->input;
    switch (key) {
    case KEY_ROUNDS:
        timing->rounds = (unsigned)count_option(state, "--rounds", text, 1, 10000);
        return 0;
    case KEY_PRECISION:
        text[strcspn(text, "%")] = '\0';
        timing->precision = positive_option(state, "--precision", text) / 100;
        return 0;
    case KEY_TIME_LIMIT:
        timing->time_limit = positive_option(state, "--time-limit", text);
        return 0;
    case ARGP_KEY_END:
        if (timing->time_limit > 0 && timing->precision == 0)
            argp_error(state, "--time-limit is for --precision; --timeout limits a single run");
        if (timing->precision > 0 && timing->rounds && timing->rounds < FEWEST_FOR_PRECISION)
            argp_error(state, "--precision starts from %d rounds or more", FEWEST_FOR_PRECISION);
        if (timing->time_limit == 0)
            timing->time_limit = DEFAULT_TIME_LIMIT;
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

const struct argp timing_parser = {.options = options, .parser = parse};

void check_timing_options(struct argp_state *state, const struct timing_arguments *timing,
                          bool untimed)
{
    if (untimed && timing->rounds)
        argp_error(state, "--untimed leaves no rounds for --rounds to count");
    if (untimed && timing->precision > 0)
        argp_error(state, "--untimed leaves no interval for --precision to narrow");
}

void note_margin(struct timing_arguments *timing, double margin, const char *allocator,
                 const char *work)
{
    timing->intervals += isnan(margin) ? 0 : 1;
    timing->too_wide += margin > timing->precision;
    if (!(margin > timing->widest))
        return;
    timing->widest = margin;
    snprintf(timing->widest_cell, sizeof timing->widest_cell, "%.*s on %.*s",
             utf8_fit(allocator, 120), allocator, utf8_fit(work, 120), work);
}

void tell_precision(const struct timing_arguments *timing, const char *what)
{
    if (timing->precision == 0 || timing->intervals == 0)
        return;
    fflush(stdout);
    if (timing->too_wide == 0)
        warn("the precision was reached: every interval is within %g%%", 100 * timing->precision);
    else
        warn("the time was up, at %g s for each %s (--time-limit allows more): %zu of %zu "
             "intervals are wider than %g%%, and the widest is %.1f%%, for %s",
             timing->time_limit, what, timing->too_wide, timing->intervals, 100 * timing->precision,
             100 * timing->widest, timing->widest_cell);
}
