#include <stdlib.h>

#include "base/number.h"
#include "cli/cli.h"
#include "record/record.h"

enum {
    OPTION_NOTE = 256
};

static error_t parse_option(int key, char *value, struct argp_state *state)
{
    struct record_plan *plan = state->input;
    switch (key) {
    case 'o':
        plan->path = value;
        return 0;
    case OPTION_NOTE:
        if (!is_note(value))
            argp_error(state, "--note takes one line of the form key=text, not '%s'", value);
        strings_add(&plan->notes, value);
        return 0;
    case ARGP_KEY_ARGS:
        plan->argv = state->argv + state->next;
        return 0;
    case ARGP_KEY_END:
        if (!plan->path)
            argp_error(state, "name the trace to write with -o FILE");
        if (!plan->argv)
            argp_error(state, "name the command to record, after --");
        return 0;
    default:
        return ARGP_ERR_UNKNOWN;
    }
}

static void summarise(const struct recorded_image *image)
{
    struct strings parts = {0};
    strings_add_format(&parts, "%s operation%s of %s", count_text(image->tally.operations).text,
                       plural(image->tally.operations), image->program);
    if (image->tally.threads > 1)
        strings_add_format(&parts, "%s threads", count_text(image->tally.threads).text);
    if (image->cut_short)
        strings_add(&parts, "cut short, as it outlived the command");
    tally_remarks(&image->tally, &parts);
    char *line = strings_join(&parts, "; ");
    warn("%s: %s", image->path, line);
    free(line);
    strings_free(&parts);
}

static int record(int argc, char **argv)
{
    static const struct argp_option options[] = {
        {"output", 'o', "FILE", 0, "the trace to write; a name that ends in .zst is compressed", 0},
        {"note", OPTION_NOTE, "KEY=TEXT", 0, "put a note at the top of the trace; may repeat", 0},
        {0}};
    static const struct argp parser = {
        .options = options,
        .parser = parse_option,
        .args_doc = "-o FILE -- COMMAND...",
        .doc = "Run a program and write its calls to malloc and its family as a trace.\v"
               "Each process gets a trace: FILE is the one with the most operations, and the "
               "others go beside it. The exit status is the command's, or 2 if it succeeded and "
               "the recording did not.\n\n"
               "Example:\n  heapmark record -o compile.rep.zst -- gcc -O2 -c main.c"};
    struct record_plan plan = {0};
    argp_parse(&parser, argc, argv, ARGP_IN_ORDER, NULL, &plan);

    struct recording recording;
    struct error error;
    bool ok = record_command(&plan, &recording, &error);
    for (size_t i = 0; i < recording.image_count; i++)
        summarise(&recording.images[i]);
    warn_all(&recording.warnings);
    int status = ok ? EXIT_WELL : report_error(&error);
    if (recording.exit_code != 0)
        status = recording.exit_code;
    recording_free(&recording);
    strings_free(&plan.notes);
    return status;
}

COMMAND("record", 70, "write a real program's allocator calls as a trace", record);
