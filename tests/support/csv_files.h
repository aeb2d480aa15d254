/* Results files for tests, in a scratch folder that csv_teardown removes. */
#ifndef HEAPMARK_TESTS_SUPPORT_CSV_FILES_H
#define HEAPMARK_TESTS_SUPPORT_CSV_FILES_H

#include "results/collection.h"

/* Four allocators on three workloads, with figures whose means come out round. */
#define KNOWN_CSV "tests/fixtures/known.csv"

/* Writes NAME.csv and returns its path, which holds until the teardown. */
const char *csv_file(const char *name, const char *text);
int csv_teardown(void **state);

/* A class on two workloads. Allocator sN has a util of N% on `one` and 50% on `two`, runs at N
 * Mops/s, and has latencies of N ns. glibc runs at 100. `cheat` is best on `one`, but crashes. */
const char *class_csv(unsigned students);

/* Fails the test unless the files can be read. The list ends in NULL. */
void collect(struct collection *collection, const char *const *paths);

/* Fails the test, showing both, unless `part` is in `text`. */
void assert_holds(const char *text, const char *part);
void assert_any_holds(const struct strings *texts, const char *part);

#endif
