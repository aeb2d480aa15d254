#include <stdlib.h>

#include "base/number.h"
#include "cli/cli.h"
#include "record/convert.h"

enum {
    KEY_CLASSIC = 256,
    KEY_PID
};

static const struct argp_option options[] = {
    {"classic", KEY_CLASSIC, NULL, 0, "write only what the lab's driver reads: a, r and f", 0},
    {"pid", KEY_PID, "N", 0,
     "take this process from a valgrind or logalloc log (default: the first)", 0},
    {0},
};

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct conversion *conversion = state->input;
    if (key == KEY_CLASSIC)
        conversion->style = TRACE_CLASSIC;
    else if (key == KEY_PID)
        conversion->pid = count_option(state, "--pid", text, 1, INT32_MAX);
    else if (key == ARGP_KEY_ARG && !conversion->to)
        *(conversion->from ? &conversion->to : &conversion->from) = text;
    else if (key == ARGP_KEY_END && !conversion->to)
        argp_error(state, "name the file to read and the trace to write");
    else
        return ARGP_ERR_UNKNOWN;
    return 0;
}

static const struct argp parser = {
    .options = options,
    .parser = parse,
    .args_doc = "IN OUT",
    .doc = "Write another tool's log, or any workload, as a trace.\v"
           "IN may come from glibc's mtrace, valgrind --trace-malloc=yes, heaptrack, Android's "
           "memory_replay or Firefox's logalloc. "
           "Its kind is found from its content, and it may be compressed with gzip or zstd. OUT is "
           "compressed if its name ends in .zst. "
           "Either may be - for a pipe.\n\n"
           "Examples:\n"
           "  heapmark convert valgrind.log server.rep.zst\n"
           "  heapmark convert --classic sqlite traces/sqlite.rep",
};

static int convert_command(int argc, char **argv)
{
    struct conversion conversion = {0};
    argp_parse(&parser, argc, argv, 0, NULL, &conversion);
    struct converted converted;
    struct error error;
    bool ok = convert(&conversion, &converted, &error);
    if (ok) {
        warn_all(&converted.warnings);
        char *remarks = strings_join(&converted.remarks, "; ");
        warn("%s: %s operation%s%s%s",
             text_equal(conversion.to, "-") ? "standard output" : conversion.to,
             count_text(converted.operations).text, plural(converted.operations),
             *remarks ? "; " : "", remarks);
        free(remarks);
        if (converted.loses)
            warn("%s", converted.loses);
    }
    converted_free(&converted);
    return ok ? EXIT_WELL : report_error(&error);
}

COMMAND("convert", 75, "turn another tool's log, or any workload, into a trace", convert_command);
