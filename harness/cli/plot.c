#include "cli/chart_options.h"

/* With no parser of its own, argp hands the input on to the first child. */
static const struct argp parser = {
    .args_doc = "FILE.csv... -o DIR",
    .doc = "Draw charts from the files of `heapmark run` and `heapmark programs`. Several files "
           "are merged. Beside each picture lie its data and the gnuplot script that draws it.\v"
           "Examples:\n"
           "  heapmark plot results.csv -o charts\n"
           "  heapmark plot before.csv after.csv -o figures --format pdf",
    .children = chart_children,
};

static int plot_command(int argc, char **argv)
{
    return run_chart_command(&parser, plots_write, argc, argv);
}

COMMAND("plot", 100, "draw charts from results", plot_command);
