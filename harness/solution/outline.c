#include "solution/outline.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"

static bool takes_brackets_but_is_no_function(const struct token *token)
{
    static const char *const words[] = {"__attribute__", "__attribute", "__typeof__",    "typeof",
                                        "_Alignas",      "__asm__",     "_Static_assert"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (token_is(token, words[i]))
            return true;
    return false;
}

/* Adds the function that a declaration names, if it names one. */
static struct function *add_function(struct outline *outline, struct span declaration)
{
    if (span_has(declaration, "=") || span_has(declaration, "typedef"))
        return NULL;
    for (const struct token *name = declaration.first; name + 1 < declaration.end; name++) {
        if (name->kind != TOKEN_WORD || !token_is(name + 1, "("))
            continue;
        const struct token *closing = span_closing((struct span){name + 1, declaration.end});
        if (closing == declaration.end)
            return NULL;
        if (takes_brackets_but_is_no_function(name)) {
            name = closing;
            continue;
        }
        outline->functions =
            grow_by_one(outline->functions, outline->function_count, sizeof *outline->functions);
        struct function *function = &outline->functions[outline->function_count++];
        *function = (struct function){.name = text_format("%.*s", (int)name->length, name->start),
                                      .before = {declaration.first, name},
                                      .parameters = {name + 2, closing}};
        return function;
    }
    return NULL;
}

/* Returns true if the braces were a function's body, which ends the declaration. */
static bool take_braces(struct outline *outline, struct span declaration, struct span inside)
{
    if (span_has_run(declaration, (const char *const[]){"team", "=", NULL})) {
        outline->has_team = true;
        outline->team = inside;
        return false;
    }
    /* In an old-style definition, the parameters' types have already ended the declaration. */
    bool old_style = declaration.first == declaration.end && outline->function_count > 0;
    struct function *function = old_style ? &outline->functions[outline->function_count - 1]
                                          : add_function(outline, declaration);
    if (function) {
        function->defined = true;
        function->body = inside;
    }
    return function != NULL;
}

/* Adds the name that each declarator declares: its last word outside brackets and before any "=",
 * or the word in (*name). */
static void add_declared(struct span declaration, struct strings *names)
{
    const struct token *name = NULL;
    bool settled = false;
    for (const struct token *token = declaration.first; token <= declaration.end; token++) {
        if (token == declaration.end || token_is(token, ",")) {
            if (name)
                strings_add_format(names, "%.*s", (int)name->length, name->start);
            name = NULL;
            settled = false;
        } else if (token->kind == TOKEN_OTHER && strchr("([{", *token->start)) {
            const struct token *closing = span_closing((struct span){token, declaration.end});
            if (!settled && token_is(token, "{"))
                name = NULL; /* it was a structure's tag */
            else if (!settled && closing > token + 2 && *token->start == '(' &&
                     token_is(token + 1, "*"))
                name = token + 2;
            token = closing - (closing == declaration.end);
        } else if (token_is(token, "=")) {
            settled = true;
        } else if (!settled && token->kind == TOKEN_WORD &&
                   !takes_brackets_but_is_no_function(token)) {
            name = token;
        }
    }
}

static void take_declaration(struct outline *outline, struct span declaration)
{
    if (!span_has(declaration, "{") && add_function(outline, declaration))
        return;
    bool only_a_tag =
        declaration.end - declaration.first == 2 && token_is(declaration.first, "struct");
    if (!only_a_tag && !span_has(declaration, "typedef") && !span_has(declaration, "extern"))
        add_declared(declaration, span_has(declaration, "static") ? &outline->static_variables
                                                                  : &outline->variables);
}

static void take_externs(struct outline *outline)
{
    struct span all = span_of(&outline->tokens);
    for (const struct token *token = all.first; token < all.end; token++) {
        if (!token_is(token, "extern"))
            continue;
        const struct token *end = token;
        while (end < all.end && !token_is(end, ";") && !token_is(end, "{"))
            end++;
        if (end < all.end && token_is(end, ";"))
            add_declared((struct span){token, end}, &outline->externs);
    }
}

/* C++ has declarations inside `extern "C" {` and `namespace name {`. */
static bool opens_scope(struct span before)
{
    ptrdiff_t length = before.end - before.first;
    return (length == 2 && token_is(before.first, "extern") &&
            before.first[1].kind == TOKEN_STRING) ||
           (length > 0 && token_is(before.first, "namespace"));
}

struct outline outline_of(char *text)
{
    struct outline outline = {.text = text, .tokens = tokens_of(text)};
    struct span all = span_of(&outline.tokens);
    const struct token *start = all.first;
    for (const struct token *token = all.first; token < all.end; token++) {
        if (token_is(token, ";")) {
            take_declaration(&outline, (struct span){start, token});
            start = token + 1;
        } else if (token_is(token, "}") ||
                   (token_is(token, "{") && opens_scope((struct span){start, token}))) {
            start = token + 1;
        } else if (token_is(token, "{")) {
            const struct token *closing = span_closing((struct span){token, all.end});
            if (closing == all.end)
                break;
            if (take_braces(&outline, (struct span){start, token},
                            (struct span){token + 1, closing}))
                start = closing + 1;
            token = closing;
        }
    }
    take_externs(&outline);
    return outline;
}

void outline_free(struct outline *outline)
{
    for (size_t i = 0; i < outline->function_count; i++)
        free(outline->functions[i].name);
    free(outline->functions);
    strings_free(&outline->variables);
    strings_free(&outline->static_variables);
    strings_free(&outline->externs);
    tokens_free(&outline->tokens);
    free(outline->text);
    *outline = (struct outline){0};
}

static const struct function *find(const struct outline *outline, const char *name, bool defined)
{
    for (size_t i = 0; i < outline->function_count; i++)
        if ((outline->functions[i].defined || !defined) &&
            text_equal(outline->functions[i].name, name))
            return &outline->functions[i];
    return NULL;
}

const struct function *outline_definition(const struct outline *outline, const char *name)
{
    return find(outline, name, true);
}

const struct function *outline_declaration(const struct outline *outline, const char *name)
{
    return find(outline, name, false);
}

bool outline_uses(const struct outline *outline, const char *word)
{
    struct span all = span_of(&outline->tokens);
    for (const struct token *token = all.first; token < all.end; token++) {
        if (!token_is(token, "="))
            continue;
        for (; token < all.end && !token_is(token, ";"); token++)
            if (token_is(token, word))
                return true;
        if (token == all.end)
            break;
    }
    for (size_t i = 0; i < outline->function_count; i++)
        if (span_has(outline->functions[i].body, word))
            return true;
    return false;
}

const char *outline_include(const struct outline *outline, const char *base)
{
    const struct strings *files = &outline->tokens.files;
    for (size_t i = 1; i < files->count; i++)
        if (text_equal(path_base(files->items[i]), base))
            return files->items[i];
    return NULL;
}
