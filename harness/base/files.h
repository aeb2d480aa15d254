/* Paths, folders and small files. Whatever returns `char *` returns a string that the caller
 * frees. */
#ifndef HEAPMARK_BASE_FILES_H
#define HEAPMARK_BASE_FILES_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"
#include "base/text.h"

bool is_folder(const char *path);

/* True for anything but a folder: a pipe is a file too. */
bool is_file(const char *path);

/* Not a folder, a pipe or a device: it can be read twice, and replaced. */
bool is_plain_file(const char *path);

/* The part after the last slash, as a pointer into `path`. */
const char *path_base(const char *path);

/* The part before it, or ".". */
char *path_folder(const char *path);

/* Names for results: each path's base name without its extensions, with as much of its folder as
 * tells it from the others (alice/mm, bob/mm). Adds one name to `names` for each path, all
 * different. A path with no slash and no such file, such as a built-in's name, stays as it is. */
void names_for_paths(const struct strings *paths, struct strings *names);

/* Like mkdir -p. */
bool make_folders(const char *path, struct error *error);

/* Like rm -rf. */
void remove_tree(const char *path);

/* Adds the names in a folder, less those that start with a dot, in byte order. */
bool list_folder(const char *path, struct strings *names, struct error *error);

/* The bytes of a file of at most 1 GiB, with a 0 after them. `size` may be NULL. */
char *read_file(const char *path, size_t *size, struct error *error);

/* The same for all that has been written to an open file, which may be nothing. */
char *read_descriptor(int fd, size_t *size) NEVER_NULL;

#endif
