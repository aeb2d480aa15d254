#include "trace/reader.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "base/number.h"
#include "base/utf8.h"
#include "trace/fields.h"

enum {
    MAX_HEADER = 4,
    MAX_TITLE_LINES = 3
};

#define NO_COUNT UINT64_MAX
#define NO_SIZE UINT64_MAX

struct reader {
    const char *path;
    struct trace_sink *sink;
    uint64_t line;

    uint64_t header[MAX_HEADER], header_lines[MAX_HEADER];
    size_t header_count;
    uint64_t titles, title_line;
    bool in_body;
    uint64_t promised, promise_line; /* the header's count of operations, or NO_COUNT */

    uint64_t ops, left_over; /* `ops` counts the writes too, as a header does */
    uint64_t writes, first_write;
    uint16_t thread;
    uint64_t last_size, sizes_left_out, first_left_out;
};

/* "# key: value", where the key is one word in lower case. Anything else is a plain comment. */
static bool read_comment(struct reader *reader, char *text, struct error *error)
{
    char *key = skip_blanks(text);
    size_t length = strspn(key, "abcdefghijklmnopqrstuvwxyz-");
    if (length == 0 || key[length] != ':')
        return true;
    key[length] = '\0';
    const char *value = text_trim(key + length + 1);
    uint64_t number;
    if (text_equal(key, TRACE_VERSION_KEY))
        return (parse_count(value, &number) && number <= TRACE_VERSION) ||
               fail(error, "this is trace format %.*s, which needs a newer heapmark",
                    utf8_fit(value, 20), value);
    if (text_equal(key, "thread") && parse_count(value, &number)) {
        reader->thread = (uint16_t)number;
        return number <= UINT16_MAX || fail(error, "a thread's number is at most %d", UINT16_MAX);
    }
    struct trace_sink *sink = reader->sink;
    return !sink->note || reader->left_over || sink->note(sink, key, value, error);
}

static bool refuse_field(enum field field, const char *what, const char *at, struct error *error)
{
    if (field == FIELD_ABSENT)
        return fail(error, "the %s is missing", what);
    return fail(error, "the %s '%.*s' is %s", what, field_length(at), at,
                field == FIELD_NEGATIVE    ? "negative"
                : field == FIELD_TOO_LARGE ? "too large"
                                           : "not a whole number");
}

static bool need_number(char **at, const char *what, uint64_t *number, struct error *error)
{
    enum field field = take_number(at, number);
    return field == FIELD_NUMBER || refuse_field(field, what, *at, error);
}

static bool read_id(char **at, uint64_t *id, struct error *error)
{
    char *start = *at;
    if (start[0] == '-' && start[1] == '1' && at_field_end(start + 2)) {
        *id = REQUEST_NULL_ID;
        *at = skip_blanks(start + 2);
        return true;
    }
    return need_number(at, "id", id, error) &&
           (*id != REQUEST_NULL_ID || refuse_field(FIELD_TOO_LARGE, "id", start, error));
}

/* The lab's driver keeps the last size that it read when a line has none. */
static bool read_size(struct reader *reader, char **at, uint64_t *size, struct error *error)
{
    if (at_line_end(*at) && reader->last_size != NO_SIZE) {
        if (reader->sizes_left_out++ == 0)
            reader->first_left_out = reader->line;
    } else if (!need_number(at, "size", &reader->last_size, error)) {
        return false;
    }
    *size = reader->last_size;
    return true;
}

static bool read_operation(struct reader *reader, char *at, struct error *error)
{
    char letter = (char)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
    if ((letter != 'a' && letter != 'f' && letter != 'r' && letter != 'c' && letter != 'm' &&
         letter != 'w') ||
        !at_field_end(at + 1))
        return fail(error, "unknown operation '%.*s': expected a, r, f, c or m", field_length(at),
                    at);
    struct request request = {.letter = letter, .thread = reader->thread};
    at = skip_blanks(at + 1);
    if (!read_id(&at, &request.id, error) ||
        (letter != 'f' && !read_size(reader, &at, &request.size, error)) ||
        (letter == 'm' && !need_number(&at, "alignment", &request.alignment, error)))
        return false;
    if (!at_line_end(at))
        return fail(error, "unexpected '%.*s' after the operation", field_length(at), at);
    reader->ops++;
    if (letter == 'w') { /* MIT's: the program writes to the block, and the allocator has no part */
        if (reader->writes++ == 0)
            reader->first_write = reader->line;
        return true;
    }
    reader->sink->line = reader->line;
    return reader->sink->request(reader->sink, &request, error);
}

static bool only_numbers(char *at)
{
    uint64_t number;
    while (take_number(&at, &number) == FIELD_NUMBER) {
    }
    return at_line_end(at);
}

