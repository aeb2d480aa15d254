#include "cli/cli.h"

#include <inttypes.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/number.h"
#include "cli/progress.h"

int report_error(const struct error *error)
{
    warn("%s", error->text);
    return EXIT_BAD_INPUT;
}

void warn(const char *format, ...)
{
    progress_clear();
    fflush(stdout);
    va_list arguments;
    va_start(arguments, format);
    fputs("heapmark: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

void warn_all(const struct strings *warnings)
{
    for (size_t i = 0; i < warnings->count; i++)
        warn("warning: %s", warnings->items[i]);
}

void on_signal(int number, void (*handler)(int))
{
    if (signal(number, handler) == SIG_IGN)
        signal(number, SIG_IGN);
}

void on_stop_signals(void (*handler)(int))
{
    on_signal(SIGINT, handler);
    on_signal(SIGTERM, handler);
    on_signal(SIGHUP, handler);
}

bool wants_colour(FILE *stream)
{
    return isatty(fileno(stream)) && text_equal(getenv("NO_COLOR"), "") &&
           !text_equal(getenv("TERM"), "dumb");
}

uint64_t count_option(struct argp_state *state, const char *name, const char *text, uint64_t least,
                      uint64_t most)
{
    uint64_t count = 0;
    if (!parse_count(text, &count) || count < least || count > most)
        argp_error(state, "%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'", name,
                   least, most, text);
    return count;
}

uint64_t size_option(struct argp_state *state, const char *name, const char *text)
{
    uint64_t bytes = 0;
    if (!parse_size(text, &bytes) || bytes == 0)
        argp_error(state, "%s takes a size such as 65536, 20M or 4G, not '%s'", name, text);
    return bytes;
}

double positive_option(struct argp_state *state, const char *name, const char *text)
{
    double value = 0;
    if (!parse_real(text, &value) || value <= 0)
        argp_error(state, "%s takes a number above 0, not '%s'", name, text);
    return value;
}
