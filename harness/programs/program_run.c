#include "programs/program_run.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#include <xxhash.h>

#include "base/files.h"
#include "base/number.h"
#include "base/object_file.h"
#include "base/outfile.h"
#include "base/process.h"
#include "measure/statistics.h"
#include "programs/preload/protocol.h"

/* What hyperfine's own start and end may take, beyond the runs. */
#define HYPERFINE_ALLOWANCE_SECONDS 1.0

PRINTF_LIKE(3, 4)
static void conclude(struct program_run *run, enum status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(run->detail, sizeof run->detail, format, arguments);
    va_end(arguments);
    run->status = status;
}

static void conclude_timeout(struct program_run *run, double timeout)
{
    conclude(run, STATUS_TIMEOUT, "It did not finish in %.3g s.", timeout);
}

/* ---- The checking run ---- */

struct log {
    bool proved, ended;
    const char *refusal;
    int status;
};

/* `log` points into `text`. */
static void parse_log(char *text, struct log *log, struct program_run *run)
{
    for (char *line; (line = strsep(&text, "\n"));) {
        if (*line == LINE_PROVED) {
            log->proved = true;
        } else if (*line == LINE_REFUSED) {
            log->refusal = line + 1;
        } else if (*line == LINE_ESCAPED && !*run->escape) {
            snprintf(run->escape, sizeof run->escape, "%s", line + 1);
        } else if (*line == LINE_ENDED) {
            char *rest;
            log->status = (int)strtol(line + 1, &rest, 10);
            log->ended = parse_real(text_trim(rest), &run->peak_rss);
        }
    }
}

static void judge_log(const struct log *log, const struct step_ending *ending,
                      struct program_run *run)
{
    const char *colon = *ending->complaint ? ": " : ".";
    if (log->refusal)
        conclude(run, STATUS_UNSUPPORTED, "%s.", log->refusal);
    else if (!log->ended)
        conclude(run, STATUS_CRASH, "Its whole process group ended with status %d%s%s",
                 ending->code, colon, ending->complaint);
    else if (WIFSIGNALED(log->status))
        conclude(run, STATUS_CRASH, "It was ended by signal %d (%s)%s%s", WTERMSIG(log->status),
                 strsignal(WTERMSIG(log->status)), colon, ending->complaint);
    else if (WEXITSTATUS(log->status) != 0)
        conclude(run, STATUS_INVALID, "It ended with status %d%s%s", WEXITSTATUS(log->status),
                 colon, ending->complaint);
    else if (!log->proved)
        conclude(run, STATUS_UNSUPPORTED, "The loader preloaded nothing into it.");
}

static bool judge_run(const char *log_path, const struct step_ending *ending,
                      struct program_run *run, struct error *error)
{
    char *text = read_file(log_path, NULL, error);
    if (!text)
        return false;
    struct log log = {0};
    parse_log(text, &log, run);
    judge_log(&log, ending, run);
    free(text);
    return true;
}

static char *output_path(const struct workspace *workspace, const char *name)
{
    return text_equal(name, PROGRAM_STDOUT) ? text_format("%s/stdout", workspace->scratch)
                                            : text_format("%s/%s", workspace->folder, name);
}

/* What an earlier run left must not pass for this one's. */
static void remove_outputs(const struct workspace *workspace)
{
    for (size_t i = 0; i < workspace->program->outputs.count; i++) {
        char *path = output_path(workspace, workspace->program->outputs.items[i]);
        unlink(path);
        free(path);
    }
}

static bool hash_outputs(const struct workspace *workspace, struct program_run *run,
                         struct error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < workspace->program->outputs.count; i++) {
        const char *name = workspace->program->outputs.items[i];
        char *path = output_path(workspace, name), *hash = NULL;
        if (!is_file(path))
            conclude(run, STATUS_INVALID, "It did not write %s.", name);
        else if ((hash = file_hash(path, error)) != NULL)
            run->output_hash = XXH3_64bits_withSeed(hash, strlen(hash), run->output_hash);
        else
            ok = false;
        free(hash);
        free(path);
    }
    return ok;
}

bool workspace_check(const struct workspace *workspace, const struct preload *preload,
                     double timeout, struct program_run *run, struct error *error)
{
    *run = (struct program_run){.seconds = NAN, .peak_rss = NAN};
    char *log = text_format("%s/log", workspace->scratch);
    char *setting = text_format(PROOF_LIBRARY "=%s", preload->library);
    struct program_step step = {0};
    workspace_launcher_words(workspace, preload->proving, log, &step.argv);
    if (strings_contain(&workspace->program->outputs, PROGRAM_STDOUT))
        step.output = output_path(workspace, PROGRAM_STDOUT);
    remove_outputs(workspace);

    struct step_ending ending;
    bool ok = write_file(log, "", 0, error) &&
              workspace_execute(workspace, &step, setting, timeout, &ending, error);
    if (ok && ending.timed_out) {
        conclude_timeout(run, timeout);
    } else if (ok) {
        run->seconds = ending.seconds;
        ok = judge_run(log, &ending, run, error) &&
             (run->status != STATUS_OK || hash_outputs(workspace, run, error));
    }
    strings_free(&step.argv);
    free(step.output);
    free(setting);
    free(log);
    return ok;
}

