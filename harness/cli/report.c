#include "cli/chart_options.h"

enum {
    KEY_TEMPLATE = 256,
    KEY_TITLE,
    KEY_SUMMARY
};

static const struct argp_option options[] = {
    {"template", KEY_TEMPLATE, "FILE.md", 0,
     "your own text, in place of share/heapmark/reports/template.md", 0},
    {"title", KEY_TITLE, "TEXT", 0, "the report's title", 0},
    {"summary", KEY_SUMMARY, NULL, 0, "also print the table of means and the findings", 0},
    {0},
};

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct report_request *request = state->input;
    switch (key) {
    case ARGP_KEY_INIT:
        state->child_inputs[0] = request;
        return 0;
    case KEY_TEMPLATE:
        request->template_path = text;
        return 0;
    case KEY_TITLE:
        request->title = text;
        return 0;
    case KEY_SUMMARY:
        request->overview = stdout;
        request->colour = wants_colour(stdout);
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static const struct argp parser = {
    .options = options,
    .parser = parse,
    .args_doc = "FILE.csv... -o DIR",
    .doc = "Write a report from the files of `heapmark run` and `heapmark programs`: report.md, a "
           "report.html that needs no other file, charts/, and tables/ in LaTeX. Several files are "
           "merged.\v"
           "Examples:\n"
           "  heapmark report results.csv programs.csv -o report\n"
           "  heapmark report results.csv -o paper --format pdf --template mine.md",
    .children = chart_children,
};

static int report_command(int argc, char **argv)
{
    return run_chart_command(&parser, report_write, argc, argv);
}

COMMAND("report", 105, "write a report, with findings, tables and charts", report_command);
