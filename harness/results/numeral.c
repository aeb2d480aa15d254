#include "results/numeral.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/number.h"
#include "base/text.h"

static const char digits[] = "0123456789";

/* Spells typographic spaces, apostrophes and minus signs in ASCII, in place. */
static void simplify(char *text)
{
    static const struct {
        const char *from;
        char to;
    } signs[] = {{"\u00a0", ' '}, {"\u202f", ' '}, {"\u2009", ' '}, {"\u2019", '\''},
                 {"\u2212", '-'}, {"\u2013", '-'}, {"\u2014", '-'}};
    char *out = text;
    while (*text) {
        size_t i = 0;
        while (i < COUNT_OF(signs) && !text_starts_with(text, signs[i].from))
            i++;
        bool found = i < COUNT_OF(signs);
        *out++ = (char)(found ? signs[i].to : *text);
        text += found ? strlen(signs[i].from) : 1;
    }
    *out = '\0';
}

static double value_with(const char *text, char mark, char other, bool *grouped)
{
    char *plain = allocate(strlen(text) + 1, 1), *end = plain;
    if (*text == '-' || *text == '+')
        *end++ = *text++;
    size_t lead = strspn(text, digits);
    bool may_group = lead >= 1 && lead <= 3 && *text != '0';
    end = mempcpy(end, text, lead);
    text += lead;
    char separator = *text;
    may_group = may_group && (separator == other || separator == ' ' || separator == '\'');
    bool has_groups = false;
    for (; may_group && *text == separator && strspn(text + 1, digits) == 3; text += 4) {
        end = mempcpy(end, text + 1, 3);
        has_groups = true;
    }
    /* Nobody groups thousands before an exponent: 1.234E+05 has a decimal point. */
    bool ok = !strchr(text, other) && !(has_groups && strpbrk(text, "eE"));
    for (; *text; text++)
        *end++ = (char)(*text == mark ? '.' : *text);
    double value;
    ok = ok && parse_real(plain, &value);
    *grouped |= ok && has_groups && separator == other;
    free(plain);
    return ok ? value : NAN;
}

struct numeral numeral_read(const char *text)
{
    static const char *const nothings[] = {"", "-", "NA", "N/A", "#N/A", "NaN", "null"};
    struct numeral numeral = {0};
    char *copy = text_copy(text);
    simplify(copy);
    char *core = text_trim(copy);
    for (size_t i = 0; i < COUNT_OF(nothings); i++)
        numeral.blank |= strcasecmp(core, nothings[i]) == 0;
    numeral.percent = text_ends_with(core, "%");
    if (numeral.percent) {
        core[strlen(core) - 1] = '\0';
        core = text_trim(core);
    }
    double scale = numeral.percent ? 100 : 1;
    numeral.with_point = value_with(core, '.', ',', &numeral.grouped) / scale;
    numeral.with_comma = value_with(core, ',', '.', &numeral.grouped) / scale;
    free(copy);
    return numeral;
}
