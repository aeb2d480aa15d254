#include "solution/outline.h"

#include <stdlib.h>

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

struct outline outline_of(char *text)
{
    struct outline outline = {.text = text, .tokens = tokens_of(text)};
    struct span all = span_of(&outline.tokens);
    const struct token *start = all.first;
    for (const struct token *token = all.first; token < all.end; token++) {
        if (token_is(token, ";")) {
            if (!span_has((struct span){start, token}, "{"))
                add_function(&outline, (struct span){start, token});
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
    return outline;
}

void outline_free(struct outline *outline)
{
    for (size_t i = 0; i < outline->function_count; i++)
        free(outline->functions[i].name);
    free(outline->functions);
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
