/* Numbers as spreadsheets show them: 1234.5, 1,234.5, 1.234,5, 1 234,5, 1'234.5, 1,2E+03, 74.5% */
#ifndef HEAPMARK_RESULTS_NUMERAL_H
#define HEAPMARK_RESULTS_NUMERAL_H

#include <stdbool.h>

enum decimal_mark {
    MARK_POINT = 1,
    MARK_COMMA = 2
};

/* What the text means under each decimal mark; NAN where it is no number. "1,234" is 1234 under
 * the first and 1.234 under the second. */
struct numeral {
    double with_point, with_comma;
    bool grouped; /* a point or a comma may be setting off thousands */
    bool percent; /* the values are divided by 100 already */
    bool blank;   /* nothing, or a word for nothing, such as NA */
};

struct numeral numeral_read(const char *text);

#endif
