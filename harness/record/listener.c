#include "record/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/fs.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "base/files.h"
#include "base/places.h"

/* On a copy-on-write file system, rewriting a page takes new room, so that reserving it once would
 * not keep SIGBUS away. Files inherit the flag; other file systems refuse it, and don't need it. */
static void write_in_place(const char *folder)
{
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC), flags = 0;
    if (fd < 0)
        return;
    if (ioctl(fd, FS_IOC_GETFLAGS, &flags) == 0) {
        flags |= FS_NOCOW_FL;
        ioctl(fd, FS_IOC_SETFLAGS, &flags);
    }
    close(fd);
}

static void *map_shared(int fd, size_t size)
{
    void *mapping = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    return mapping == MAP_FAILED ? NULL : mapping;
}

static struct control *make_control(const char *folder)
{
    char *path = text_format("%s/" CONTROL_FILE, folder);
    int fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    free(path);
    if (fd < 0)
        return NULL;
    errno = posix_fallocate(fd, 0, sizeof(struct control));
    struct control *control = errno == 0 ? map_shared(fd, sizeof *control) : NULL;
    close(fd);
    return control;
}

/* The kernel marks a robust mutex when its owner dies: that is how a program that waits for room
 * learns that heapmark was killed. */
static void hold_listener_mutex(struct control *control)
{
    pthread_mutexattr_t kind;
    pthread_mutexattr_init(&kind);
    pthread_mutexattr_setpshared(&kind, PTHREAD_PROCESS_SHARED);
    pthread_mutexattr_setrobust(&kind, PTHREAD_MUTEX_ROBUST);
    pthread_mutex_init(&control->listener, &kind);
    pthread_mutexattr_destroy(&kind);
    pthread_mutex_lock(&control->listener);
}

/* The kernel keeps time by the counter only if it has found it in step on all processors. */
static bool kernel_trusts_tsc(void)
{
    struct error ignored;
    char *source = read_file("/sys/devices/system/clocksource/clocksource0/current_clocksource",
                             NULL, &ignored);
    bool trusted = text_equal(source, "tsc\n");
    free(source);
    return trusted;
}

bool listener_open(struct listener *listener, struct error *error)
{
    char *scratch = place_scratch(error);
    if (!scratch)
        return false;
    write_in_place(scratch);
    *listener = (struct listener){.folder = realpath(scratch, NULL)};
    if (listener->folder)
        listener->control = make_control(listener->folder);
    if (listener->control) {
        listener->control->trusts_tsc = kernel_trusts_tsc();
        hold_listener_mutex(listener->control);
    } else {
        error_set_errno(error, "%s: cannot write (TMPDIR chooses another place)", scratch);
        remove_tree(scratch);
        free(listener->folder);
    }
    free(scratch);
    return listener->control != NULL;
}

static bool open_feed(const char *folder, const char *name, struct feed *feed, struct error *error)
{
    char *path = text_format("%s/%s", folder, name);
    feed->fd = open(path, O_RDWR | O_CLOEXEC);
    feed->ring = feed->fd < 0 ? NULL : map_shared(feed->fd, sizeof *feed->ring);
    if (!feed->ring) {
        error_set_errno(error, "%s: cannot read a process's log", path);
        if (feed->fd >= 0)
            close(feed->fd);
    }
    unlink(path);
    free(path);
    return feed->ring != NULL;
}

bool listener_accept(struct listener *listener, struct feed *feed, struct error *error)
{
    *feed = (struct feed){0};
    for (;;) {
        while (listener->next_waiting < listener->waiting.count) {
            const char *name = listener->waiting.items[listener->next_waiting++];
            if (text_ends_with(name, RING_SUFFIX))
                return open_feed(listener->folder, name, feed, error);
        }
        unsigned arrivals = listener->control->arrivals;
        if (arrivals == listener->arrivals)
            return true;
        listener->arrivals = arrivals;
        listener->next_waiting = 0;
        strings_free(&listener->waiting);
        if (!list_folder(listener->folder, &listener->waiting, error))
            return false;
    }
}

void listener_hang_up(struct listener *listener)
{
    listener->control->closed = true;
}

void listener_close(struct listener *listener)
{
    listener_hang_up(listener);
    pthread_mutex_unlock(&listener->control->listener);
    munmap(listener->control, sizeof *listener->control);
    remove_tree(listener->folder);
    strings_free(&listener->waiting);
    free(listener->folder);
}
