#include "base/decoder.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "base/text.h"

enum {
    CHUNK = 1 << 16,
    GZIP_HEADER = 16, /* added to the window's bits, asks zlib for gzip's wrapping */
    MARK_BYTES = 6    /* enough to tell every kind of file below */
};

struct chunk {
    char bytes[CHUNK];
    size_t start, end;
};

struct decoder {
    int fd;
    ZSTD_DStream *zstd; /* both are NULL if the file is not compressed */
    z_stream *gzip;
    bool in_frame;
    const char *encoding; /* NULL for UTF-8, and for anything else of which ASCII is a part */
    iconv_t converter;
    struct chunk stored, plain; /* before and after decompression */
};

struct mark {
    const char *bytes;
    size_t length;
    const char *meaning;
};

static const struct mark other_packers[] = {{"\xfd\x37zXZ", 5, "xz"}, {"PK\x03\x04", 4, "zip"}};

static const struct mark byte_order_marks[] = {{"\xef\xbb\xbf", 3, NULL},
                                               {"\xff\xfe\0\0", 4, "UTF-32LE"},
                                               {"\0\0\xfe\xff", 4, "UTF-32BE"},
                                               {"\xff\xfe", 2, "UTF-16LE"},
                                               {"\xfe\xff", 2, "UTF-16BE"}};

static size_t held(const struct chunk *chunk)
{
    return chunk->end - chunk->start;
}

static const struct mark *find_mark(const struct chunk *chunk, const struct mark *marks,
                                    size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (held(chunk) >= marks[i].length &&
            memcmp(chunk->bytes + chunk->start, marks[i].bytes, marks[i].length) == 0)
            return &marks[i];
    return NULL;
}

static void move_to_front(struct chunk *chunk)
{
    memmove(chunk->bytes, chunk->bytes + chunk->start, held(chunk));
    chunk->end -= chunk->start;
    chunk->start = 0;
}

/* Adds bytes to a chunk, or none at the end of the file. */
static bool read_into(int fd, struct chunk *chunk, struct error *error)
{
    move_to_front(chunk);
    ssize_t got = TEMP_FAILURE_RETRY(read(fd, chunk->bytes + chunk->end, CHUNK - chunk->end));
    if (got < 0)
        return fail(error, "%s", strerror(errno));
    chunk->end += (size_t)got;
    return true;
}

static bool unpack_zstd(struct decoder *decoder, struct error *error)
{
    ZSTD_inBuffer in = {decoder->stored.bytes, decoder->stored.end, decoder->stored.start};
    ZSTD_outBuffer out = {decoder->plain.bytes, CHUNK, decoder->plain.end};
    size_t result = ZSTD_decompressStream(decoder->zstd, &out, &in);
    if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation)
        return fail(error, "there is not enough memory to decompress it");
    if (ZSTD_isError(result))
        return fail(error, "the compressed data is damaged (%s)", ZSTD_getErrorName(result));
    decoder->stored.start = in.pos;
    decoder->plain.end = out.pos;
    decoder->in_frame = result != 0;
    return true;
}

/* As with gzip itself, members in a row read as one text, and zeros may pad the last. */
static bool unpack_gzip(struct decoder *decoder, struct error *error)
{
    struct chunk *stored = &decoder->stored, *plain = &decoder->plain;
    z_stream *gzip = decoder->gzip;
    if (!decoder->in_frame && stored->bytes[stored->start] == '\0') {
        stored->start++;
        return true;
    }
    gzip->next_in = (Bytef *)stored->bytes + stored->start;
    gzip->avail_in = (uInt)held(stored);
    gzip->next_out = (Bytef *)plain->bytes + plain->end;
    gzip->avail_out = (uInt)(CHUNK - plain->end);
    int result = inflate(gzip, Z_NO_FLUSH);
    if (result == Z_MEM_ERROR)
        return fail(error, "there is not enough memory to decompress it");
    if (result != Z_OK && result != Z_STREAM_END && result != Z_BUF_ERROR)
        return fail(error, "the compressed data is damaged (%s)",
                    gzip->msg ? gzip->msg : zError(result));
    stored->start = stored->end - gzip->avail_in;
    plain->end = CHUNK - gzip->avail_out;
    decoder->in_frame = result != Z_STREAM_END;
    if (!decoder->in_frame)
        inflateReset(gzip);
    return true;
}

static bool decompress(struct decoder *decoder, struct error *error)
{
    struct chunk *stored = &decoder->stored, *plain = &decoder->plain;
    move_to_front(plain);
    for (size_t before = plain->end; plain->end == before;) {
        if (held(stored) == 0 && !read_into(decoder->fd, stored, error))
            return false;
        bool at_end = held(stored) == 0;
        if (at_end && !decoder->in_frame)
            break;
        if (!(decoder->zstd ? unpack_zstd(decoder, error) : unpack_gzip(decoder, error)))
            return false;
        if (at_end && decoder->in_frame && plain->end == before)
            return fail(error, "the compressed file is cut off");
    }
    return true;
}

