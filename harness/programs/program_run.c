#include "programs/program_run.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#include <xxhash.h>

#include "base/files.h"
#include "base/machine_failure.h"
#include "base/number.h"
#include "base/object_file.h"
#include "base/outfile.h"
#include "base/process.h"
#include "measure/statistics.h"
#include "programs/preload/protocol.h"
#include "programs/server.h"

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

/* ---- Runs that the launcher watches ---- */

static bool machine_held(int code, const struct step_ending *ending, struct error *error)
{
    const char *cause = machine_failure(code, ending->complaint);
    return !cause || fail(error, "this machine could not run it: %s", cause);
}

/* `who` starts a sentence. */
static bool judge_ending(const char *who, const struct run_log *log,
                         const struct step_ending *ending, struct program_run *run,
                         struct error *error)
{
    const char *colon = *ending->complaint ? ": " : ".";
    int by = log->ended && WIFSIGNALED(log->status) ? WTERMSIG(log->status) : 0;
    int code = !log->ended ? ending->code : by ? 128 + by : WEXITSTATUS(log->status);
    if (log->ended && code == 0)
        return true;
    if (by == SIGKILL)
        conclude(run, STATUS_UNSUPPORTED, "%s was killed, as when the machine runs out of memory.",
                 who);
    else if (!log->ended)
        conclude(run, STATUS_CRASH, "Its whole process group ended with status %d%s%s", code, colon,
                 ending->complaint);
    else if (by)
        conclude(run, STATUS_CRASH, "%s was ended by signal %d (%s)%s%s", who, by, strsignal(by),
                 colon, ending->complaint);
    else
        conclude(run, STATUS_INVALID, "%s ended with status %d%s%s", who, code, colon,
                 ending->complaint);
    return machine_held(code, ending, error);
}

/* The launcher's part of a run. Borrows everything. */
struct watched {
    struct program_step *step; /* its `output` is for the client, if there is one */
    const struct strings *settings;
    const char *log;
    double timeout;
};

static bool run_command(const struct workspace *workspace, const struct watched *watched,
                        struct program_run *run, struct error *error)
{
    struct step_ending ending;
    if (!workspace_execute(workspace, watched->step, watched->settings, watched->timeout, &ending,
                           error) ||
        !run_log_read(watched->log, &run->log, error))
        return false;
    run->seconds = ending.seconds;
    if (ending.timed_out)
        conclude_timeout(run, watched->timeout);
    return ending.timed_out || judge_ending("It", &run->log, &ending, run, error);
}

static bool judge_service(const struct service *service, const char *client_log, double timeout,
                          struct program_run *run, struct error *error)
{
    struct run_log client;
    if (!judge_ending("The server", &run->log, &service->server, run, error) ||
        !run_log_read(client_log, &client, error))
        return false;
    run->seconds = client.seconds;
    run->start_seconds = service->waited;
    if (run->status != STATUS_OK)
        return true;
    if (service->stage == SERVER_ENDED_EARLY)
        conclude(run, STATUS_INVALID, "The server ended before it was ready.");
    else if (service->stage == SERVER_NEVER_READY)
        conclude(run, STATUS_TIMEOUT,
                 "The server was not ready in %.3g s: it must listen on a socket, or pass the "
                 "test of --ready.",
                 service->waited);
    else if (service->client.timed_out)
        conclude(run, STATUS_TIMEOUT, "The client did not finish in %.3g s.", timeout);
    else
        return judge_ending("The client", &client, &service->client, run, error);
    return true;
}

static bool run_server(const struct workspace *workspace, const struct watched *watched,
                       struct program_run *run, struct error *error)
{
    char *log = text_format("%s/client-log", workspace->scratch);
    struct program_step server = {.argv = watched->step->argv};
    struct program_step client = {.output = watched->step->output};
    strings_add(&client.argv, workspace->launcher);
    strings_add(&client.argv, "");
    strings_add(&client.argv, "/dev/null");
    strings_add(&client.argv, log);
    strings_add_all(&client.argv, &workspace->program->client);
    struct service service;
    bool ok = write_file(log, "", 0, error) &&
              server_run(workspace, &server, watched->settings, &client, watched->timeout, &service,
                         error) &&
              run_log_read(watched->log, &run->log, error) &&
              judge_service(&service, log, watched->timeout, run, error);
    strings_free(&client.argv);
    free(log);
    return ok;
}

/* The step's words so far are the launcher and its options. */
static bool run_watched(const struct workspace *workspace, const struct allocator *allocator,
                        const char *libraries, struct watched watched, struct program_run *run,
                        struct error *error)
{
    bool serves = workspace->program->client.count > 0;
    char *log = text_format("%s/log", workspace->scratch);
    watched.log = log;
    if (serves)
        strings_add(&watched.step->argv, LAUNCH_SERVER);
    workspace_launcher_words(workspace, allocator, libraries, log, &watched.step->argv);
    bool ok = write_file(log, "", 0, error) &&
              (serves ? run_server : run_command)(workspace, &watched, run, error);
    free(log);
    return ok;
}

/* ---- The checking run ---- */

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

bool workspace_check(const struct workspace *workspace, const struct check *check,
                     struct program_run *run, struct error *error)
{
    *run = (struct program_run){.seconds = NAN};
    struct strings settings = {0};
    strings_add_format(&settings, PROOF_LIBRARY "=%s", check->preload->library);
    if (check->setting)
        strings_add(&settings, check->setting);
    struct program_step step = {0};
    strings_add(&step.argv, workspace->launcher);
    strings_add(&step.argv, LAUNCH_WEIGH);
    if (!check->huge_pages)
        strings_add(&step.argv, LAUNCH_NO_HUGE_PAGES);
    if (strings_contain(&workspace->program->outputs, PROGRAM_STDOUT))
        step.output = output_path(workspace, PROGRAM_STDOUT);
    remove_outputs(workspace);

    struct watched watched = {.step = &step, .settings = &settings, .timeout = check->timeout};
    bool ok = run_watched(workspace, check->preload->allocator, check->preload->proving, watched,
                          run, error);
    if (*run->log.refusal)
        conclude(run, STATUS_UNSUPPORTED, "%s.", run->log.refusal);
    else if (run->status == STATUS_OK && !run->log.proved)
        conclude(run, STATUS_UNSUPPORTED, "The loader preloaded nothing into it.");
    ok = ok && (run->status != STATUS_OK || hash_outputs(workspace, run, error));
    strings_free(&step.argv);
    strings_free(&settings);
    free(step.output);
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
    workspace_launcher_words(workspace, preload->allocator, preload->plain, "", &timed);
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
    if (!machine_held(ending->code, ending, error))
        return false;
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
    workspace_launcher_words(workspace, preload->allocator, preload->plain, "", &step.argv);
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

static bool time_client(const struct workspace *workspace, const struct preload *preload,
                        double timeout, struct program_run *run, struct error *error)
{
    struct program_step step = {0};
    strings_add(&step.argv, workspace->launcher);
    bool ok = run_watched(workspace, preload->allocator, preload->plain,
                          (struct watched){.step = &step, .timeout = timeout}, run, error);
    if (run->status != STATUS_OK)
        run->seconds = NAN;
    strings_free(&step.argv);
    return ok;
}

bool workspace_time(const struct workspace *workspace, const struct preload *preload,
                    unsigned count, double timeout, struct program_run *run, struct error *error)
{
    *run = (struct program_run){.seconds = NAN};
    if (workspace->program->client.count > 0)
        return time_client(workspace, preload, timeout, run, error);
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
