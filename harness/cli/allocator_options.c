#include "cli/allocator_options.h"

#include <stdlib.h>

#include "base/files.h"
#include "measure/launch.h"

enum {
    KEY_TIMEOUT = 900,
    KEY_MAX_HEAP,
    KEY_ALIGN,
    KEY_COURSE,
    KEY_CC,
    KEY_CFLAGS,
    KEY_SOURCE,
    KEY_BUILD
};

static const struct argp_option options[] = {
    {"timeout", KEY_TIMEOUT, "SECONDS", 0, "give up on a replay after this long (default 60)", 0},
    {"max-heap", KEY_MAX_HEAP, "SIZE", 0,
     "let the heap grow this far (default: as config.h says, else 2G)", 0},
    {"align", KEY_ALIGN, "N", 0, "demand this alignment (default: each allocator's own)", 0},
    {"course", KEY_COURSE, "DIR", 0, "hold .c files to the config.h in this folder, not their own",
     0},
    {"cc", KEY_CC, "COMPILER", 0, "compile .c files with this (default: $CC, else cc)", 0},
    {"cflags", KEY_CFLAGS, "FLAGS", 0, "add these flags, after $CFLAGS", 0},
    {"source", KEY_SOURCE, "FILE.c", 0, "compile this with each .c file too; it repeats", 0},
    {"build", KEY_BUILD, "KIND", 0, "build .c files as 64, 64-low, 32, m32 or x32 (default: auto)",
     0},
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
    struct allocator_arguments *arguments = state->input;
    struct allocator_options *chosen = &arguments->options;
    switch (key) {
    case ARGP_KEY_INIT:
        arguments->timeout = DEFAULT_TIMEOUT;
        return 0;
    case KEY_TIMEOUT:
        arguments->timeout = positive_option(state, "--timeout", text);
        return 0;
    case KEY_MAX_HEAP:
        chosen->heap_limit = size_option(state, "--max-heap", text);
        return 0;
    case KEY_ALIGN:
        chosen->alignment = count_option(state, "--align", text, 1, 4096);
        if (chosen->alignment & (chosen->alignment - 1))
            argp_error(state, "--align takes a power of two, not '%s'", text);
        return 0;
    case KEY_COURSE: {
        char *config = text_format("%s/config.h", text);
        if (!is_file(config))
            argp_error(state, "--course takes a folder with a config.h, and there is no %s",
                       config);
        free(config);
        chosen->course = text;
        return 0;
    }
    case KEY_CC:
        chosen->cc = text;
        return 0;
    case KEY_CFLAGS:
        add_repeat(state, chosen->cflags, &chosen->cflag_count, text);
        return 0;
    case KEY_SOURCE:
        add_repeat(state, chosen->sources, &chosen->source_count, text);
        return 0;
    case KEY_BUILD:
        if (!target_parse(text, &chosen->target))
            argp_error(state, "--build takes auto, 64, 64-low, 32, m32 or x32, not '%s'", text);
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static const struct argp parser = {.options = options, .parser = parse};

const struct argp_child allocator_children[] = {{&parser, 0, "How allocators are run:", 1}, {0}};

bool resolve_and_tell(const struct strings *names, const struct allocator_arguments *arguments,
                      struct allocators *allocators, struct error *error)
{
    bool ok = allocators_resolve(names, &arguments->options, allocators, error);
    for (size_t i = 0; i < allocators->notes.count; i++)
        warn("%s", allocators->notes.items[i]);
    return ok;
}