/* Adds bytes to the plain chunk, or none at the end of the file. */
static bool add_plain(struct decoder *decoder, struct error *error)
{
    return decoder->zstd || decoder->gzip ? decompress(decoder, error)
                                          : read_into(decoder->fd, &decoder->plain, error);
}

/* A pipe may give its first bytes one at a time. */
static bool gather_mark(struct decoder *decoder, struct error *error)
{
    for (size_t before = SIZE_MAX;
         held(&decoder->plain) < MARK_BYTES && held(&decoder->plain) != before;) {
        before = held(&decoder->plain);
        if (!add_plain(decoder, error))
            return false;
    }
    return true;
}

static bool find_compression(struct decoder *decoder, struct error *error)
{
    static const struct mark zstd[] = {{"\x28\xb5\x2f\xfd", 4, NULL},
                                       {"\x50\x2a\x4d\x18", 4, NULL}}; /* as pzstd starts */
    static const struct mark gzip = {"\x1f\x8b", 2, NULL};
    if (!gather_mark(decoder, error))
        return false;
    const struct mark *other = find_mark(&decoder->plain, other_packers, COUNT_OF(other_packers));
    if (other)
        return fail(error, "it is packed with %s; unpack it, or compress it with gzip or zstd",
                    other->meaning);
    if (find_mark(&decoder->plain, zstd, COUNT_OF(zstd))) {
        decoder->zstd = must(ZSTD_createDStream());
        /* By default the library refuses what `zstd --long=28` and above write. */
        ZSTD_DCtx_setParameter(decoder->zstd, ZSTD_d_windowLogMax,
                               ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    } else if (find_mark(&decoder->plain, &gzip, 1)) {
        decoder->gzip = allocate(1, sizeof *decoder->gzip);
        if (inflateInit2(decoder->gzip, MAX_WBITS + GZIP_HEADER) != Z_OK)
            return fail(error, "there is not enough memory to decompress it");
    } else {
        return true;
    }
    decoder->stored = decoder->plain;
    decoder->plain.end = 0;
    return gather_mark(decoder, error);
}

static bool find_encoding(struct decoder *decoder, struct error *error)
{
    const struct mark *mark =
        find_mark(&decoder->plain, byte_order_marks, COUNT_OF(byte_order_marks));
    const char *first = decoder->plain.bytes + decoder->plain.start, *encoding = NULL;
    if (mark) {
        decoder->plain.start += mark->length;
        encoding = mark->meaning;
    } else if (held(&decoder->plain) >= 4 && !first[0] == !first[2] && !first[1] == !first[3] &&
               !first[0] != !first[1]) {
        encoding = first[0] ? "UTF-16LE" : "UTF-16BE";
    }
    if (encoding && (decoder->converter = iconv_open("UTF-8", encoding)) == (iconv_t)-1)
        return fail(error, "it is %s, which this system cannot convert; save it as UTF-8",
                    encoding);
    decoder->encoding = encoding;
    return true;
}

struct decoder *decoder_open(const char *path, struct error *error)
{
    int fd = text_equal(path, "-") ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                   : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0) {
        error_set(error, "%s", strerror(errno));
        return NULL;
    }
    struct decoder *decoder = allocate(1, sizeof *decoder);
    decoder->fd = fd;
    if (find_compression(decoder, error) && find_encoding(decoder, error))
        return decoder;
    decoder_close(decoder);
    return NULL;
}

/* Leaves a character that is not yet whole in the chunk. */
static bool take(struct decoder *decoder, char *to, size_t room, size_t *got, struct error *error)
{
    struct chunk *plain = &decoder->plain;
    char *from = plain->bytes + plain->start;
    size_t left = held(plain), room_left = room;
    if (!decoder->encoding) {
        *got = left < room ? left : room;
        memcpy(to, from, *got);
        plain->start += *got;
        return true;
    }
    bool invalid =
        iconv(decoder->converter, &from, &left, &to, &room_left) == (size_t)-1 && errno == EILSEQ;
    plain->start = plain->end - left;
    *got = room - room_left;
    return !invalid || *got > 0 || fail(error, "this is not valid %s", decoder->encoding);
}

bool decoder_read(struct decoder *decoder, char *to, size_t room, size_t *got, struct error *error)
{
    for (;;) {
        if (!take(decoder, to, room, got, error))
            return false;
        if (*got > 0)
            return true;
        size_t before = held(&decoder->plain);
        if (!add_plain(decoder, error))
            return false;
        if (held(&decoder->plain) == before)
            return before == 0 ||
                   fail(error, "the file ends inside a %s character", decoder->encoding);
    }
}

void decoder_close(struct decoder *decoder)
{
    if (decoder->encoding)
        iconv_close(decoder->converter);
    ZSTD_freeDStream(decoder->zstd);
    if (decoder->gzip)
        inflateEnd(decoder->gzip);
    free(decoder->gzip);
    close(decoder->fd);
    free(decoder);
}
