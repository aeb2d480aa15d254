/* Finds the command that was named and runs it. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/process.h"
#include "base/version.h"
#include "cli/cli.h"

extern const struct command *const __start_heapmark_commands[];
extern const struct command *const __stop_heapmark_commands[];

static size_t command_count(void)
{
    return (size_t)(__stop_heapmark_commands - __start_heapmark_commands);
}

static int by_place(const void *a, const void *b)
{
    return ((const struct command *)a)->place - ((const struct command *)b)->place;
}

static void print_usage(FILE *out)
{
    struct command *sorted = allocate(command_count(), sizeof *sorted);
    for (size_t i = 0; i < command_count(); i++)
        sorted[i] = *__start_heapmark_commands[i];
    qsort(sorted, command_count(), sizeof *sorted, by_place);
    fputs("Usage: heapmark COMMAND [OPTION...]\n"
          "Measure memory allocators: are they correct, how tight, and how fast.\n\n",
          out);
    for (size_t i = 0; i < command_count(); i++)
        fprintf(out, "  %-9s %s\n", sorted[i].name, sorted[i].summary);
    fputs("\nExample:\n  heapmark run -a first-fit -a seglist -w lab -o results.csv\n\n"
          "'heapmark COMMAND --help' explains a command, and --version gives the version.\n"
          "Exit status: 0 all well; 1 an allocator failed or regressed; 2 wrong usage, bad\n"
          "input or a missing tool.\n",
          out);
    free(sorted);
}

static void out_of_memory(void)
{
    warn("out of memory");
    process_kill_groups();
    _exit(EXIT_BAD_INPUT);
}

const char *volatile parting_words;

static void stop_children_and_die(int number)
{
    process_kill_groups();
    const char *words = parting_words;
    if (words && write(STDERR_FILENO, words, strlen(words)) < 0)
        parting_words = NULL;
    signal(number, SIG_DFL);
    raise(number);
}

static void carry_on(int number)
{
    (void)number;
}

static int dispatch(int argc, char **argv)
{
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_BAD_INPUT;
    }
    const char *name = argv[1];
    if (text_equal(name, "--version")) {
        printf("heapmark %s\n", heapmark_version);
        return EXIT_WELL;
    }
    if (text_equal(name, "help") && argc > 2) {
        name = argv[2];
        argv[2] = "--help";
    } else if (text_equal(name, "--help") || text_equal(name, "-h") || text_equal(name, "help")) {
        print_usage(stdout);
        return EXIT_WELL;
    }
    for (size_t i = 0; i < command_count(); i++) {
        if (text_equal(name, __start_heapmark_commands[i]->name)) {
            static char title[64];
            snprintf(title, sizeof title, "heapmark %s", name);
            argv[1] = title;
            return __start_heapmark_commands[i]->run(argc - 1, argv + 1);
        }
    }
    warn("there is no command '%s'; 'heapmark --help' lists them", name);
    return EXIT_BAD_INPUT;
}

int main(int argc, char **argv)
{
    argp_err_exit_status = EXIT_BAD_INPUT;
    on_out_of_memory(out_of_memory);
    signal(SIGCHLD, SIG_DFL); /* if it is ignored, children leave no exit status */
    on_stop_signals(stop_children_and_die);
    on_signal(SIGXFSZ, carry_on); /* the write fails instead, and is reported like a full disk */

    int status = dispatch(argc, argv);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        warn("standard output: cannot write: %s", strerror(errno));
        return EXIT_BAD_INPUT;
    }
    return status;
}
