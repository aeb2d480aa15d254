/* Every table that a report can hold. */
#ifndef HEAPMARK_OUTPUT_REPORT_TABLES_H
#define HEAPMARK_OUTPUT_REPORT_TABLES_H

#include "output/table.h"
#include "results/collection.h"

struct report_table {
    const char *kind; /* a template places it with {{table KIND}} */
    char *name;       /* of its LaTeX file: the kind, with a number if there are several */
    char *caption;
    struct table table;
};

struct report_tables {
    struct report_table *items;
    size_t count;
};

/* Ends in NULL. */
extern const char *const report_table_kinds[];

/* Only those that have something to show. */
struct report_tables report_tables_of(const struct collection *collection);
void report_tables_free(struct report_tables *tables);

/* What was measured, and on what. */
struct table allocators_table(const struct grid *grid);
struct table compilers_table(const struct results *rows);
struct table workloads_table(const struct grid *grid);
struct table machines_table(const struct collection *collection);

#endif
