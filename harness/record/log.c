#include "record/log.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "record/log_format.h"

enum {
    MAX_TITLE_LINES = 3
};

static const struct {
    const char *name;
    bool (*recognises)(const char *line);
    const char *loses;
} formats[] = {
    [LOG_MTRACE] = {"mtrace", is_mtrace_line,
                    "threads; calloc and aligned requests appear as malloc"},
    [LOG_VALGRIND] = {"valgrind", is_valgrind_line, "threads"},
    [LOG_ANDROID] = {"Android memory_replay", is_android_line, NULL},
    [LOG_LOGALLOC] =
        {"Firefox logalloc", is_logalloc_line,
         "the ends of threads: each but the first is taken to exit after its last call"},
    [LOG_HEAPTRACK] = {"heaptrack", is_heaptrack_line,
                       "threads; calloc and aligned requests appear as malloc, and realloc as a "
                       "free and a malloc"},
};

#define INTERPRETED_LOSES                                                                          \
    "; among live blocks of one size and call stack, a free is taken to release the newest "       \
    "(heaptrack --raw keeps which)"

const char *log_format_name(enum log_format format)
{
    return formats[format].name;
}

bool log_has_processes(enum log_format format)
{
    return format == LOG_VALGRIND || format == LOG_LOGALLOC;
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

/* heaptrack's first line has the shape of an operation, so the logs are asked first. */
static bool recognise(const char *line, bool near_top, enum log_format *format)
{
    for (*format = 0; *format < LOG_TRACE; ++*format)
        if ((near_top || *format != LOG_HEAPTRACK) && formats[*format].recognises(line))
            return true;
    return near_top && is_trace_line(line);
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
                        "%s: not a trace, nor a log of mtrace, valgrind --trace-malloc=yes, "
                        "heaptrack, Android's memory_replay or Firefox's logalloc",
                        log->path);
        if (!recognise(line, others <= MAX_TITLE_LINES, &log->format)) {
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
    struct logalloc_state logalloc;
    struct heaptrack_state heaptrack;
};

static bool read_line(struct reading *reading, const char *line, struct error *error)
{
    switch (reading->log->format) {
    case LOG_MTRACE:
        return mtrace_line(&reading->mtrace, line, reading->translator, error);
    case LOG_ANDROID:
        return android_line(line, reading->translator, error);
    case LOG_LOGALLOC:
        return logalloc_line(&reading->logalloc, line, reading->translator, error);
    case LOG_HEAPTRACK:
        return heaptrack_line(&reading->heaptrack, line, reading->translator, error);
    default:
        return valgrind_line(&reading->valgrind, line, reading->translator, error);
    }
}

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
        ok = read_line(reading, line, error);
        if (!ok)
            error_prefix(error, "%s:%" PRIu64 ": ", log->path, infile_line_number(log->in));
    }
}

bool log_translate(struct log *log, struct trace_sink sink, struct call_tally *tally,
                   struct error *error)
{
    struct reading reading = {.log = log,
                              .translator = translator_new(sink, log->format == LOG_ANDROID),
                              .valgrind.pid = log->pid,
                              .logalloc.pid = log->pid};
    bool ok = read_lines(&reading, sink.warnings, error);
    *tally = translator_finish(reading.translator);
    const char *loses = formats[log->format].loses;
    snprintf(log->loses, sizeof log->loses, "%s%s", loses ? loses : "",
             reading.heaptrack.kind_count ? INTERPRETED_LOSES : "");
    free(reading.heaptrack.kinds);
    warn_of_other_process(log->path, reading.logalloc.pid, reading.logalloc.other_pid,
                          sink.warnings);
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
