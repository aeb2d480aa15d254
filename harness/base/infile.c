#include "base/infile.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/decoder.h"
#include "base/number.h"
#include "base/text.h"

enum {
    BUFFER = 4 * INFILE_MAX_LINE
};

struct infile {
    struct decoder *decoder;
    char *path;
    uint64_t line_number;
    char *line;
    size_t length;
    bool unread, at_end, after_cr;
    size_t start, end;
    char buffer[BUFFER + 1]; /* buffer[end] is 0, which stops the search for a line's end */
};

static struct decoder *open_decoder(const char *path, struct error *error)
{
    struct decoder *decoder = decoder_open(path, error);
    if (!decoder)
        error_prefix(error, "%s: ", path);
    return decoder;
}

struct infile *infile_open(const char *path, struct error *error)
{
    struct decoder *decoder = open_decoder(path, error);
    if (!decoder)
        return NULL;
    struct infile *in = allocate(1, sizeof *in);
    in->decoder = decoder;
    in->path = text_copy(path);
    return in;
}

static bool refill(struct infile *in, struct error *error)
{
    memmove(in->buffer, in->buffer + in->start, in->end - in->start);
    in->end -= in->start;
    in->start = 0;
    size_t got;
    if (!decoder_read(in->decoder, in->buffer + in->end, BUFFER - in->end, &got, error))
        return false;
    in->end += got;
    in->buffer[in->end] = '\0';
    in->at_end = got == 0;
    return true;
}

static size_t span_to_line_end(const char *text)
{
    const unsigned char *at = (const unsigned char *)text;
    while (*at > '\r' || (*at != '\n' && *at != '\r' && *at != '\0'))
        at++;
    return (size_t)((const char *)at - text);
}

static bool find_line(struct infile *in, struct error *error)
{
    for (;;) {
        if (in->after_cr && in->start < in->end) {
            in->start += in->buffer[in->start] == '\n';
            in->after_cr = false;
        }
        char *line = in->buffer + in->start;
        size_t length = span_to_line_end(line);
        bool ended = in->start + length < in->end;
        if (length > INFILE_MAX_LINE)
            return fail(error, "the line is longer than the limit of %s bytes",
                        count_text(INFILE_MAX_LINE).text);
        if (ended && line[length] == '\0')
            return fail(error, "there is a zero byte: this is not a text file");
        if (ended || in->at_end) {
            in->after_cr = line[length] == '\r';
            line[length] = '\0';
            in->start += length + ended;
            in->line = ended || length ? line : NULL;
            in->length = length;
            in->line_number += in->line != NULL;
            return true;
        }
        if (!refill(in, error))
            return false;
    }
}

bool infile_line(struct infile *in, char **line, size_t *length, struct error *error)
{
    if (!in->unread && !find_line(in, error))
        return fail_within(error, "%s:%" PRIu64 ": ", in->path, in->line_number + 1);
    in->unread = false;
    *line = in->line;
    *length = in->length;
    return true;
}

void infile_unread(struct infile *in)
{
    in->unread = true;
}

uint64_t infile_line_number(const struct infile *in)
{
    return in->line_number;
}

void infile_close(struct infile *in)
{
    if (!in)
        return;
    decoder_close(in->decoder);
    free(in->path);
    free(in);
}

static bool read_to_end(struct decoder *decoder, size_t limit, char **text, size_t *size,
                        struct error *error)
{
    for (size_t capacity = 0, got = 1; got > 0; *size += got) {
        if (*size > limit)
            return fail(error, "the file is longer than the limit of %s", size_text(limit).text);
        if (capacity - *size < BUFFER) {
            capacity += capacity / 2 + BUFFER;
            char *larger = realloc(*text, capacity + 1);
            if (!larger)
                return fail(error, "there is not enough memory to read it");
            *text = larger;
        }
        if (!decoder_read(decoder, *text + *size, BUFFER, &got, error))
            return false;
        (*text)[*size + got] = '\0';
    }
    return true;
}

char *infile_read_all(const char *path, size_t limit, size_t *size, struct error *error)
{
    struct decoder *decoder = open_decoder(path, error);
    if (!decoder)
        return NULL;
    char *text = NULL;
    size_t length = 0;
    if (!read_to_end(decoder, limit, &text, &length, error)) {
        error_prefix(error, "%s: ", path);
        free(text);
        text = NULL;
    }
    decoder_close(decoder);
    if (size)
        *size = length;
    return text;
}
