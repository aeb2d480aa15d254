#include "record/log.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "record/log_format.h"

enum {
    MAX_TITLE_LINES = 3
};

static bool is_blank(const char *line)
{
    return line[strspn(line, " \t")] == '\0';
}

/* A comment, numbers of the header, or what has the shape of an operation. */
static bool is_trace_line(const char *at)
{
    uint64_t number;
    at += strspn(at, " \t");
    if (isalpha((unsigned char)*at) && isblank((unsigned char)at[1])) {
        at++;
        return take_text(&at, "-1") || take_number(&at, &number);
    }
    bool numbers = false;
    while (take_number(&at, &number))
        numbers = true;
    return take_text(&at, "#") || (numbers && is_blank(at));
}

bool log_identify(struct log *log, struct error *error)
{
    /* A trace may have a title. Any amount of a program's output may come before valgrind's. */
    for (uint64_t others = 0;;) {
        char *line;
        size_t length;
        if (!infile_line(log->in, &line, &length, error))
            return false;
        if (!line && !others)
            return fail(error, "%s: the file is empty", log->path);
        if (!line)
            return fail(error,
                        "%s: not a trace, an mtrace log, or the output of valgrind "
                        "--trace-malloc=yes",
                        log->path);
        if (others <= MAX_TITLE_LINES && is_trace_line(line)) {
            log->format = LOG_TRACE;
        } else if (is_mtrace_line(line)) {
            log->format = LOG_MTRACE;
        } else if (is_valgrind_line(line)) {
            log->format = LOG_VALGRIND;
        } else {
            if (!is_blank(line) && others++ == 0)
                log->passed_over = infile_line_number(log->in);
            continue;
        }
        infile_unread(log->in);
        return true;
    }
}

struct reading {
    const struct log *log;
    struct translator *translator;
    struct mtrace_state mtrace;
    struct valgrind_state valgrind;
};

/* A program that is killed leaves half a line, so a bad line is an error only if more follows. */
static bool read_lines(struct reading *reading, struct strings *warnings, struct error *error)
{
    const struct log *log = reading->log;
    for (bool ok = true;;) {
        char *line;
        size_t length;
        if (!infile_line(log->in, &line, &length, error))
            return false;
        if (!line && !ok)
            strings_add_format(warnings, "%s; this last line is left out, as cut short",
                               error->text);
        if (!line)
            return true;
        if (is_blank(line))
            continue;
        if (!ok)
            return false;
        ok = log->format == LOG_MTRACE
                 ? mtrace_line(&reading->mtrace, line, reading->translator, error)
                 : valgrind_line(&reading->valgrind, line, reading->translator, error);
        if (!ok)
            error_prefix(error, "%s:%" PRIu64 ": ", log->path, infile_line_number(log->in));
    }
}

bool log_translate(const struct log *log, struct trace_sink sink, struct call_tally *tally,
                   struct error *error)
{
    struct reading reading = {
        .log = log, .translator = translator_new(sink), .valgrind.pid = log->pid};
    bool ok = read_lines(&reading, sink.warnings, error);
    *tally = translator_finish(reading.translator);
    valgrind_warnings(&reading.valgrind, log->path, sink.warnings);
    if (reading.mtrace.old_address)
        strings_add_format(sink.warnings, "%s ends in the middle of a realloc", log->path);
    if (!ok || tally->operations)
        return ok;
    if (log->pid)
        return fail(error, "%s: no allocator calls of process %" PRIu64, log->path, log->pid);
    return fail(error, "%s: no allocator calls in this log%s", log->path,
                log->format == LOG_VALGRIND ? ": run valgrind with --trace-malloc=yes" : "");
}
