/* Reading a user's git repository. Nothing here changes its work tree, index or refs. Each
 * function finds the repository from `folder`. */
#ifndef HEAPMARK_COMPARE_GIT_H
#define HEAPMARK_COMPARE_GIT_H

#include "base/error.h"
#include "base/text.h"

/* Owns its strings. */
struct commit {
    char *revision;  /* the whole hash */
    char *committed; /* 2026-01-31T12:00:00Z */
    double depth;    /* how many commits it reaches, itself included; NAN in a shallow clone */
    char *subject;
};

struct commit commit_copy(const struct commit *commit);
void commit_free(struct commit *commit);

/* False also if there is one that git refuses or cannot read: the next call then says why. */
bool git_finds_no_repository(const char *folder);

/* True if a tracked source, header or makefile differs from HEAD. */
bool git_has_changes(const char *folder);
bool git_commit(const char *folder, const char *revision, struct commit *commit,
                struct error *error);

/* Adds the hashes along the first parents of a range such as A..B, oldest first. A is among them,
 * since a step in the next commit shows only against it. */
bool git_range(const char *folder, const char *range, struct strings *hashes, struct error *error);

/* A path as the repository knows it. It need not exist in the work tree. */
struct tracked_file {
    char *top; /* the work tree's root */
    char *path;
};

bool git_locate(const char *path, struct tracked_file *file, struct error *error);
void tracked_file_free(struct tracked_file *file);
bool git_has_file(const struct tracked_file *file, const char *revision);

/* Writes the revision's whole tree below `scratch`, an empty folder. Returns the path of the file's
 * copy, which the caller frees; or NULL. */
char *git_export(const struct tracked_file *file, const char *revision, const char *scratch,
                 struct error *error);

#endif
