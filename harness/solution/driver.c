/* Drivers descend from one another and keep their variables' names, which is all we go by. */
#include "solution/driver.h"

#include <stdlib.h>
#include <string.h>

#include "solution/course_files.h"
#include "solution/tokens.h"
#include "solution/tools.h"

#define INDEX "perfindex points_final"
#define PARTS "p1 p2 points_final_util points_final_throughput"
#define FIGURES "avg_mm_util avg_mm_throughput avg_mm_harm_throughput"
#define CONSTANTS                                                                                  \
    "UTIL_WEIGHT AVG_LIBC_THRUPUT MIN_SPACE MAX_SPACE MIN_SPEED MAX_SPEED POINTS_FINAL "           \
    "min_throughput max_throughput compute_scaled_score score_component double"

static bool token_is_one_of(const struct token *token, const char *words)
{
    char *text = text_format("%.*s", (int)token->length, token->start);
    bool is = is_one_of(text, words);
    free(text);
    return is;
}

/* The known formulas use each measured figure once, and no number but 0, 1 and 100. */
static bool is_known_expression(struct span rest)
{
    unsigned figures = 0;
    for (const struct token *token = rest.first; token < rest.end; token++) {
        double number = token->kind == TOKEN_NUMBER ? strtod(token->start, NULL) : 0;
        if (number != 0 && number != 1 && number != 100)
            return false;
        if (token->kind == TOKEN_WORD && !token_is_one_of(token, PARTS " " CONSTANTS) &&
            (!token_is_one_of(token, FIGURES) || ++figures > 1))
            return false;
    }
    return true;
}

static bool has_known_formula(struct span all)
{
    bool sets_index = false;
    for (const struct token *token = all.first; token + 2 < all.end; token++) {
        bool assigns = token_is(token + 1, "=") && !token_is(token + 2, "=");
        bool adjusts = token_is(token + 2, "=") && strchr("+-*/", *token[1].start);
        if ((!assigns && !adjusts) || !token_is_one_of(token, INDEX " " PARTS))
            continue;
        const struct token *end = token;
        while (end < all.end && !token_is(end, ";") && !(token_is(end, ",") && end == token + 3))
            end++;
        if (adjusts || !is_known_expression((struct span){token + 2, end}))
            return false;
        sets_index |= token_is_one_of(token, INDEX);
    }
    return sets_index && span_has(all, "UTIL_WEIGHT");
}

struct driver driver_read(const struct strings *folders)
{
    static const char *const names[] = {"mdriver.c", "mdriver.cpp", "mdriver.cc"};
    struct driver driver = {0};
    for (size_t i = 0; !driver.path && i < COUNT_OF(names); i++)
        driver.path = course_file(folders, names[i]);
    char *text = course_file_text(driver.path);
    if (!text)
        return driver;
    struct tokens tokens = tokens_of(text);
    driver.harmonic_speed = strstr(text, "tput_harm") != NULL;
    driver.weighs_traces = span_has(span_of(&tokens), "WUTIL");
    driver.own_formula = !has_known_formula(span_of(&tokens));
    tokens_free(&tokens);
    free(text);
    return driver;
}
