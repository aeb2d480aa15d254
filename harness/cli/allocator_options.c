#include "cli/allocator_options.h"

#include "base/sandbox.h"
#include "cli/compiler_options.h"
#include "lookup/lookup.h"
#include "measure/launch.h"
#include "solution/course_files.h"

enum {
    KEY_TIMEOUT = 900,
    KEY_MAX_HEAP,
    KEY_ALIGN,
    KEY_COURSE,
    KEY_SANDBOX,
    KEY_BUILD
};

static const struct argp_option options[] = {
    {"timeout", KEY_TIMEOUT, "SECONDS", 0, "give up on a replay after this long (default 60)", 0},
    {"max-heap", KEY_MAX_HEAP, "SIZE", 0,
     "let the heap grow this far (default: as config.h says, else 2G)", 0},
    {"align", KEY_ALIGN, "N", 0, "demand this alignment (default: each allocator's own)", 0},
    {"course", KEY_COURSE, "DIR", 0, "build and judge .c files as if they lay in this handout", 0},
    {"build", KEY_BUILD, "KIND", 0, "build .c files as 64, 64-low, 32, m32 or x32 (default: auto)",
     0},
    {"sandbox", KEY_SANDBOX, NULL, 0,
     "keep allocators and their builds from writing your files or opening sockets", 0},
    {0},
};

void turn_on_sandbox(void)
{
    if (sandbox_is_on())
        return;
    sandbox_turn_on();
    if (sandbox_gap())
        warn("%s", sandbox_gap());
}

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct allocator_arguments *arguments = state->input;
    struct allocator_options *chosen = &arguments->options;
    switch (key) {
    case ARGP_KEY_INIT:
        arguments->timeout = DEFAULT_TIMEOUT;
        state->child_inputs[0] = chosen;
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
    case KEY_COURSE:
        if (!is_course_folder(text))
            argp_error(state,
                       "--course takes a handout's folder, and %s has no config.h, "
                       "memlib.h, mdriver.c or Makefile",
                       text);
        chosen->course = text;
        return 0;
    case KEY_SANDBOX:
        turn_on_sandbox();
        return 0;
    case KEY_BUILD:
        if (!target_parse(text, &chosen->target))
            argp_error(state, "--build takes auto, 64, 64-low, 32, m32 or x32, not '%s'", text);
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static const struct argp_child children[] = {{.argp = &compiler_parser}, {0}};
static const struct argp parser = {.options = options, .parser = parse, .children = children};

const struct argp_child allocator_children[] = {{&parser, 0, "How allocators are run:", 1}, {0}};

bool resolve_and_tell(const struct strings *names, const struct allocator_arguments *arguments,
                      struct allocators *allocators, struct error *error)
{
    bool ok = allocators_resolve(names, &arguments->options, allocators, error);
    for (size_t i = 0; i < allocators->notes.count; i++)
        warn("%s", allocators->notes.items[i]);
    return ok;
}
