#include "solution/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

struct lexer {
    struct tokens tokens;
    size_t file;
    bool in_system;
};

static bool is_word_byte(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_' || byte == '$' || (byte & 0x80);
}

static const char *after_quoted(const char *at)
{
    char quote = *at++;
    while (*at && *at != quote && *at != '\n')
        at += at[0] == '\\' && at[1] ? 2 : 1;
    return at + (*at == quote);
}

static const char *after_number(const char *at)
{
    while (is_word_byte(*at) || *at == '.')
        at += strchr("eEpP", at[0]) && (at[1] == '+' || at[1] == '-') ? 2 : 1;
    return at;
}

/* Appends what a string literal stands for to `to`, which has room for it. */
static void decode(const char *literal, size_t length, char *to)
{
    to += strlen(to);
    for (const char *at = literal + 1, *end = literal + length - 1; at < end;) {
        if (*at++ != '\\') {
            *to++ = at[-1];
        } else if (*at >= '0' && *at <= '7') {
            int value = 0;
            for (int digits = 0; digits < 3 && *at >= '0' && *at <= '7'; digits++)
                value = value * 8 + *at++ - '0';
            *to++ = (char)value;
        } else {
            *to++ = (char)(*at == 'n' ? '\n' : *at == 't' ? '\t' : *at);
            at++;
        }
    }
    *to = '\0';
}

static void enter_file(struct lexer *lexer, const char *name, bool marked_system)
{
    struct strings *files = &lexer->tokens.files;
    size_t known = 0;
    while (known < files->count && !text_equal(files->items[known], name))
        known++;
    /* A system macro marks the user's own file as a system one while it expands. */
    lexer->in_system = known == files->count && (marked_system || name[0] == '<' ||
                                                 text_ends_with(name, "//")); /* gcc's own folder */
    if (lexer->in_system)
        return;
    if (known == files->count)
        strings_add(files, name);
    lexer->file = known;
}

/* A line marker reads: # LINE "FILE" FLAGS, where flag 3 means a system header. */
static const char *after_directive(struct lexer *lexer, const char *at)
{
    const char *end = at + strcspn(at, "\n");
    size_t digits = at[1] == ' ' ? strspn(at + 2, "0123456789") : 0;
    if (digits == 0 || !text_starts_with(at + 2 + digits, " \""))
        return end;
    const char *quoted = at + 3 + digits, *flags = after_quoted(quoted);
    char *name = allocate((size_t)(flags - quoted), 1);
    decode(quoted, (size_t)(flags - quoted), name);
    enter_file(lexer, name, flags < end && memchr(flags, '3', (size_t)(end - flags)));
    free(name);
    return end;
}

static const char *after_token(struct lexer *lexer, const char *at)
{
    struct token token = {.start = at, .kind = TOKEN_OTHER, .file = lexer->file};
    if (isdigit((unsigned char)at[at[0] == '.'])) {
        token.kind = TOKEN_NUMBER;
        at = after_number(at);
    } else if (is_word_byte(*at)) {
        token.kind = TOKEN_WORD;
        while (is_word_byte(*at))
            at++;
    } else if (*at == '"' || *at == '\'') {
        token.kind = *at == '"' ? TOKEN_STRING : TOKEN_OTHER;
        at = after_quoted(at);
    } else {
        at++;
    }
    token.length = (size_t)(at - token.start);
    struct tokens *tokens = &lexer->tokens;
    if (!lexer->in_system) {
        tokens->items = grow_by_one(tokens->items, tokens->count, sizeof token);
        tokens->items[tokens->count++] = token;
    }
    return at;
}

struct tokens tokens_of(const char *text)
{
    struct lexer lexer = {0};
    for (const char *at = text; *at;) {
        if (isspace((unsigned char)*at)) {
            at++;
        } else if (*at == '#') {
            at = after_directive(&lexer, at);
        } else if (at[0] == '/' && at[1] == '/') {
            at += strcspn(at, "\n");
        } else if (at[0] == '/' && at[1] == '*') {
            const char *end = strstr(at + 2, "*/");
            at = end ? end + 2 : at + strlen(at);
        } else {
            at = after_token(&lexer, at);
        }
    }
    return lexer.tokens;
}

void tokens_free(struct tokens *tokens)
{
    free(tokens->items);
    strings_free(&tokens->files);
    *tokens = (struct tokens){0};
}

bool token_is(const struct token *token, const char *text)
{
    return strncmp(token->start, text, token->length) == 0 && text[token->length] == '\0';
}

bool span_has(struct span span, const char *text)
{
    return span_has_run(span, (const char *const[]){text, NULL});
}

bool span_has_run(struct span span, const char *const *texts)
{
    for (const struct token *token = span.first; token < span.end; token++) {
        size_t same = 0;
        while (texts[same] && token + same < span.end && token_is(token + same, texts[same]))
            same++;
        if (!texts[same])
            return true;
    }
    return false;
}

const struct token *span_closing(struct span span)
{
    int depth = 0;
    for (const struct token *token = span.first; token < span.end; token++) {
        if (token->kind != TOKEN_OTHER)
            continue;
        depth += (strchr("([{", *token->start) != NULL) - (strchr(")]}", *token->start) != NULL);
        if (depth <= 0)
            return token;
    }
    return span.end;
}

void span_strings(struct span span, struct strings *strings)
{
    for (const struct token *token = span.first; token < span.end; token++) {
        char *text = allocate(1, 1);
        for (; token < span.end && !token_is(token, ","); token++) {
            if (token->kind != TOKEN_STRING)
                continue;
            text = must(realloc(text, strlen(text) + token->length + 1));
            decode(token->start, token->length, text);
        }
        strings_add(strings, text);
        free(text);
        if (token == span.end)
            break;
    }
}
