#include "cli/chart_options.h"

#include <stdlib.h>

#include "base/utf8.h"

enum {
    KEY_FORMAT = 512,
    KEY_DETAILS_FOR
};

static const struct argp_option options[] = {
    {"output", 'o', "DIR", 0, "the folder to write into; it is made if need be", 0},
    {"format", KEY_FORMAT, "FORMAT", 0, "of the charts: png (the default), svg or pdf", 0},
    {"details-for", KEY_DETAILS_FOR, "W", 0,
     "picture the heap on this workload, or on all; it repeats (default: a telling few)", 0},
    {0},
};

enum chart_format format_option(struct argp_state *state, const char *text)
{
    enum chart_format format = FORMAT_PNG;
    if (!chart_format_parse(text, &format))
        argp_error(state, "--format takes png, svg or pdf, not '%s'", text);
    return format;
}

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct report_request *request = state->input;
    switch (key) {
    case 'o':
        request->folder = text;
        return 0;
    case KEY_FORMAT:
        request->format = format_option(state, text);
        return 0;
    case KEY_DETAILS_FOR:
        strings_add(&request->details_for, text);
        return 0;
    case ARGP_KEY_ARG:
        strings_add(&request->paths, text);
        return 0;
    case ARGP_KEY_END:
        if (request->paths.count == 0)
            argp_error(state, "name a results file, such as `heapmark run -o FILE.csv` writes");
        if (text_equal(request->folder, ""))
            argp_error(state, "name a folder to write into, with -o DIR");
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static const struct argp shared_parser = {.options = options, .parser = parse};
const struct argp_child chart_children[] = {{.argp = &shared_parser}, {0}};

int run_chart_command(const struct argp *parser, chart_job *job, int argc, char **argv)
{
    struct report_request request = {0};
    struct report_outcome outcome = {0};
    struct error error;
    argp_parse(parser, argc, argv, 0, NULL, &request);
    bool ok = job(&request, &outcome, &error);
    for (size_t i = 0; ok && i < outcome.notes.count; i++)
        put_printable(stderr, "heapmark: note: ", outcome.notes.items[i], "\n");
    if (ok && request.overview)
        puts("\nThe report, with the full tables and the charts:");
    for (size_t i = 0; ok && i < outcome.files.count; i++)
        puts(outcome.files.items[i]);
    strings_free(&outcome.notes);
    strings_free(&outcome.files);
    strings_free(&request.paths);
    strings_free(&request.details_for);
    return ok ? EXIT_WELL : report_error(&error);
}
