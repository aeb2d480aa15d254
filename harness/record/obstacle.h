#ifndef HEAPMARK_RECORD_OBSTACLE_H
#define HEAPMARK_RECORD_OBSTACLE_H

/* Why no library can be preloaded into this command, or into the interpreter of its #! line: a
 * phrase that the caller frees. NULL if its file shows no reason. */
char *recording_obstacle(const char *command);

#endif
