/* A real program to measure: from a definition file (docs/programs.md), or a user's command. */
#ifndef HEAPMARK_PROGRAMS_PROGRAM_H
#define HEAPMARK_PROGRAMS_PROGRAM_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"
#include "base/text.h"

/* Among a program's outputs. */
#define PROGRAM_STDOUT "-"

struct program_step {
    struct strings argv;
    char *input, *output; /* files for standard input and output, or NULL */
};

/* Owns its strings, in which {here} and {size} have been filled in. */
struct program {
    char *name, *description;
    char *path;  /* of its definition; NULL for a user's command, which runs in their own folder */
    char *shown; /* the command for results: with its size, but not the definition's folder */
    struct strings needs, packages; /* programs on the PATH, and the package that has each */
    struct strings environment;     /* as struct launch's setenv */
    struct program_step *preparations;
    size_t preparation_count;
    struct program_step command;
    struct strings client;  /* if it has words, the command is a server, and this is timed */
    struct strings ready;   /* if it has words, it exits with 0 once the server is ready */
    struct strings outputs; /* what must come out as on glibc */
};

/* Starts as {0}. */
struct programs {
    struct program *items;
    size_t count;
};

struct program_sizing {
    bool quick;   /* take a definition's second, smaller size */
    double scale; /* multiplies it */
};

/* Adds a program for each argument: a shipped program's name, a definition file, or `all`. */
bool programs_resolve(const struct strings *arguments, struct program_sizing sizing,
                      struct programs *programs, struct error *error);

struct user_command {
    char *const *argv;
    const char *input; /* may be NULL */
    bool same_output;
    const char *client, *ready; /* command lines, or NULL */
};

bool programs_add_command(struct programs *programs, const struct user_command *command,
                          struct error *error);
void programs_free(struct programs *programs);

/* Fails, naming the package, if something that it needs is not installed. */
bool program_is_installed(const struct program *program, struct error *error);

/* Fills in an empty `program`, but for its name. */
bool program_read(struct program *program, const char *path, struct program_sizing sizing,
                  struct error *error);

/* Splits a line as a definition's are, with no shell and no redirection. */
bool program_split_line(const char *line, struct strings *words, struct error *error);

/* Words as one line that a shell, or hyperfine, splits into the same. The caller frees it. */
char *quote_words(const struct strings *words);

#endif
