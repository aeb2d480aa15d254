/* A progress bar on standard error, drawn only if that is a terminal. */
#ifndef HEAPMARK_CLI_PROGRESS_H
#define HEAPMARK_CLI_PROGRESS_H

/* `done` runs from 0 to 1. */
void progress_show(double done, const char *doing);
void progress_clear(void);

#endif
