/* Real programs' times and memory as a table. */
#ifndef HEAPMARK_OUTPUT_PROGRAM_TABLE_H
#define HEAPMARK_OUTPUT_PROGRAM_TABLE_H

#include <stdbool.h>
#include <stdio.h>

#include "output/table.h"
#include "programs/program.h"
#include "programs/program_cell.h"

/* A row for each cell, then geometric means. Free it with table_free. */
struct table program_cells_table(const struct program_results *results);

/* Adds a sentence for each thing that makes these times less sure than they look. */
void program_caveats(const struct program_results *results, struct strings *notes);

/* For a terminal: that table and its notes. */
void print_program_summary(FILE *out, const struct program_results *results, bool colour);

/* A line for each: its name and what it does. */
void print_program_list(FILE *out, const struct programs *programs);

#endif
