/* What the results say, in sentences: a report opens with them. */
#ifndef HEAPMARK_OUTPUT_REPORT_FINDINGS_H
#define HEAPMARK_OUTPUT_REPORT_FINDINGS_H

#include "output/figures.h"
#include "results/collection.h"
#include "results/standings.h"

/* Adds plain text, one finding to a string. */
void findings_add(struct strings *findings, const struct collection *collection);

/* For findings_add: which allocator real programs do best on, in time or else in memory; and
 * which runs failed. */
void put_program_finding(FILE *out, const struct program_set *set, bool time);
void put_program_failures(FILE *out, const struct program_set *set);

/* For findings_add, of a class: how many are valid; and how one metric's means are spread. `label`
 * names the machine, or is NULL. */
void put_class_validity(FILE *out, const struct grid *grid);
void put_class_spread(FILE *out, const struct grid *grid, const struct metric *metric,
                      const char *label);

/* For all: "a, b and c", which empties `names`; and who leads a ranking of two or more, by how
 * much and how surely. `base` is a place in `names`, or beyond them. */
void put_names(FILE *out, struct strings *names);
void put_fastest(FILE *out, const struct speed_ranking *ranking, const struct strings *names,
                 size_t base);

/* For findings_add: one finding, or nothing. Who is fastest, unless the means are over these
 * workloads anyway; where memory differs most; and whether threads outnumbered cores. */
void put_thread_finding(FILE *out, const struct collection *collection);

#endif
