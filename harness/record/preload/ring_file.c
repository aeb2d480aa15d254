#include "record/preload/ring_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>

#ifndef MADV_POPULATE_WRITE
#define MADV_POPULATE_WRITE 23 /* since Linux 5.14; older kernels refuse it */
#endif

static char folder[PATH_MAX - 32]; /* a copy, as the program may change its environment */

/* These two go straight to the kernel, as libc's are cancellation points. */
static int open_file(const char *path, int flags)
{
    return (int)syscall(SYS_openat, AT_FDCWD, path, flags | O_RDWR | O_CLOEXEC, 0600);
}

static void close_file(int fd)
{
    syscall(SYS_close, fd);
}

static void *map_file(int fd, size_t size)
{
    void *mapping = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    return mapping == MAP_FAILED ? NULL : mapping;
}

/* A write to a mapping for which the disk has no room is SIGBUS, and a file that grows past its
 * limit is SIGXFSZ: neither may happen to the program. Returns an errno value, or 0. */
static int reserve_ring(int fd)
{
    size_t least = offsetof(struct ring, lanes[1]), whole = sizeof(struct ring);
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < whole)
        whole = limit.rlim_cur;
    if (whole < least)
        return EFBIG;
    int cause;
    do
        cause = posix_fallocate(fd, 0, (off_t)least);
    while (cause == EINTR);
    return cause || ftruncate(fd, (off_t)whole) == 0 ? cause : errno;
}

/* NULL, with errno set, on failure. */
static struct ring *map_new_ring(const char *path)
{
    int fd = open_file(path, O_CREAT | O_EXCL);
    if (fd < 0)
        return NULL;
    errno = reserve_ring(fd);
    struct ring *ring = errno == 0 && flock(fd, LOCK_EX) == 0 ? map_file(fd, sizeof *ring) : NULL;
    close_file(fd);
    /* A child that kept the mapping would keep the lock, and this image would seem alive. */
    if (ring)
        madvise(ring, sizeof *ring, MADV_DONTFORK);
    return ring;
}

/* The C library may not have started yet. */
static const char *program_name(void)
{
    const char *file = (const char *)getauxval(AT_EXECFN);
    return *program_invocation_short_name || !file ? program_invocation_short_name : basename(file);
}

struct ring *announce_ring(struct control *control)
{
    /* Not on the stack, which may be a small one. */
    static char draft[PATH_MAX], final[PATH_MAX];
    unsigned serial = control->serials++;
    snprintf(draft, sizeof draft, "%s/%u.new", folder, serial);
    snprintf(final, sizeof final, "%s/%u" RING_SUFFIX, folder, serial);
    struct ring *ring = map_new_ring(draft);
    if (ring) {
        ring->serial = serial;
        ring->open_lanes = 1;
        ring->trusts_tsc = control->trusts_tsc;
        strncpy(ring->program, program_name(), sizeof ring->program - 1);
    }
    if (ring && rename(draft, final) == 0) {
        control->arrivals++;
    } else {
        control->failure = errno;
        ring = NULL;
    }
    control_ring_bell(control);
    return ring;
}

/* The program may have lost the right to open the file by now, so this goes through the mapping.
 * Where a write would be SIGBUS, it fails. */
bool open_lane(struct ring *ring)
{
    if (ring->open_lanes == RING_LANES)
        return false;
    char *lane = (char *)&ring->lanes[ring->open_lanes];
    size_t into_page = (uintptr_t)lane % (size_t)getpagesize();
    if (madvise(lane - into_page, into_page + sizeof(struct lane), MADV_POPULATE_WRITE) != 0)
        return false;
    ring->open_lanes++;
    return true;
}

/* Code that runs before the C library's own start, as from a preinit array, has no environ yet. */
static const char *named_folder(void)
{
    if (environ)
        return getenv(RECORD_FOLDER_VARIABLE);
    static const char key[] = RECORD_FOLDER_VARIABLE "=";
    static char entry[PATH_MAX];
    int fd = (int)syscall(SYS_openat, AT_FDCWD, "/proc/self/environ", O_RDONLY | O_CLOEXEC);
    bool found = false;
    for (size_t length = 0; !found && syscall(SYS_read, fd, entry + length, 1) == 1;) {
        found = entry[length] == '\0' && strncmp(entry, key, sizeof key - 1) == 0;
        length = entry[length] == '\0' ? 0 : length + (length < sizeof entry - 1);
    }
    close_file(fd);
    return found ? entry + sizeof key - 1 : NULL;
}

struct control *map_control(void)
{
    const char *place = named_folder();
    if (!place || strlen(place) >= sizeof folder)
        return NULL;
    memcpy(folder, place, strlen(place) + 1);
    static char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/" CONTROL_FILE, folder);
    int fd = open_file(path, 0);
    if (fd < 0)
        return NULL;
    struct control *mapping = map_file(fd, sizeof *mapping);
    close_file(fd);
    return mapping;
}
