/* The data goes to an unnamed file in the target's folder, so even kill -9 leaves no litter. It
 * gets a temporary name only once it is whole, and is then renamed over the target. */
#include "base/outfile.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/text.h"

bool is_standard_output(const char *path)
{
    return text_equal(path, "-") || text_equal(path, "/dev/stdout");
}

bool outfile_is_stream(const char *path)
{
    return path && (is_standard_output(path) || text_starts_with(path, "/dev/std") ||
                    text_starts_with(path, "/dev/fd/") || (is_file(path) && !is_plain_file(path)));
}

static char *temporary_name(const char *path)
{
    static atomic_uint serial;
    char *folder = path_folder(path);
    char *name = text_format("%s/.heapmark-%ld-%u.tmp", folder, (long)getpid(), serial++);
    free(folder);
    unlink(name); /* left by a dead process that had our number */
    return name;
}

static int open_beside(struct outfile *out)
{
    char *folder = path_folder(out->path);
    int fd = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    free(folder);
    if (fd >= 0)
        return fd;
    out->temporary = temporary_name(out->path);
    return open(out->temporary, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
}

bool outfile_open(struct outfile *out, const char *path, struct error *error)
{
    struct stat old;
    bool standard = is_standard_output(path);
    bool exists = !standard && stat(path, &old) == 0;
    *out = (struct outfile){.direct = standard || (exists && !S_ISREG(old.st_mode))};
    out->path = exists && !out->direct ? realpath(path, NULL) : NULL;
    if (!out->path)
        out->path = text_copy(standard ? "standard output" : path);

    int fd = -1;
    if (standard)
        fd = fflush(stdout) == 0 ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0) : -1;
    else if (out->direct)
        fd = open(path, O_WRONLY | O_CLOEXEC);
    else if (!*path || text_ends_with(path, "/"))
        errno = *path ? EISDIR : ENOENT;
    else if (!exists || access(path, W_OK) == 0)
        fd = open_beside(out);
    if (fd < 0) {
        error_set_errno(error, "%s: cannot write", path);
        outfile_discard(out);
        return false;
    }
    if (exists && !out->direct)
        fchmod(fd, old.st_mode & 0777);
    out->stream = must(fdopen(fd, "w"));
    return true;
}

static bool put_in_place(struct outfile *out)
{
    int fd = fileno(out->stream);
    if (fsync(fd) != 0 && errno != EINVAL)
        return false;
    if (!out->temporary) {
        char unnamed[32];
        snprintf(unnamed, sizeof unnamed, "/proc/self/fd/%d", fd);
        out->temporary = temporary_name(out->path);
        if (linkat(AT_FDCWD, unnamed, AT_FDCWD, out->temporary, AT_SYMLINK_FOLLOW) != 0)
            return false;
    }
    return rename(out->temporary, out->path) == 0;
}

bool outfile_commit(struct outfile *out, struct error *error)
{
    bool ok = fflush(out->stream) == 0 && !ferror(out->stream);
    if (!ok || (!out->direct && !put_in_place(out)))
        ok = fail_errno(error, "%s: cannot write", out->path);
    outfile_discard(out);
    return ok;
}

void outfile_discard(struct outfile *out)
{
    if (out->stream)
        fclose(out->stream);
    if (out->temporary)
        unlink(out->temporary);
    free(out->temporary);
    free(out->path);
    *out = (struct outfile){0};
}

bool write_file(const char *path, const void *bytes, size_t size, struct error *error)
{
    struct outfile out;
    if (!outfile_open(&out, path, error))
        return false;
    fwrite(bytes, 1, size, out.stream);
    return outfile_commit(&out, error);
}

/* A pattern after -o, with the output's own name forgotten, must not cost anyone their work. */
static bool is_source(const char *path)
{
    static const char *const extensions[] = {".c", ".cc", ".cpp", ".cxx", ".h", ".so", ".spec"};
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (text_ends_with(path, extensions[i]))
            return is_file(path);
    return false;
}

bool outfile_probe(const char *path, struct error *error)
{
    struct stat status;
    if (is_source(path))
        return fail(error, "%s: results will not be written over this file; name another", path);
    if (stat(path, &status) == 0 && S_ISFIFO(status.st_mode))
        return true; /* its reader would take our closing it for the end */
    struct outfile out;
    if (!outfile_open(&out, path, error))
        return false;
    outfile_discard(&out);
    return true;
}

bool outfile_probe_results(const char *path, struct error *error)
{
    if (is_file(path) && (text_ends_with(path, ".rep") || text_ends_with(path, ".rep.zst")))
        return fail(error, "%s: results will not be written over a trace; name another", path);
    return outfile_probe(path, error);
}
