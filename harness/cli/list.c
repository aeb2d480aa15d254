#include <stdlib.h>

#include "cli/cli.h"
#include "lookup/builtin.h"
#include "lookup/peer_settings.h"
#include "lookup/peers.h"
#include "trace/catalogue.h"

static const struct argp_option options[] = {
    {"names", 'n', NULL, 0, "print names alone, for scripts", 0},
    {0},
};

struct listing {
    const char *only; /* one section, or NULL for all */
    bool names_alone;
    const char *section; /* that the last line was in */
};

static error_t parse(int key, char *text, struct argp_state *state)
{
    struct listing *listing = state->input;
    if (key == 'n') {
        listing->names_alone = true;
    } else if (key == ARGP_KEY_ARG && !listing->only) {
        listing->only = text;
        if (!text_equal(text, "allocators") && !text_equal(text, "workloads") &&
            !text_equal(text, "suites"))
            argp_error(state, "there are allocators, workloads and suites, but no '%s'", text);
    } else {
        return ARGP_ERR_UNKNOWN;
    }
    return 0;
}

static const struct argp parser = {
    .options = options,
    .parser = parse,
    .args_doc = "[allocators|workloads|suites]",
    .doc = "List the allocators, workloads and suites that can be named, a line each.\v"
           "Example:\n  heapmark list --names workloads",
};

static void print_line(struct listing *listing, const char *section, const char *name,
                       const char *description)
{
    if (listing->only && !text_equal(listing->only, section))
        return;
    if (listing->names_alone) {
        puts(name);
        return;
    }
    if (!text_equal(listing->section, section))
        printf("%s%s:\n", listing->section ? "\n" : "", section);
    listing->section = section;
    printf("  %-18s %s\n", name, description);
}

static void print_allocators(struct listing *listing)
{
    struct strings names = {0};
    builtin_names(&names);
    for (size_t i = 0; i < names.count; i++) {
        char *description = builtin_description(names.items[i]);
        print_line(listing, "allocators", names.items[i], description);
        free(description);
    }
    strings_free(&names);
    for (size_t i = 0; i < peer_count; i++) {
        char *path = peer_library(&peers[i]);
        char *description = path || !peers[i].library[0]
                                ? text_format("peer: %s", peers[i].description)
                                : text_format("peer: needs the package %s", peers[i].package);
        print_line(listing, "allocators", peers[i].name, description);
        free(description);
        free(path);
    }
    if (!listing->names_alone)
        tuned_peers(&names);
    for (size_t i = 0; i < names.count; i++)
        print_line(listing, "allocators", i == 0 ? "tuned" : "", names.items[i]);
    strings_free(&names);
}

static void print_and_free(struct listing *listing, const char *section, struct catalogue *entries)
{
    for (size_t i = 0; i < entries->names.count; i++)
        print_line(listing, section, entries->names.items[i], entries->descriptions.items[i]);
    strings_free(&entries->names);
    strings_free(&entries->descriptions);
}

static int list(int argc, char **argv)
{
    struct listing listing = {0};
    argp_parse(&parser, argc, argv, 0, NULL, &listing);
    struct catalogue workloads = {0}, suites = {0};
    struct error error;
    if (!workload_catalogue(&workloads, &suites, &error))
        return report_error(&error);
    print_allocators(&listing);
    print_and_free(&listing, "workloads", &workloads);
    print_and_free(&listing, "suites", &suites);
    return EXIT_WELL;
}

COMMAND("list", 10, "name the allocators, workloads and suites", list);
