#include "base/utf8.h"

#include <locale.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "base/memory.h"

size_t utf8_decode(const char *text, uint32_t *character)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *character = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return 0;
    size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    *character = code;
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < least[length] || code > 0x10ffff || surrogate ? 0 : length;
}

int utf8_fit(const char *text, size_t most)
{
    uint32_t character;
    size_t length = 0;
    while (text[length]) {
        size_t step = utf8_decode(text + length, &character);
        step = step ? step : 1;
        if (length + step > most)
            break;
        length += step;
    }
    return (int)length;
}

bool utf8_valid(const char *text)
{
    uint32_t character;
    for (size_t length; *text; text += length)
        if ((length = utf8_decode(text, &character)) == 0)
            return false;
    return true;
}

/* C0 and C1 controls, line separators, the marks that turn the rest of a line around, and the two
 * code points that XML forbids. */
static bool is_control(uint32_t c)
{
    return c < 0x20 || (c >= 0x7f && c < 0xa0) || (c >= 0x2028 && c <= 0x202e) ||
           (c >= 0x2066 && c <= 0x2069) || c == 0xfffe || c == 0xffff;
}

static char *spelled_out(const char *text, bool controls_too)
{
    text = text ? text : "";
    char *copy = allocate(strlen(text) + 1, sizeof "\\xNN"), *end = copy;
    while (*text) {
        uint32_t character;
        size_t length = utf8_decode(text, &character);
        if (length == 0)
            end += sprintf(end, "\\x%02x", (unsigned char)*text++);
        else if (!controls_too || !is_control(character))
            end = mempcpy(end, text, length);
        else if (character == '\n' || character == '\t')
            end = stpcpy(end, character == '\n' ? "\\n" : "\\t");
        else
            end += sprintf(end, character < 0x80 ? "\\x%02x" : "\\u%04x", character);
        text += length;
    }
    return copy;
}

char *utf8_mended(const char *text)
{
    return spelled_out(text, false);
}

char *utf8_printable(const char *text)
{
    return spelled_out(text, true);
}

void put_printable(FILE *out, const char *before, const char *text, const char *after)
{
    char *printable = utf8_printable(text);
    fprintf(out, "%s%s%s", before, printable, after);
    free(printable);
}

static locale_t unicode;

static void load_unicode(void)
{
    unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
}

size_t utf8_columns(const char *text)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_unicode);
    locale_t before = uselocale(unicode);
    size_t columns = 0;
    while (*text) {
        uint32_t character;
        size_t length = utf8_decode(text, &character);
        int width = length ? wcwidth((wchar_t)character) : 1;
        columns += width < 0 ? 1 : (size_t)width;
        text += length ? length : 1;
    }
    uselocale(before);
    return columns;
}
