#include "cli/cli.h"
#include "cli/compiler_options.h"
#include "lookup/lookup.h"
#include "programs/preload.h"

static const struct argp_option options[] = {
    {"allocator", 'a', "A", 0, "a built-in, a peer, a .c file or a .so", 0},
    {0},
};

struct exec {
    struct strings allocators;
    struct allocator_options compiling;
    char **command;
};

static bool names_one(const struct strings *arguments)
{
    struct strings names = {0};
    allocator_names(arguments, &names);
    bool one = names.count == 1;
    strings_free(&names);
    return one;
}

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct exec *exec = state->input;
    switch (key) {
    case ARGP_KEY_INIT:
        state->child_inputs[0] = &exec->compiling;
        return 0;
    case 'a':
        strings_add(&exec->allocators, text);
        return 0;
    case ARGP_KEY_ARGS:
        exec->command = state->argv + state->next;
        return 0;
    case ARGP_KEY_END:
        if (!names_one(&exec->allocators))
            argp_error(state, "name one allocator with -a");
        if (!exec->command)
            argp_error(state, "name a command to run, after --");
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static const struct argp parser = {
    .options = options,
    .parser = parse,
    .children = compiler_children,
    .args_doc = "-a A -- COMMAND...",
    .doc = "Run a program, and those that it starts, on an allocator. Its input, output and exit "
           "status are its own. A program whose malloc cannot be replaced is not run.\v"
           "Example:\n"
           "  heapmark exec -a tlsf -- git log --stat",
};

static int exec_command(int argc, char **argv)
{
    struct exec exec = {0};
    argp_parse(&parser, argc, argv, ARGP_IN_ORDER, NULL, &exec);

    struct error error;
    struct preloads preloads;
    bool ok = preloads_resolve(&exec.allocators, exec.compiling, &preloads, &error);
    warn_all(&preloads.allocators.notes);
    if (ok)
        preload_exec(&preloads.items[0], exec.command, &error);
    preloads_free(&preloads);
    strings_free(&exec.allocators);
    return report_error(&error);
}

COMMAND("exec", 80, "run a real program on an allocator", exec_command);
