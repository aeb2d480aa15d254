/* heapmark's side of the resident pass: where the worker stops, and what it read there. */
#ifndef HEAPMARK_MEASURE_RESIDENT_H
#define HEAPMARK_MEASURE_RESIDENT_H

#include "measure/cell.h"
#include "measure/launch.h"

/* How resident memory is measured. {0} is the default. */
struct resident_options {
    double idle_seconds; /* to wait after the last operation, for one more reading */
    bool huge_pages;     /* leave them as the machine has them */
};

/* For the column huge_pages: "off", or the machine's mode. The caller frees it. */
char *huge_pages_text(bool as_the_machine_has_them);

/* Gives the task a data_fd that holds a struct resident_log. The caller closes it. */
bool resident_log_attach(struct worker_task *task, const struct resident_options *options,
                         struct error *error);

/* After the pass: sets the cell's figures from the log, if the worker filled it in. */
void resident_log_read(const struct worker_task *task, const struct resident_options *options,
                       struct cell *cell);

#endif
