/* A throw-away copy of a user's folder, for a tool that may write where it runs. */
#ifndef HEAPMARK_SOLUTION_FOLDER_COPY_H
#define HEAPMARK_SOLUTION_FOLDER_COPY_H

#include "base/error.h"

struct folder_copy {
    char *scratch;  /* holds all of it */
    char *folder;   /* the copy of the folder itself */
    char *original; /* the folder as the user spelled it */
};

/* Copies the folder, and then what lies up to `levels` above it, nearest first and up to a limit.
 * Links are followed, so none leads back out. Traces and large files are left empty. Call
 * folder_copy_remove whether or not it succeeds. */
bool folder_copy_make(struct folder_copy *copy, const char *folder, unsigned levels,
                      struct error *error);
void folder_copy_remove(struct folder_copy *copy);

/* The text, with paths into the copy turned into paths of the originals. The caller frees it. */
char *folder_copy_translate(const struct folder_copy *copy, const char *text);

/* Adds an empty file, unless it exists or the path leads out of the folder. */
bool folder_copy_add_empty(const struct folder_copy *copy, const char *path);

/* Replaces text in one of its files. False if that changed nothing. */
bool folder_copy_edit(const struct folder_copy *copy, const char *path, const char *old,
                      const char *new);

#endif
