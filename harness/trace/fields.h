/* The words and numbers on one line of a trace. Inline, as they run for every operation. */
#ifndef HEAPMARK_TRACE_FIELDS_H
#define HEAPMARK_TRACE_FIELDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/utf8.h"

/* The bytes of the blank at `at`, or 0. Text from a web page has no-break spaces, DOS ends a file
 * with Ctrl-Z, and `cat` leaves byte-order marks inside one. */
static inline size_t blank_length(const char *at)
{
    if (*at == ' ' || *at == '\t' || *at == '\f' || *at == '\v' || *at == '\x1a')
        return 1;
    if (at[0] == '\xc2' && at[1] == '\xa0')
        return 2;
    return at[0] == '\xef' && at[1] == '\xbb' && at[2] == '\xbf' ? 3 : 0;
}

static inline char *skip_blanks(char *at)
{
    for (size_t length; (length = blank_length(at));)
        at += length;
    return at;
}

static inline bool at_line_end(const char *at)
{
    return *at == '\0' || *at == '#';
}

static inline bool at_field_end(const char *at)
{
    return blank_length(at) || at_line_end(at);
}

/* For quoting in a message: never more than a few dozen bytes. */
static inline int field_length(const char *at)
{
    size_t length = 0;
    while (length < 40 && !at_field_end(at + length))
        length++;
    return utf8_fit(at, length);
}

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

enum field {
    FIELD_NUMBER,
    FIELD_ABSENT,
    FIELD_NEGATIVE,
    FIELD_TOO_LARGE,
    FIELD_NOT_NUMBER
};

/* After FIELD_NUMBER, *at is at the next field. */
static inline enum field take_number(char **at, uint64_t *number)
{
    char *next = *at;
    if (at_line_end(next))
        return FIELD_ABSENT;
    if (*next == '-' && is_digit(next[1]))
        return FIELD_NEGATIVE;
    next += *next == '+' && is_digit(next[1]);
    uint64_t value = 0;
    for (; is_digit(*next); next++)
        if (__builtin_mul_overflow(value, 10, &value) ||
            __builtin_add_overflow(value, *next - '0', &value))
            return FIELD_TOO_LARGE;
    if (!at_field_end(next))
        return FIELD_NOT_NUMBER;
    *number = value;
    *at = skip_blanks(next);
    return FIELD_NUMBER;
}

#endif
