#include "trace/writer.h"

#include <endian.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "trace/live_blocks.h"
#include "trace/reader.h"
#include "trace/spool.h"

enum {
    BUFFER = 1 << 17,
    MAX_NOTE = 4096, /* longer than any operation's line, too */
    MAX_FIELD = 22,
    LEAST_HEAP_HINT = 4096
};

struct trace_writer {
    char *path;
    enum trace_style style;
    struct spool *spool;
    struct live_blocks live;
    uint64_t ops, ids;
    enum trace_weight weight;
    uint16_t thread;
    uint32_t *classic_ids, numbered_slots; /* by slot */
    bool refused;
    struct error refusal;
    size_t used;
    char buffer[BUFFER];
};

struct trace_writer *trace_writer_open(const char *path, enum trace_style style,
                                       struct error *error)
{
    struct spool *spool = spool_open(path, error);
    if (!spool)
        return NULL;
    struct trace_writer *writer = allocate(1, sizeof *writer);
    writer->path = text_copy(path);
    writer->style = style;
    writer->spool = spool;
    writer->weight = WEIGHT_BOTH;
    return writer;
}

static void flush(struct trace_writer *writer)
{
    spool_write(writer->spool, writer->buffer, writer->used);
    writer->used = 0;
}

/* Room for one more line. */
static char *line_start(struct trace_writer *writer)
{
    if (writer->used > BUFFER - MAX_NOTE)
        flush(writer);
    return writer->buffer + writer->used;
}

static void line_end(struct trace_writer *writer, char *at)
{
    *at++ = '\n';
    writer->used = (size_t)(at - writer->buffer);
}

/* The eight digits of a number below 10^8, the first in the low byte. All are worked out at once,
 * by splitting it in halves three times; the multiplications stand for / 100 and / 10. */
static inline uint64_t eight_digits(uint32_t number)
{
    uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
    uint64_t hundreds = fours * 10486 >> 20 & UINT64_C(0x0000007f0000007f);
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = twos * 103 >> 10 & UINT64_C(0x000f000f000f000f);
    return tens | (twos - 10 * tens) << 8;
}

/* A space and a number: printf would be most of the cost of a recording. It may write a few bytes
 * past the end that it returns. */
static inline char *put_field(char *at, uint64_t number)
{
    if (number >= 100000000)
        return at + snprintf(at, MAX_FIELD, " %" PRIu64, number);
    uint64_t digits = eight_digits((uint32_t)number);
    int zeros = __builtin_ctzll(digits | UINT64_C(1) << 56) / 8;
    uint64_t text = htole64((digits | UINT64_C(0x3030303030303030)) >> 8 * zeros);
    *at++ = ' ';
    memcpy(at, &text, sizeof text);
    return at + 8 - zeros;
}

static void put_line(struct trace_writer *writer, const struct request *request)
{
    char *at = line_start(writer);
    *at++ = request->letter;
    if (request->id == REQUEST_NULL_ID) {
        at = stpcpy(at, " -1");
    } else {
        at = put_field(at, request->id);
        if (request->id >= writer->ids)
            writer->ids = request->id + 1;
    }
    if (request->letter != 'f')
        at = put_field(at, request->size);
    if (request->letter == 'm')
        at = put_field(at, request->alignment);
    line_end(writer, at);
    writer->ops++;
}

/* The lab's driver wants ids from 0 with no gaps, and sizes from 1 that fit an int. */
static bool put_classic(struct trace_writer *writer, const struct op *op, struct error *error)
{
    if (op->kind == OP_FREE_NULL)
        return true;
    if (op->size > INT_MAX)
        return fail(error, "the lab's driver cannot read a request of %" PRIu64 " bytes", op->size);
    struct request request = {.letter = op_ends_block(op) ? 'f' : 'r',
                              .size = op->size ? op->size : 1};
    if (op_starts_block(op)) {
        if (op->slot == writer->numbered_slots)
            writer->classic_ids = grow_by_one(writer->classic_ids, writer->numbered_slots++,
                                              sizeof *writer->classic_ids);
        writer->classic_ids[op->slot] = (uint32_t)writer->ids;
        request.letter = 'a';
    }
    request.id = writer->classic_ids[op->slot];
    put_line(writer, &request);
    return true;
}

static bool put(struct trace_writer *writer, const struct request *request, struct error *error)
{
    struct op op;
    if (!live_blocks_apply(&writer->live, request, &op, error))
        return false;
    if (writer->style == TRACE_CLASSIC)
        return put_classic(writer, &op, error);
    if (request->thread != writer->thread) {
        line_end(writer, put_field(stpcpy(line_start(writer), "# thread:"), request->thread));
        writer->thread = request->thread;
    }
    put_line(writer, request);
    return true;
}

void trace_writer_put(struct trace_writer *writer, const struct request *request)
{
    writer->refused = writer->refused || !put(writer, request, &writer->refusal);
}

void trace_writer_note(struct trace_writer *writer, const char *key, const char *value)
{
    if (writer->style == TRACE_CLASSIC)
        return;
    char *at = line_start(writer);
    snprintf(at, MAX_NOTE, "# %s: %s", key, value);
    for (; *at; at++)
        if (*at == '\n' || *at == '\r')
            *at = ' ';
    line_end(writer, at);
}

static bool sink_request(struct trace_sink *sink, const struct request *request,
                         struct error *error)
{
    struct trace_writer *writer = sink->context;
    writer->weight = sink->weight;
    return put(writer, request, error);
}

static bool sink_note(struct trace_sink *sink, const char *key, const char *value,
                      struct error *error)
{
    (void)error;
    trace_writer_note(sink->context, key, value);
    return true;
}

struct trace_sink trace_writer_sink(struct trace_writer *writer)
{
    return (struct trace_sink){
        .context = writer, .request = sink_request, .note = sink_note, .weight = WEIGHT_BOTH};
}

static char *header_of(const struct trace_writer *writer)
{
    uint64_t peak = writer->live.peak_payload;
    if (writer->style == TRACE_FULL)
        return text_format("%d\n%" PRIu64 "\n%" PRIu64 "\n%" PRIu64 "\n# %s: %d\n", writer->weight,
                           writer->ids, writer->ops, peak, TRACE_VERSION_KEY, TRACE_VERSION);
    /* A first number under 4 would be read as a weight. */
    uint64_t hint = peak < LEAST_HEAP_HINT ? LEAST_HEAP_HINT : peak > INT_MAX ? INT_MAX : peak;
    return text_format("%" PRIu64 "\n%" PRIu64 "\n%" PRIu64 "\n1\n", hint, writer->ids,
                       writer->ops);
}

static bool deliver(struct trace_writer *writer, const char *path, struct error *error)
{
    if (writer->refused)
        return fail(error, "cannot write %s: %s", path, writer->refusal.text);
    if (writer->ops == 0)
        return fail(error, "cannot write %s: there are no operations", path);
    flush(writer);
    char *header = header_of(writer);
    bool ok = spool_deliver(writer->spool, header, path, error);
    free(header);
    return ok;
}

bool trace_writer_commit_as(struct trace_writer *writer, const char *path, struct error *error)
{
    bool ok = deliver(writer, path, error);
    trace_writer_discard(writer);
    return ok;
}

bool trace_writer_commit(struct trace_writer *writer, struct error *error)
{
    return trace_writer_commit_as(writer, writer->path, error);
}

void trace_writer_discard(struct trace_writer *writer)
{
    spool_close(writer->spool);
    live_blocks_free(&writer->live);
    free(writer->classic_ids);
    free(writer->path);
    free(writer);
}
