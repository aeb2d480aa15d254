/* Turns each image's ring into a trace, and gives the traces their names. */
#ifndef HEAPMARK_RECORD_COLLECTOR_H
#define HEAPMARK_RECORD_COLLECTOR_H

#include "record/listener.h"
#include "record/recording.h"

struct collector;

/* What is written goes into `recording`. */
struct collector *collector_new(const struct record_plan *plan, struct recording *recording);

/* Takes in new images, reads what all have logged, and finishes those that have ended. */
bool collector_poll(struct collector *collector, struct listener *listener, struct error *error);

/* Finishes the images that still run, and puts the longest trace at the plan's path, with a
 * note of the command's CPU time. */
bool collector_finish(struct collector *collector, double cpu_seconds, struct error *error);

/* Drops whatever is not written yet. */
void collector_free(struct collector *collector);

#endif
