/* Real programs' times and memory as a table. */
#ifndef HEAPMARK_PRESENT_PROGRAM_TABLE_H
#define HEAPMARK_PRESENT_PROGRAM_TABLE_H

#include <stdbool.h>
#include <stdio.h>

#include "measure/program_cell.h"
#include "present/table.h"

/* A row for each cell. Free it with table_free. */
struct table program_cells_table(const struct program_results *results);

/* For a terminal: that table, each cell's detail, and what to bear in mind. */
void print_program_summary(FILE *out, const struct program_results *results, bool colour);

#endif
