#include "cli/compiler_options.h"

#include "measure/allocator.h"
#include "solution/options.h"

enum {
    KEY_CC = 950,
    KEY_CFLAGS,
    KEY_SOURCE,
    KEY_ADAPTER
};

static const struct argp_option options[] = {
    {"cc", KEY_CC, "COMPILER", 0, "for .c files (default: $CC, else cc)", 0},
    {"cflags", KEY_CFLAGS, "FLAGS", 0, "add these flags, after $CFLAGS", 0},
    {"source", KEY_SOURCE, "FILE.c", 0, "compile this with each .c file too; it repeats", 0},
    {"adapter", KEY_ADAPTER, "FILE.c", 0,
     "call the allocator through this, for a course with an interface of its own", 0},
    {0},
};

static void add_repeat(struct argp_state *state, const char **items, size_t *count,
                       const char *text)
{
    if (*count == MOST_REPEATS)
        argp_error(state, "--cflags and --source can be given %d times at most", MOST_REPEATS);
    else
        items[(*count)++] = text;
}

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct allocator_options *chosen = state->input;
    switch (key) {
    case KEY_CC:
        chosen->cc = text;
        return 0;
    case KEY_ADAPTER:
        chosen->adapter = text;
        return 0;
    case KEY_CFLAGS:
        add_repeat(state, chosen->cflags, &chosen->cflag_count, text);
        return 0;
    case KEY_SOURCE:
        add_repeat(state, chosen->sources, &chosen->source_count, text);
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

const struct argp compiler_parser = {.options = options, .parser = parse};
const struct argp_child compiler_children[] = {{&compiler_parser, 0, "For a .c file:", 1}, {0}};
