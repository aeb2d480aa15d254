#include "programs/server.h"

#include <math.h>
#include <stdlib.h>

#include "base/clock.h"
#include "programs/process_tree.h"

#define POLL_SECONDS 0.02
#define READY_SECONDS 30.0 /* unless there is a timeout */
/* A server may listen before it has loaded its data, so it must also have come to rest. One that
 * polls for work never does. */
#define REST_SECONDS 0.1
#define LONGEST_WAIT_FOR_REST 10.0

struct readiness {
    double listening_since, busy_at;
    uint64_t cpu_ticks;
};

/* Nothing connects to the server, so it sees no request but the client's. */
static bool listens_and_rests(pid_t launcher, struct readiness *seen)
{
    struct process_tree tree = process_tree_below(launcher);
    double now = clock_seconds();
    uint64_t ticks = 0;
    bool busy = false;
    for (size_t i = 0; i < tree.count; i++) {
        ticks += tree.members[i].cpu_ticks;
        busy |= tree.members[i].state == 'R' || tree.members[i].state == 'D';
    }
    if (busy || ticks != seen->cpu_ticks || isnan(seen->listening_since))
        seen->busy_at = now;
    seen->cpu_ticks = ticks;
    if (isnan(seen->listening_since) && process_tree_listens(&tree))
        seen->listening_since = now;
    free(tree.members);
    return now - seen->busy_at >= REST_SECONDS ||
           now - seen->listening_since >= LONGEST_WAIT_FOR_REST;
}

static bool ask_if_ready(const struct workspace *workspace, double timeout, bool *ready,
                         struct error *error)
{
    struct program_step step = {0};
    struct step_ending ending;
    strings_add(&step.argv, workspace->launcher);
    strings_add(&step.argv, "");
    strings_add(&step.argv, "/dev/null");
    strings_add(&step.argv, "");
    strings_add_all(&step.argv, &workspace->program->ready);
    bool ok = workspace_execute(workspace, &step, NULL, timeout, &ending, error);
    *ready = ok && ending.code == 0;
    strings_free(&step.argv);
    return ok;
}

static bool await_ready(const struct workspace *workspace, struct running_step *server,
                        double timeout, struct service *service, struct error *error)
{
    struct readiness seen = {.listening_since = NAN};
    double limit = isnan(timeout) ? READY_SECONDS : timeout;
    for (bool ready = false; !ready;) {
        bool ended = step_has_ended(server, POLL_SECONDS);
        service->waited = clock_seconds() - server->began;
        if (*workspace->stop)
            return fail(error, "interrupted");
        if (ended || (service->waited >= limit && isnan(seen.listening_since))) {
            service->stage = ended ? SERVER_ENDED_EARLY : SERVER_NEVER_READY;
            return true;
        }
        if (workspace->program->ready.count == 0)
            ready = listens_and_rests(server->process.pid, &seen);
        else if (!ask_if_ready(workspace, limit - service->waited, &ready, error))
            return false;
    }
    service->stage = SERVER_SERVED;
    return true;
}

bool server_run(const struct workspace *workspace, const struct program_step *server,
                const struct strings *settings, const struct program_step *client, double timeout,
                struct service *service, struct error *error)
{
    *service = (struct service){0};
    struct running_step running;
    if (!step_start(workspace, server, settings, "server-stderr", &running, error))
        return false;
    bool ok = await_ready(workspace, &running, timeout, service, error) &&
              (service->stage != SERVER_SERVED ||
               workspace_execute(workspace, client, NULL, timeout, &service->client, error));
    step_finish(&running, &service->server);
    return ok;
}
