/* What the objects in this process define and use, read from the loader's own tables. Nothing here
 * allocates, so it can run before any library's constructor has. */
#ifndef HEAPMARK_BASE_PRELOAD_LOADED_OBJECTS_H
#define HEAPMARK_BASE_PRELOAD_LOADED_OBJECTS_H

#include <link.h>
#include <stdbool.h>

/* The program, whose name is empty. `l_next` leads on in the order that symbols are looked for. */
const struct link_map *first_object(void);

/* The object that calls to a function end up in, or NULL. */
const struct link_map *supplier_of(const char *function);
const struct link_map *c_library(void);

/* Calls `visit` with each name that the object takes from others, perhaps more than once. */
void each_import(const struct link_map *object, void (*visit)(const char *name, void *context),
                 void *context);

/* A library other than glibc and `wanted` that defines malloc, as a linked jemalloc does. */
const struct link_map *linked_allocator(const struct link_map *wanted);

/* A linked allocator comes before glibc and the C++ runtime, and so supplies `new`, `delete` and
 * whatever else the preloaded libraries lack. Preloading those two as well puts it last. This
 * writes them as LD_PRELOAD would list them. */
void overriding_libraries(char *list, size_t size);

/* Starts this program again with `list` at the end of LD_PRELOAD. Returns if it is there already,
 * or on failure. Only for the first constructor to run: link with -z initfirst. */
void restart_with_preload(const char *list, char **argv);

#endif
