/* What plot and report share: their files, -o, --format and --details-for. */
#ifndef HEAPMARK_CLI_CHART_OPTIONS_H
#define HEAPMARK_CLI_CHART_OPTIONS_H

#include "cli/cli.h"
#include "output/report/report.h"

/* Its input is a struct report_request. */
extern const struct argp_child chart_children[];

/* The value of --format. A bad one ends the program. */
enum chart_format format_option(struct argp_state *state, const char *text);

typedef bool chart_job(const struct report_request *request, struct report_outcome *outcome,
                       struct error *error);

/* Parses the arguments, does the job, and names the files that it wrote. */
int run_chart_command(const struct argp *parser, chart_job *job, int argc, char **argv);

#endif
