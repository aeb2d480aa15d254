/* An earlier name, kept for allocators that include it. README.md here says more. */
#ifndef HEAPMARK_COMMON_TAGS_H
#define HEAPMARK_COMMON_TAGS_H

#include "../shared/heap.h"

/* Declared here so that the layout may be included after the code that uses it. */
static inline uint64_t block_header(const struct block *block);
static inline size_t tag_bytes(void);
static inline bool block_is_free(const struct block *block);
static inline bool prev_is_free(const struct block *block);
static inline struct block *block_prev(const struct block *block);
static inline void mark_allocated(struct block *block, size_t size);
static inline void mark_free(struct block *block, size_t size);
static inline void mark_epilogue(struct block *block);
static inline size_t prologue_bytes(void);
static inline void mark_prologue(void);
static inline bool prologue_is_sound(void);
static inline bool footer_is_sound(const struct block *block);

#endif
