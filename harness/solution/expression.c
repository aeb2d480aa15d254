#include "solution/expression.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_EXPRESSION = 500 /* tokens, which bounds the recursion */
};

struct value {
    double number;
    bool whole; /* of an integer type, whose division rounds down */
};

/* What is left to read. */
struct input {
    const struct token *first, *end;
    size_t word;
};

static const struct value no_value = {NAN, false};

static struct value binary(struct input *rest, int level);

static bool take(struct input *rest, const char *characters)
{
    size_t count = strlen(characters);
    if ((size_t)(rest->end - rest->first) < count)
        return false;
    for (size_t i = 0; i < count; i++)
        if (rest->first[i].kind != TOKEN_OTHER || *rest->first[i].start != characters[i])
            return false;
    rest->first += count;
    return true;
}

static struct value literal(const struct token *token)
{
    const char *end = token->start + token->length;
    char *after;
    struct value value = {(double)strtoull(token->start, &after, 0), true};
    if (after + strspn(after, "uUlL") == end)
        return value;
    value = (struct value){strtod(token->start, &after), false};
    return after + strspn(after, "fFlL") == end ? value : no_value;
}

static struct value size_of_type(struct input *rest)
{
    static const struct {
        const char *name;
        size_t size; /* 0 for a word */
    } types[] = {{"*", 0},      {"size_t", 0},   {"uintptr_t", 0}, {"intptr_t", 0}, {"long", 0},
                 {"double", 8}, {"uint64_t", 8}, {"int64_t", 8},   {"char", 1},     {"short", 2},
                 {"int", 4},    {"unsigned", 4}, {"int32_t", 4},   {"uint32_t", 4}};
    struct span type = {rest->first, span_closing((struct span){rest->first, rest->end})};
    rest->first = type.end;
    if (!take(rest, ")"))
        return no_value;
    if (span_has_run(type, (const char *const[]){"long", "long", NULL}) && !span_has(type, "*"))
        return (struct value){8, true};
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (span_has(type, types[i].name))
            return (struct value){(double)(types[i].size ? types[i].size : rest->word), true};
    return no_value;
}

static struct value operand(struct input *rest)
{
    if (rest->first < rest->end && token_is(rest->first, "sizeof")) {
        rest->first++;
        return size_of_type(rest);
    }
    if (take(rest, "-")) {
        struct value value = operand(rest);
        return (struct value){-value.number, value.whole};
    }
    if (!take(rest, "("))
        return rest->first < rest->end && rest->first->kind == TOKEN_NUMBER ? literal(rest->first++)
                                                                            : no_value;
    struct span type = {rest->first, rest->first};
    while (type.end < rest->end && type.end->kind == TOKEN_WORD && !token_is(type.end, "sizeof"))
        type.end++;
    if (type.end == type.first) {
        struct value value = binary(rest, 0);
        return take(rest, ")") ? value : no_value;
    }
    rest->first = type.end;
    struct value value = take(rest, ")") ? operand(rest) : no_value;
    bool whole = !span_has(type, "double") && !span_has(type, "float");
    return (struct value){whole ? trunc(value.number) : value.number, whole};
}

static struct value apply(char operation, struct value left, struct value right)
{
    double a = left.number, b = right.number;
    double result = operation == '<'   ? a * exp2(b)
                    : operation == '>' ? a / exp2(b)
                    : operation == '+' ? a + b
                    : operation == '-' ? a - b
                    : operation == '*' ? a * b
                                       : a / b;
    bool whole = left.whole && right.whole;
    return (struct value){whole ? trunc(result) : result, whole};
}

static struct value binary(struct input *rest, int level)
{
    static const char *const levels[][2] = {{"<<", ">>"}, {"+", "-"}, {"*", "/"}};
    if (level == (int)COUNT_OF(levels))
        return operand(rest);
    struct value value = binary(rest, level + 1);
    for (;;) {
        const char *const *pair = levels[level];
        const char *operation = take(rest, pair[0]) ? pair[0] : take(rest, pair[1]) ? pair[1] : "";
        if (!*operation)
            return value;
        value = apply(*operation, value, binary(rest, level + 1));
    }
}

double expression_value(struct span span, size_t word)
{
    if (span.end - span.first > LONGEST_EXPRESSION)
        return NAN;
    struct input rest = {span.first, span.end, word};
    double number = binary(&rest, 0).number;
    return rest.first == rest.end && isfinite(number) ? number : NAN;
}
