#include "trace/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zstd.h>

#include "base/files.h"
#include "base/outfile.h"

enum {
    CHUNK = 1 << 17,
    LEVEL = 1 /* `record` compresses while the program runs */
};

struct spool {
    FILE *file;
    ZSTD_CStream *zstd; /* NULL for plain text */
    int cause;          /* errno of the first failure */
    char chunk[CHUNK];
};

/* Beside the result if it can be, since /tmp may be small. */
static FILE *open_unnamed(const char *path)
{
    char *folder = path_folder(path);
    bool stream = text_equal(path, "-") || text_starts_with(path, "/dev/");
    int fd = stream ? -1 : open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    free(folder);
    if (fd >= 0)
        return must(fdopen(fd, "w+"));
    FILE *file = tmpfile();
    if (file)
        fcntl(fileno(file), F_SETFD, FD_CLOEXEC);
    return file;
}

struct spool *spool_open(const char *path, struct error *error)
{
    if (!outfile_probe(path, error))
        return NULL;
    FILE *file = open_unnamed(path);
    if (!file) {
        error_set_errno(error, "cannot make a temporary file for %s", path);
        return NULL;
    }
    struct spool *spool = allocate(1, sizeof *spool);
    spool->file = file;
    if (text_ends_with(path, ".zst")) {
        spool->zstd = must(ZSTD_createCStream());
        ZSTD_CCtx_setParameter(spool->zstd, ZSTD_c_compressionLevel, LEVEL);
        ZSTD_CCtx_setParameter(spool->zstd, ZSTD_c_checksumFlag, 1);
    }
    return spool;
}

static void put(struct spool *spool, FILE *to, const char *bytes, size_t size)
{
    if (!spool->cause && fwrite(bytes, 1, size, to) != size)
        spool->cause = errno;
}

static void encode(struct spool *spool, FILE *to, const char *bytes, size_t size, bool last)
{
    if (!spool->zstd) {
        put(spool, to, bytes, size);
        return;
    }
    ZSTD_inBuffer in = {bytes, size, 0};
    for (bool more = true; more && !spool->cause;) {
        ZSTD_outBuffer out = {spool->chunk, CHUNK, 0};
        size_t left =
            ZSTD_compressStream2(spool->zstd, &out, &in, last ? ZSTD_e_end : ZSTD_e_continue);
        if (ZSTD_isError(left))
            spool->cause = ENOMEM;
        put(spool, to, spool->chunk, out.pos);
        more = last ? left > 0 : in.pos < in.size;
    }
}

void spool_write(struct spool *spool, const char *bytes, size_t size)
{
    encode(spool, spool->file, bytes, size, false);
}

/* The head is a zstd frame of its own: frames in a row read as one text. */
bool spool_deliver(struct spool *spool, const char *head, const char *path, struct error *error)
{
    encode(spool, spool->file, "", 0, true);
    if (!spool->cause && fseek(spool->file, 0, SEEK_SET) != 0)
        spool->cause = errno;
    struct outfile out;
    if (!outfile_open(&out, path, error))
        return false;
    encode(spool, out.stream, head, strlen(head), true);
    for (size_t got; !spool->cause && (got = fread(spool->chunk, 1, CHUNK, spool->file));)
        put(spool, out.stream, spool->chunk, got);
    if (!spool->cause && !ferror(spool->file))
        return outfile_commit(&out, error);
    outfile_discard(&out);
    return fail(error, "cannot write %s: %s", path, strerror(spool->cause ? spool->cause : EIO));
}

void spool_close(struct spool *spool)
{
    fclose(spool->file);
    ZSTD_freeCStream(spool->zstd);
    free(spool);
}