/* ---- Timed runs ---- */

/* The file has a header and one row, and with the name that we gave, no field is quoted. */
static bool read_median(const char *path, double *median, struct error *error)
{
    char *text = read_file(path, NULL, error), *rest = text;
    if (!text)
        return false;
    char *names = strsep(&rest, "\n"), *values = strsep(&rest, "\n");
    bool found = false;
    while (names && values && !found) {
        const char *name = strsep(&names, ","), *value = strsep(&values, ",");
        found = text_equal(name, "median") && parse_real(value, median) && *median > 0;
    }
    free(text);
    return found || fail(error, "hyperfine gave no median time");
}

static void hyperfine_words(const struct workspace *workspace, const struct preload *preload,
                            unsigned count, const char *csv, struct strings *words)
{
    struct strings timed = {0};
    workspace_launcher_words(workspace, preload->plain, "", &timed);
    char *line = quote_words(&timed);
    strings_add(words, "hyperfine");
    strings_add(words, "--shell=none");
    strings_add(words, "--style=none");
    strings_add(words, "--command-name=timed");
    strings_add_format(words, "--runs=%u", count);
    strings_add_format(words, "--export-csv=%s", csv);
    strings_add(words, line);
    free(line);
    strings_free(&timed);
}

/* hyperfine's advice about its own options would only mislead. */
static bool blame(const struct step_ending *ending, struct program_run *run, struct error *error)
{
    const char *said = ending->complaint, *advice = strstr(said, ". Use ");
    if (!strstr(said, "Command terminated") && !strstr(said, "terminated by a signal"))
        return fail(error, "hyperfine ended with status %d: %s", ending->code, said);
    conclude(run, STATUS_CRASH, "It passed the check but failed in a timed run (%.*s).",
             (int)(advice ? (size_t)(advice - said) : strlen(said)), said);
    return true;
}

bool hyperfine_is_too_old(void)
{
    static int answer = -1;
    if (answer >= 0)
        return answer;
    struct captured said;
    struct error ignored;
    answer = false;
    if (process_capture(&(struct launch){.argv = (char *[]){"hyperfine", "--version", NULL}}, &said,
                        &ignored)) {
        answer =
            text_starts_with(said.out, "hyperfine ") && strverscmp(said.out, "hyperfine 1.15") < 0;
        captured_free(&said);
    }
    return answer;
}

/* The same command as hyperfine would start, by heapmark's own clock. */
static bool time_directly(const struct workspace *workspace, const struct preload *preload,
                          unsigned count, double timeout, struct program_run *run,
                          struct error *error)
{
    struct program_step step = {0};
    workspace_launcher_words(workspace, preload->plain, "", &step.argv);
    double *seconds = allocate(count, sizeof *seconds);
    bool ok = true;
    for (unsigned i = 0; ok && run->status == STATUS_OK && i < count; i++) {
        struct step_ending ending;
        ok = workspace_execute(workspace, &step, NULL, timeout, &ending, error);
        if (ok && ending.timed_out)
            conclude_timeout(run, timeout);
        else if (ok && ending.code)
            conclude(run, STATUS_CRASH,
                     "It passed the check but failed in a timed run (status %d).", ending.code);
        seconds[i] = ending.seconds;
    }
    if (ok && run->status == STATUS_OK)
        run->seconds = median_of(seconds, count);
    free(seconds);
    strings_free(&step.argv);
    return ok;
}

bool workspace_time(const struct workspace *workspace, const struct preload *preload,
                    unsigned count, double timeout, struct program_run *run, struct error *error)
{
    *run = (struct program_run){.seconds = NAN, .peak_rss = NAN};
    if (hyperfine_is_too_old())
        return time_directly(workspace, preload, count, timeout, run, error);
    char *csv = text_format("%s/hyperfine.csv", workspace->scratch);
    unlink(csv);
    struct program_step step = {0};
    hyperfine_words(workspace, preload, count, csv, &step.argv);

    struct step_ending ending;
    bool ok = workspace_execute(workspace, &step, NULL,
                                timeout * count + HYPERFINE_ALLOWANCE_SECONDS, &ending, error);
    if (ok && ending.timed_out)
        conclude_timeout(run, timeout);
    else if (ok)
        ok = ending.code ? blame(&ending, run, error) : read_median(csv, &run->seconds, error);
    strings_free(&step.argv);
    free(csv);
    return ok;
}
