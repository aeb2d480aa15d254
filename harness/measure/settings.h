/* An allocator's settings: variables in its environment, each as "NAME=value". */
#ifndef HEAPMARK_MEASURE_SETTINGS_H
#define HEAPMARK_MEASURE_SETTINGS_H

#include "base/text.h"

/* Adds the settings that stand before an allocator, as in "MALLOC_ARENA_MAX=2 glibc", and returns
 * the rest of `argument`. Values are quoted as in a shell. The name of a file that exists has no
 * settings. `settings` may be NULL. */
const char *settings_split(const char *argument, struct strings *settings);

/* The reverse. The caller frees it. */
char *settings_before(const struct strings *settings, const char *rest);

/* Whether its name is like those that the peers read. */
bool setting_is_for_malloc(const char *setting);

/* Adds those of heapmark's own environment, unless `named` has one of the same name. */
void settings_inherited(const struct strings *named, struct strings *inherited);

/* Whether two `flags` columns hold the same inherited settings, in any order. */
bool same_inherited_settings(const char *flags, const char *other_flags);

/* What to put before a command in a shell to run it as it was measured: the inherited settings,
 * the named ones, and LD_PRELOAD unless `libraries` is empty. The caller frees it. */
char *settings_to_paste(const struct strings *named, const char *libraries);

#endif
