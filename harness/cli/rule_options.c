#include "cli/rule_options.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "cli/allocator_options.h"
#include "compare/conditions.h"

enum {
    KEY_SPACE = 800,
    KEY_MEMORY,
    KEY_WORK,
    KEY_MEAN_WORK,
    KEY_TIME,
    KEY_UNTIMED,
    KEY_NO_INSTRUCTIONS,
    KEY_IGNORE
};

static const struct argp_option options[] = {
    {"space-threshold", KEY_SPACE, "PERCENT", 0, "peak_heap may rise this much (default 0)", 0},
    {"memory-threshold", KEY_MEMORY, "PERCENT", 0,
     "a system allocator's peak_rss, beyond a margin for noise (default 10)", 0},
    {"work-threshold", KEY_WORK, "PERCENT", 0, "instructions, in one cell (default 2)", 0},
    {"mean-work-threshold", KEY_MEAN_WORK, "PERCENT", 0,
     "instructions, in the geometric mean (default 0.5)", 0},
    {"time-threshold", KEY_TIME, "PERCENT", 0, "time (default 5)", 0},
    {"untimed", KEY_UNTIMED, NULL, 0, "leave time out", 0},
    {"no-instructions", KEY_NO_INSTRUCTIONS, NULL, 0, "leave instruction counts out", 0},
    {"ignore", KEY_IGNORE, "LIST", 0,
     "compare in spite of another compiler, flags, build, alignment, libc, machine or trace", 0},
    {0},
};

static double percent_option(struct argp_state *state, const char *name, const char *text)
{
    char *number = must(strndup(text, strlen(text) - text_ends_with(text, "%")));
    double percent = 0;
    if (!parse_real(number, &percent) || percent < 0)
        argp_error(state, "%s takes a percentage of 0 or more, not '%s'", name, text);
    free(number);
    return percent;
}

static unsigned conditions_option(struct argp_state *state, const char *text)
{
    unsigned conditions = 0;
    char *list = text_copy(text);
    for (char *rest = list, *name; (name = strsep(&rest, ","));) {
        if (!condition_named(name))
            argp_error(state,
                       "--ignore takes compiler, flags, build, alignment, libc, machine or trace, "
                       "not '%s'",
                       name);
        conditions |= condition_named(name);
    }
    free(list);
    return conditions;
}

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct rules *rules = state->input;
    switch (key) {
    case ARGP_KEY_INIT:
        *rules = default_rules();
        return 0;
    case KEY_SPACE:
        rules->percent[GATE_SPACE] = percent_option(state, "--space-threshold", text);
        return 0;
    case KEY_MEMORY:
        rules->percent[GATE_MEMORY] = percent_option(state, "--memory-threshold", text);
        return 0;
    case KEY_WORK:
        rules->percent[GATE_WORK] = percent_option(state, "--work-threshold", text);
        return 0;
    case KEY_MEAN_WORK:
        rules->mean_work_percent = percent_option(state, "--mean-work-threshold", text);
        return 0;
    case KEY_TIME:
        rules->percent[GATE_TIME] = percent_option(state, "--time-threshold", text);
        return 0;
    case KEY_UNTIMED:
        rules->skipped[GATE_TIME] = true;
        return 0;
    case KEY_NO_INSTRUCTIONS:
        rules->skipped[GATE_WORK] = true;
        return 0;
    case KEY_IGNORE:
        rules->ignored |= conditions_option(state, text);
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

const struct argp_child *rule_children(void)
{
    static const struct argp parser = {.options = options, .parser = parse};
    static struct argp_child children[3] = {{&parser, 0, "What counts as a change:", 1}};
    children[1] = allocator_children[0];
    children[1].group = 2;
    return children;
}
