/* The lab driver's check of the `team` in a solution. */
#ifndef HEAPMARK_SCORE_TEAM_H
#define HEAPMARK_SCORE_TEAM_H

#include "base/text.h"

/* "" for a field that it lacks. */
const char *team_field(const struct strings *team, size_t index);

/* What is left blank, or NULL. */
const char *team_complaint(const struct strings *team);

#endif
