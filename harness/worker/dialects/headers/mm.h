/* The mm.h of a solution that has none beside it. The LAB_ macros, which heapmark sets from the
 * solution's own definitions, make it the header of that solution's family. */
#ifndef HEAPMARK_LAB_MM_H
#define HEAPMARK_LAB_MM_H

#include <stddef.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined LAB_INIT_RETURNS_BOOL
#include <stdbool.h>
bool mm_init(void);
#elif defined LAB_INIT_RETURNS_INT
int mm_init(void);
#endif

#ifdef LAB_DECLARE_MALLOC
void *mm_malloc(size_t size);
void mm_free(void *ptr);
void *mm_realloc(void *ptr, size_t size);
void *mm_calloc(size_t nmemb, size_t size);
#endif

#if defined LAB_DECLARE_CHECKHEAP && defined LAB_CHECKER_RETURNS_BOOL
#include <stdbool.h>
bool mm_checkheap(int line);
#elif defined LAB_DECLARE_CHECKHEAP && defined LAB_CHECKER_RETURNS_INT
int mm_checkheap(int verbose);
#elif defined LAB_DECLARE_CHECKHEAP
void mm_checkheap(int verbose);
#endif

#ifdef LAB_DECLARE_TEAM
/* With room for the fields that some courses add. */
typedef struct {
    const char *teamname;
    const char *name1, *id1, *name2, *id2, *name3, *id3, *name4, *id4;
    const char *email1, *email2, *email3, *email4;
} team_t;
#endif

#ifdef __cplusplus
}
#endif

#endif
