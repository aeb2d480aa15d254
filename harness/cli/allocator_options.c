#include "cli/allocator_options.h"

#include "measure/launch.h"

enum {
    KEY_TIMEOUT = 900,
    KEY_MAX_HEAP,
    KEY_ALIGN
};

static const struct argp_option options[] = {
    {"timeout", KEY_TIMEOUT, "SECONDS", 0, "give up on a replay after this long (default 60)", 0},
    {"max-heap", KEY_MAX_HEAP, "SIZE", 0, "let the heap grow this far (default 2G)", 0},
    {"align", KEY_ALIGN, "N", 0, "demand this alignment (default: each allocator's own)", 0},
    {0},
};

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
