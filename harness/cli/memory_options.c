#include "cli/memory_options.h"

#include "base/number.h"

enum {
    KEY_IDLE = 900,
    KEY_HUGE_PAGES,
    MOST_IDLE_SECONDS = 3600
};

static const struct argp_option options[] = {
    {"idle", KEY_IDLE, "SECONDS", 0,
     "wait this long after the last operation, and read a system allocator's memory again", 0},
    {"huge-pages", KEY_HUGE_PAGES, NULL, 0,
     "measure memory with transparent huge pages as this machine has them (default: off)", 0},
    {0},
};

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct resident_options *memory = state->input;
    switch (key) {
    case KEY_IDLE:
        if (!parse_real(text, &memory->idle_seconds) || memory->idle_seconds <= 0 ||
            memory->idle_seconds > MOST_IDLE_SECONDS)
            argp_error(state, "--idle needs a number of seconds above 0 and up to %d, not '%s'",
                       MOST_IDLE_SECONDS, text);
        return 0;
    case KEY_HUGE_PAGES:
        memory->huge_pages = true;
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

const struct argp memory_parser = {.options = options, .parser = parse};
