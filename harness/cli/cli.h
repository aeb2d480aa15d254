/* What the commands share. Each command is one file that ends in a COMMAND(...). */
#ifndef HEAPMARK_CLI_CLI_H
#define HEAPMARK_CLI_CLI_H

#include <argp.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "base/error.h"
#include "base/text.h"

enum exit_status {
    EXIT_WELL = 0,
    EXIT_ALLOCATOR_FAILED = 1, /* or regressed */
    EXIT_BAD_INPUT = 2         /* wrong usage, bad input or a missing tool */
};

struct command {
    const char *name;
    int place; /* in --help: lower comes first */
    const char *summary;
    int (*run)(int argc, char **argv); /* argv[0] is "heapmark NAME"; returns the exit status */
};

/* The linker gathers these into one array, so a new command changes no other file. */
#define COMMAND(...)                                                                               \
    static const struct command this_command = {__VA_ARGS__};                                      \
    static const struct command *const command_entry                                               \
        __attribute__((used, section("heapmark_commands"))) = &this_command

/* Prints the error and returns EXIT_BAD_INPUT. */
int report_error(const struct error *error);

/* A line on standard error. */
void warn(const char *format, ...) PRINTF_LIKE(1, 2);
void warn_all(const struct strings *warnings);

/* A signal that we were started to ignore stays ignored, for us and for our children. */
void on_signal(int number, void (*handler)(int));
void on_stop_signals(void (*handler)(int));

/* A line to print if a signal ends the program, or NULL for none. It must outlive the program. */
extern const char *volatile parting_words;

/* True on a terminal, unless NO_COLOR is set. */
bool wants_colour(FILE *stream);

/* Values of options. A bad one ends the program with a message that names the option. */
uint64_t count_option(struct argp_state *state, const char *name, const char *text, uint64_t least,
                      uint64_t most);
uint64_t size_option(struct argp_state *state, const char *name, const char *text);
double positive_option(struct argp_state *state, const char *name, const char *text);

#endif
