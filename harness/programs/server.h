/* One run of a server and its client. */
#ifndef HEAPMARK_PROGRAMS_SERVER_H
#define HEAPMARK_PROGRAMS_SERVER_H

#include "programs/workspace.h"

enum server_stage {
    SERVER_ENDED_EARLY, /* before it was ready */
    SERVER_NEVER_READY,
    SERVER_SERVED /* the client ran */
};

struct service {
    enum server_stage stage;
    struct step_ending server, client;
    double waited; /* seconds, for the server to be ready */
};

/* Starts the server, waits until it is ready, runs the client, and stops the server, whatever
 * happens. Both steps start the launcher. The wait and the client each get `timeout`, if it is not
 * NAN. Fails only if the run could not be made. */
bool server_run(const struct workspace *workspace, const struct program_step *server,
                const struct strings *settings, const struct program_step *client, double timeout,
                struct service *service, struct error *error);

#endif
