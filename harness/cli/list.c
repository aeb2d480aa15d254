#include <stdlib.h>

#include "cli/cli.h"

static int list(int argc, char **argv)
{
    static const struct argp parser = {.doc = "List the allocators, workloads and suites."};
    argp_parse(&parser, argc, argv, 0, NULL, NULL);
    return EXIT_WELL;
}

COMMAND("list", 10, "name the allocators, workloads and suites", list);
