#include "record/preload/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#else
#define __libc_single_threaded false
#endif

/* All that belongs to one process image. The kernel zeroes it in a forked child, however the fork
 * was made and whoever held the lock, so the child starts a ring of its own on its first call. A
 * child of vfork shares its parent's heap, and rightly shares this too. */
struct image {
    pthread_mutex_t lock;
    struct ring *ring;
    unsigned head;
    unsigned limit;  /* there is room until head gets here */
    unsigned thread; /* of the last event */
    bool stopped;
};

static struct image *image; /* NULL when nobody listens */
static struct control *control;
static char folder[PATH_MAX - 32]; /* a copy, as the program may change its environment */
static atomic_uint threads_seen;
static PER_THREAD unsigned this_thread; /* from 1 */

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
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < sizeof(struct ring))
        return EFBIG;
    int cause;
    do
        cause = posix_fallocate(fd, 0, sizeof(struct ring));
    while (cause == EINTR);
    return cause;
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

static struct ring *announce_ring(void)
{
    /* Not on the stack, which may be a small one; the image's lock guards them. */
    static char draft[PATH_MAX], final[PATH_MAX];
    unsigned serial = control->serials++;
    snprintf(draft, sizeof draft, "%s/%u.new", folder, serial);
    snprintf(final, sizeof final, "%s/%u" RING_SUFFIX, folder, serial);
    struct ring *ring = map_new_ring(draft);
    if (ring) {
        ring->serial = serial;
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

static bool heapmark_listens(void)
{
    if (control->closed)
        return false;
    int outcome = pthread_mutex_trylock(&control->listener);
    if (outcome == EBUSY)
        return true;
    control->closed = true;
    if (outcome == 0 || outcome == EOWNERDEAD)
        pthread_mutex_unlock(&control->listener);
    return false;
}

static bool wait_for_batch(void)
{
    while (heapmark_listens()) {
        unsigned tail = image->ring->tail;
        if (image->head - tail <= RING_EVENTS - RING_BATCH)
            return true;
        futex_nap(&image->ring->tail, tail, 100);
    }
    return false;
}

static __attribute__((noinline, cold)) bool make_room(void)
{
    if (image->stopped)
        return false;
    int saved = errno;
    if (image->ring)
        control_ring_bell(control);
    else if (heapmark_listens())
        image->ring = announce_ring();
    image->stopped = !image->ring || !wait_for_batch();
    if (!image->stopped)
        image->limit += RING_BATCH;
    errno = saved;
    return !image->stopped;
}

static inline void append(struct event event)
{
    if (image->head == image->limit && !make_room())
        return;
    struct ring *ring = image->ring;
    unsigned head = image->head++;
    ring->events[head % RING_EVENTS] = event;
    atomic_store_explicit(&ring->head, head + 1, memory_order_release);
}

static __attribute__((noinline)) void put_among_threads(struct event event)
{
    if (!this_thread)
        this_thread = ++threads_seen;
    pthread_mutex_lock(&image->lock);
    if (image->thread != this_thread)
        append(event_make(EVENT_THREAD, this_thread, 0, 0));
    image->thread = this_thread;
    append(event);
    pthread_mutex_unlock(&image->lock);
}

void journal_put(struct event event)
{
    if (!image)
        return;
    /* An image's first event takes the long way too, to say which thread it is. */
    if (__libc_single_threaded && image->thread)
        append(event);
    else
        put_among_threads(event);
}

void journal_report(enum blind_spot spot)
{
    if (!image)
        return;
    pthread_mutex_lock(&image->lock);
    if (image->ring || make_room())
        image->ring->blind_spots |= spot;
    pthread_mutex_unlock(&image->lock);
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

static struct control *map_control(void)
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

struct control *journal_connect(void)
{
    int saved = errno;
    control = map_control();
    if (control) {
        void *page =
            mmap(NULL, sizeof *image, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (page != MAP_FAILED && madvise(page, sizeof *image, MADV_WIPEONFORK) == 0)
            image = page;
        else
            control->failure = errno;
    }
    errno = saved;
    return control;
}
