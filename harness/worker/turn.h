/* How the timed pass takes turns with other workers, if job->argument is not 0. DATA_FD is then a
 * socket. The worker warms up and sends a struct turn of zeros. For each byte that it receives, it
 * times replays for job->argument nanoseconds and sends what it found.
 *
 * Otherwise, and in a worker of a release that knew no turns, the pass times replays for
 * job->least_ns, sets job->seconds and ends. */
#ifndef HEAPMARK_WORKER_TURN_H
#define HEAPMARK_WORKER_TURN_H

#include <stdbool.h>
#include <stdint.h>

/* A longer replay is spread over several turns of about this length. Much shorter ones would be
 * spent on getting the heap back into the caches. */
#define SLICE_NS 20000000

/* A turn opens with untimed replays. One brings the heap back into the caches, but the branch
 * predictor needs several. A replay on the way there can take half as long again, by how busy the
 * core's other hardware thread is. */
enum {
    MOST_LEAD_INS = 4,
    LEAD_IN_NS = 3000000
};

/* After `made` of them, which took `spent_ns` in all. */
static inline bool lead_in_goes_on(unsigned made, uint64_t spent_ns, uint64_t last_ns)
{
    return made < MOST_LEAD_INS && spent_ns + last_ns < LEAD_IN_NS;
}

struct turn {
    double seconds; /* of one replay, or of this turn's slice of one */
    double done;    /* the share of that replay that has now been made: 1 when it has ended */
};

#endif
