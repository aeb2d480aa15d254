#include "diagnose/symbols.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/files.h"
#include "base/process.h"
#include "worker/job.h"

static bool is_in_libc(const struct frame *frame)
{
    return text_starts_with(path_base(frame->module), "libc.so");
}

static void add_call(struct backtrace *backtrace, const char *function, const char *file,
                     unsigned line)
{
    struct call *last = backtrace->count ? &backtrace->calls[backtrace->count - 1] : NULL;
    if (last && last->line == line && text_equal(last->file, file) &&
        text_equal(last->function, function)) {
        last->repeats++;
        return;
    }
    backtrace->calls = grow_by_one(backtrace->calls, backtrace->count, sizeof *backtrace->calls);
    backtrace->calls[backtrace->count++] =
        (struct call){function ? text_copy(function) : NULL, text_copy(file), line, 1};
}

/* addr2line answers with pairs of lines: a function, then FILE:LINE. */
static void add_answer(struct backtrace *backtrace, char *answer, const char *module)
{
    for (char *function, *place;
         (function = strsep(&answer, "\n")) && (place = strsep(&answer, "\n"));) {
        char *colon = strrchr(place, ':');
        unsigned line = colon ? (unsigned)strtoul(colon + 1, NULL, 10) : 0;
        if (colon)
            *colon = '\0';
        if (!strstr(place, "harness/worker/"))
            add_call(backtrace, text_equal(function, "??") ? NULL : function,
                     line ? place : path_base(module), line);
    }
}

static void add_frame(struct backtrace *backtrace, const struct frame *frame, const char *worker)
{
    if (is_in_libc(frame)) {
        add_call(backtrace, NULL, "the C library", 0);
        backtrace->calls[backtrace->count - 1].repeats = 1;
        return;
    }
    char *module = text_copy(frame->module[0] ? frame->module : worker);
    char *address = text_format("%#" PRIx64, frame->address);
    char *argv[] = {"addr2line", "--functions", "--inlines", "-e", module, address, NULL};
    struct captured answer;
    struct error ignored;
    if (process_capture(&(struct launch){.argv = argv}, &answer, &ignored)) {
        add_answer(backtrace, answer.out, module);
        captured_free(&answer);
    } else {
        add_call(backtrace, address, "(the package binutils would give lines)", 0);
    }
    free(address);
    free(module);
}

static void drop_last(struct backtrace *backtrace)
{
    struct call *last = &backtrace->calls[--backtrace->count];
    free(last->function);
    free(last->file);
}

static bool is_start_up(const struct call *call)
{
    return call->line == 0 && (!call->function || text_equal(call->function, "_start") ||
                               text_starts_with(call->function, "dialect_"));
}

struct backtrace backtrace_read(int fd, const char *worker)
{
    struct backtrace backtrace = {0};
    struct frame frame;
    for (off_t at = 0; pread(fd, &frame, sizeof frame, at) == sizeof frame;
         at += (off_t)sizeof frame) {
        frame.module[sizeof frame.module - 1] = '\0';
        add_frame(&backtrace, &frame, worker);
    }
    /* Outside the allocator's outermost call lies only the start-up code of the worker. */
    while (backtrace.count > 0 && is_start_up(&backtrace.calls[backtrace.count - 1]))
        drop_last(&backtrace);
    return backtrace;
}

void backtrace_free(struct backtrace *backtrace)
{
    while (backtrace->count > 0)
        drop_last(backtrace);
    free(backtrace->calls);
    backtrace->calls = NULL;
}