static bool looks_like_operation(char *at)
{
    const char *second = skip_blanks(at + 1);
    return isalpha((unsigned char)*at) && at_field_end(at + 1) &&
           (is_digit(*second) || *second == '-' || at_line_end(second));
}

static bool read_header_line(struct reader *reader, char *at, struct error *error)
{
    if (reader->header_count == 0 && !only_numbers(at)) {
        if (reader->titles++ == 0)
            reader->title_line = reader->line;
        return reader->titles <= MAX_TITLE_LINES ||
               fail(error, "this is not a trace: expected a header of numbers, or an operation "
                           "such as 'a 0 24'");
    }
    for (; !at_line_end(at); reader->header_count++) {
        if (reader->header_count == MAX_HEADER)
            return fail(error, "the header has more than %d numbers", MAX_HEADER);
        reader->header_lines[reader->header_count] = reader->line;
        if (!need_number(&at, "header's number", &reader->header[reader->header_count], error))
            return false;
    }
    return true;
}

static bool end_header(struct reader *reader, struct error *error)
{
    reader->in_body = true;
    if (reader->header_count == 0)
        return true;
    if (reader->header_count % 2)
        return fail(error, "the header above has %zu number%s, where 2 or 4 are expected",
                    reader->header_count, plural(reader->header_count));
    size_t count_at = reader->header_count / 2;
    reader->promised = reader->header[count_at];
    reader->promise_line = reader->header_lines[count_at];
    if (reader->header_count == MAX_HEADER && reader->header[0] <= WEIGHT_SPEED)
        reader->sink->weight = (enum trace_weight)reader->header[0];
    if (reader->promised > 0 && reader->promised <= TRACE_MAX_OPS)
        return true;
    reader->line = reader->promise_line;
    return fail(error, "the header says %s operations; a trace has from 1 to the limit of %s",
                count_text(reader->promised).text, count_text(TRACE_MAX_OPS).text);
}

static bool read_line(struct reader *reader, char *line, struct error *error)
{
    char *at = skip_blanks(line);
    if (at_line_end(at))
        return *at == '\0' || read_comment(reader, at + 1, error);
    if (!reader->in_body) {
        bool after_header = reader->header_count > 0 && isalpha((unsigned char)*at);
        if (!after_header && !looks_like_operation(at))
            return read_header_line(reader, at, error);
        if (!end_header(reader, error))
            return false;
    }
    if (reader->ops < reader->promised)
        return read_operation(reader, at, error);
    reader->left_over++;
    return true;
}

static void add_warnings(const struct reader *reader, struct strings *warnings)
{
    if (reader->titles && !reader->header_count)
        strings_add_format(warnings,
                           "%s:%" PRIu64 ": this is no operation, and was taken as a title",
                           reader->path, reader->title_line);
    if (reader->sizes_left_out)
        strings_add_format(warnings,
                           "%s:%" PRIu64 ": the size is left out (%s in all); the previous size "
                           "is used, as the lab's driver does",
                           reader->path, reader->first_left_out,
                           count_text(reader->sizes_left_out).text);
    if (reader->writes)
        strings_add_format(warnings,
                           "%s:%" PRIu64 ": 'w' lines (%s in all) call no allocator, and are "
                           "neither counted nor timed",
                           reader->path, reader->first_write, count_text(reader->writes).text);
    if (reader->left_over)
        strings_add_format(warnings,
                           "%s:%" PRIu64 ": stopped at the header's count of %s operations, as the "
                           "lab's driver does, with %s more left; to include them, change that "
                           "number to %" PRIu64,
                           reader->path, reader->promise_line, count_text(reader->ops).text,
                           count_text(reader->left_over).text, reader->ops + reader->left_over);
    else if (reader->promised != NO_COUNT && reader->ops < reader->promised)
        strings_add_format(warnings,
                           "%s:%" PRIu64 ": the header says %s operations but there are %s; the "
                           "file may be cut short",
                           reader->path, reader->promise_line, count_text(reader->promised).text,
                           count_text(reader->ops).text);
}

bool trace_read(struct infile *in, const char *path, struct trace_sink *sink, struct error *error)
{
    struct reader reader = {.path = path, .sink = sink, .promised = NO_COUNT, .last_size = NO_SIZE};
    sink->weight = WEIGHT_BOTH;
    while (!sink->done) {
        char *line;
        size_t length;
        if (!infile_line(in, &line, &length, error))
            return false;
        if (!line)
            break;
        reader.line = infile_line_number(in);
        if (!read_line(&reader, line, error))
            return fail_within(error, "%s:%" PRIu64 ": ", path, reader.line);
    }
    if (sink->done)
        return true;
    if (reader.ops == reader.writes)
        return fail(error, "%s:%" PRIu64 ": %s", path, reader.line ? reader.line : 1,
                    reader.line ? "the file ends with no operation in it" : "the file is empty");
    if (sink->warnings)
        add_warnings(&reader, sink->warnings);
    return true;
}
