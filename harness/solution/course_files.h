/* Where a course's files lie: in one folder, or spread over src/ and include/. Whatever returns
 * `char *` returns a string that the caller frees. */
#ifndef HEAPMARK_SOLUTION_COURSE_FILES_H
#define HEAPMARK_SOLUTION_COURSE_FILES_H

#include "base/text.h"

/* Adds `top`, and those of its usual subfolders that exist. */
void course_folders_add(struct strings *folders, const char *top);

/* The path of the first file of that name in the folders, or NULL. */
char *course_file(const struct strings *folders, const char *name);

/* NULL if `path` is, or if it is no plain file of a reasonable size. */
char *course_file_text(const char *path);

/* Whether the folder has any of the files that --course takes. */
bool is_course_folder(const char *folder);

/* Joins the two, with no "./" in front. */
char *path_in(const char *folder, const char *name);

char *folder_above(const char *folder);

#endif
