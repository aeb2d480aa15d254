#include "programs/run_log.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "programs/preload/protocol.h"

enum {
    SPANS = 100 /* that a run's samples are thinned to */
};

struct sample {
    double seconds, bytes;
};

static void append(char *text, size_t size, const char *more)
{
    size_t used = strlen(text);
    if (used + 1 + strlen(more) < size)
        snprintf(text + used, size - used, "%s%s", used ? " " : "", more);
}

/* Keeps the highest sample in each span of time, and the last of all. */
static void take_samples(const struct sample *samples, size_t count, struct run_log *log)
{
    for (size_t i = 0, highest = 0; i < count; i++) {
        double span = samples[count - 1].seconds / SPANS;
        log->peak_rss = fmax(log->peak_rss, samples[i].bytes);
        highest = samples[i].bytes > samples[highest].bytes ? i : highest;
        if (i + 2 < count &&
            floor(samples[i].seconds / span) == floor(samples[i + 1].seconds / span))
            continue;
        char point[64];
        snprintf(point, sizeof point, "%.3f:%.0f", samples[highest].seconds,
                 samples[highest].bytes);
        append(log->rss_over_time, sizeof log->rss_over_time, point);
        highest = i + 1;
    }
}

static void take_line(char kind, char *rest, struct run_log *log)
{
    if (kind == LINE_PROVED) {
        log->proved = true;
    } else if (kind == LINE_REFUSED) {
        snprintf(log->refusal, sizeof log->refusal, "%s", rest);
    } else if (kind == LINE_ESCAPED && !*log->escape) {
        snprintf(log->escape, sizeof log->escape, "%s", rest);
    } else if (kind == LINE_OVERRIDE && strlen(rest) > strlen(log->override)) {
        snprintf(log->override, sizeof log->override, "%s", rest);
    } else if (kind == LINE_NOTE && !strstr(log->notes, rest)) {
        char *sentence = text_format("%s.", rest);
        append(log->notes, sizeof log->notes, sentence);
        free(sentence);
    } else if (kind == LINE_ENDED) {
        log->status = (int)strtol(rest, &rest, 10);
        log->peak_rss = strtod(rest, &rest);
        log->seconds = strtod(rest, &rest);
        log->cpu_seconds = strtod(rest, &rest);
        log->ended = log->seconds > 0;
    }
}

bool run_log_read(const char *path, struct run_log *log, struct error *error)
{
    *log = (struct run_log){0};
    char *text = read_file(path, NULL, error);
    if (!text)
        return false;
    struct sample *samples = NULL;
    size_t count = 0;
    for (char *rest = text, *line; (line = strsep(&rest, "\n")) && rest;) {
        if (*line != LINE_SAMPLE) {
            take_line(*line, line + 1, log);
            continue;
        }
        samples = grow_by_one(samples, count, sizeof *samples);
        samples[count].seconds = strtod(line + 1, &line);
        samples[count++].bytes = strtod(line, NULL);
    }
    take_samples(samples, count, log);
    free(samples);
    free(text);
    return true;
}
