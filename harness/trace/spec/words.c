#include "trace/spec/words.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "base/utf8.h"
#include "trace/fields.h"
#include "trace/trace.h"

enum {
    MAX_EXPONENT = 8,
    MAX_DRIFT = 1000000
};

struct words words_of(char *line)
{
    struct words words;
    words.rest = line;
    words_advance(&words);
    return words;
}

/* A comma may follow a word, but not stand inside one: 2,000 is never read as two numbers. */
void words_advance(struct words *words)
{
    char *start = skip_blanks(words->rest), *end = start;
    while (!at_field_end(end))
        end++;
    words->word = start;
    words->rest = end + blank_length(end);
    *end = '\0';
    if (end > start + 1 && end[-1] == ',')
        end[-1] = '\0';
}

bool words_accept(struct words *words, const char *keyword)
{
    if (strcasecmp(words->word, keyword) != 0)
        return false;
    words_advance(words);
    return true;
}

bool words_at_number(const struct words *words)
{
    return is_digit(*words->word) || *words->word == '-';
}

void words_expected(const struct words *words, const char *what, struct error *error)
{
    if (*words->word)
        error_set(error, "expected %s, not '%.*s'", what, utf8_fit(words->word, 40), words->word);
    else
        error_set(error, "expected %s, but the line ends", what);
}

bool words_count(struct words *words, uint64_t *count, struct error *error)
{
    if (!parse_count(words->word, count))
        return expected(words, "a whole number, in digits alone", error);
    words_advance(words);
    return true;
}

bool words_size(struct words *words, uint64_t *size, struct error *error)
{
    if (!parse_size(words->word, size) || *size > TRACE_MAX_REQUEST)
        return expected(words, "a number from 0 to 2^60, such as 24 or 4K", error);
    words_advance(words);
    return true;
}

bool words_real(struct words *words, double most, double *value, struct error *error)
{
    if (!parse_real(words->word, value) || *value <= 0 || *value > most) {
        char *what = text_format("a number above 0 and up to %.0f", most);
        words_expected(words, what, error);
        free(what);
        return false;
    }
    words_advance(words);
    return true;
}

static bool read_range(struct words *words, struct distribution *range, struct error *error)
{
    return words_size(words, &range->low, error) && words_size(words, &range->high, error) &&
           (range->low <= range->high || fail(error, "the range's low end is above its high end"));
}

/* VALUE or VALUE:WEIGHT, one or more times. */
static bool read_choices(struct words *words, struct distribution *from, struct error *error)
{
    struct choice choice = {0};
    do {
        uint64_t weight = 1;
        char *colon = strchr(words->word, ':');
        if (colon) {
            if (!parse_count(colon + 1, &weight) || weight == 0 || weight > UINT32_MAX)
                return expected(words, "a value and a whole weight from 1, such as 24:3", error);
            *colon = '\0';
        }
        if (!words_size(words, &choice.value, error))
            return false;
        choice.weight_so_far += weight;
        from->choices = grow_by_one(from->choices, from->choice_count, sizeof choice);
        from->choices[from->choice_count++] = choice;
    } while (words_at_number(words));
    return true;
}

static bool read_shape(struct words *words, struct distribution *from, struct error *error)
{
    if (words_accept(words, "uniform")) {
        from->shape = SHAPE_UNIFORM;
        return read_range(words, from, error);
    }
    if (words_accept(words, "power")) {
        from->shape = SHAPE_POWER;
        return read_range(words, from, error) &&
               (from->low > 0 || fail(error, "a power law cannot start at 0")) &&
               words_real(words, MAX_EXPONENT, &from->exponent, error);
    }
    if (words_accept(words, "exponential")) {
        from->shape = SHAPE_EXPONENTIAL;
        return words_size(words, &from->low, error);
    }
    if (words_accept(words, "choice")) {
        from->shape = SHAPE_CHOICE;
        return read_choices(words, from, error);
    }
    if (words_accept(words, "rest")) {
        from->shape = SHAPE_REST;
        return true;
    }
    from->shape = SHAPE_FIXED;
    return words_at_number(words)
               ? words_size(words, &from->low, error)
               : expected(words, "a number, uniform, power, exponential or choice", error);
}

bool words_distribution(struct words *words, struct distribution *distribution, struct error *error)
{
    return read_shape(words, distribution, error) &&
           (!words_accept(words, "drift") ||
            words_real(words, MAX_DRIFT, &distribution->drift, error));
}
