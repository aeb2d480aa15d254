/* C text as tokens: enough to find declarations, not to parse them. It takes a preprocessor's
 * output, whose line markers it follows, or a raw file, whose comments and directives it skips. */
#ifndef HEAPMARK_SOLUTION_TOKENS_H
#define HEAPMARK_SOLUTION_TOKENS_H

#include "base/text.h"

enum token_kind {
    TOKEN_WORD,
    TOKEN_NUMBER,
    TOKEN_STRING,
    TOKEN_OTHER /* a character constant, or one character of punctuation */
};

struct token {
    const char *start; /* in the text, which must outlive it */
    size_t length;
    enum token_kind kind;
    size_t file; /* index into `files`; 0 is the main file */
};

struct tokens {
    struct token *items;
    size_t count;
    struct strings files; /* from line markers. System headers, and their tokens, are left out */
};

struct tokens tokens_of(const char *text);
void tokens_free(struct tokens *tokens);

/* Tokens from `first` up to `end`. */
struct span {
    const struct token *first, *end;
};

static inline struct span span_of(const struct tokens *tokens)
{
    return (struct span){tokens->items, tokens->items + tokens->count};
}

bool token_is(const struct token *token, const char *text);
bool span_has(struct span span, const char *text);

/* Whether these tokens, a list that ends with NULL, come one after the other. */
bool span_has_run(struct span span, const char *const *texts);

/* The bracket that closes the one at span.first, or span.end. */
const struct token *span_closing(struct span span);

/* Adds a string for each item of a list with commas: its string literals, joined and decoded. */
void span_strings(struct span span, struct strings *strings);

#endif
