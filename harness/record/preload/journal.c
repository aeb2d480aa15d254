#include "record/preload/journal.h"

#include <errno.h>
#include <stdbool.h>
#include <sys/mman.h>

#include "record/preload/ring_file.h"

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#else
#define __libc_single_threaded false
#endif

/* The writing end of a lane. Its lock is taken by trying: a thread that finds it held moves to
 * another lane and stays there, so threads that run at the same time soon share nothing. */
struct pen {
    _Alignas(LINE_PAIR) pthread_mutex_t lock;
    struct lane *lane;
    unsigned head;
    unsigned limit;  /* there is room until head gets here */
    unsigned thread; /* of the last event */
};

/* All that belongs to one process image. The kernel zeroes it in a forked child, however the fork
 * was made and whoever held a lock, so the child starts a ring of its own on its first call. A
 * child of vfork shares its parent's heap, and rightly shares this too. */
struct image {
    struct ring *_Atomic ring;
    atomic_bool stopped, out_of_lanes;
    pthread_mutex_t growth; /* held to make the ring, or to open a lane */
    struct pen pens[RING_LANES];
};

static struct image *image; /* NULL when nobody listens */
static struct control *control;
static pthread_key_t exit_key;
static atomic_uint threads_seen;
static PER_THREAD unsigned this_thread; /* from 1 */
static PER_THREAD unsigned this_lane;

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

/* NULL if there is to be none. */
static __attribute__((noinline, cold)) struct ring *start_ring(void)
{
    int saved = errno;
    pthread_mutex_lock(&image->growth);
    if (!image->ring && !image->stopped) {
        image->ring = heapmark_listens() ? announce_ring(control) : NULL;
        image->stopped = !image->ring;
    }
    pthread_mutex_unlock(&image->growth);
    errno = saved;
    return image->ring;
}

static bool wait_for_batch(struct pen *pen)
{
    while (heapmark_listens()) {
        unsigned tail = pen->lane->tail;
        if (pen->head - tail <= LANE_EVENTS - LANE_BATCH)
            return true;
        futex_nap(&pen->lane->tail, tail, 100);
    }
    return false;
}

static __attribute__((noinline, cold)) bool make_room(struct pen *pen)
{
    if (image->stopped)
        return false;
    int saved = errno;
    pen->lane = &image->ring->lanes[pen - image->pens];
    control_ring_bell(control);
    bool room = wait_for_batch(pen);
    if (room)
        pen->limit += LANE_BATCH;
    else
        image->stopped = true;
    errno = saved;
    return room;
}

static inline void append(struct pen *pen, struct event event, bool stamped)
{
    if (pen->head == pen->limit && !make_room(pen))
        return;
    struct lane *lane = pen->lane;
    unsigned head = pen->head++;
    lane->events[head % LANE_EVENTS] = event;
    if (stamped)
        lane->stamps[head % LANE_EVENTS] = ring_stamp(image->ring);
    atomic_store_explicit(&lane->head, head + 1, memory_order_release);
}

/* True if the ring now has more lanes than `open`, whichever thread opened one. */
static bool add_lane(struct ring *ring, unsigned open)
{
    if (image->out_of_lanes)
        return false;
    int saved = errno;
    pthread_mutex_lock(&image->growth);
    if (ring->open_lanes == open && !open_lane(ring))
        image->out_of_lanes = true;
    pthread_mutex_unlock(&image->growth);
    errno = saved;
    return ring->open_lanes > open;
}

/* Waits only if every lane is in use and no more can be had. */
static struct pen *take_pen(struct ring *ring)
{
    unsigned open;
    do {
        open = ring->open_lanes;
        for (unsigned tried = 0; tried < open; tried++, this_lane++) {
            this_lane = this_lane < open ? this_lane : 0;
            if (pthread_mutex_trylock(&image->pens[this_lane].lock) == 0)
                return &image->pens[this_lane];
        }
        this_lane = open;
    } while (add_lane(ring, open));
    this_lane = open > 1 ? this_thread % open : 0;
    pthread_mutex_lock(&image->pens[this_lane].lock);
    return &image->pens[this_lane];
}

/* False for a call that is not to make this thread known. The C library frees NULL in every thread
 * that exits, too late for its end to be seen, even if the thread never allocated. */
static bool meet_thread(struct event first)
{
    if (threads_seen && event_kind(first) == EVENT_FREE && !first.address)
        return false;
    int saved = errno;
    this_thread = ++threads_seen;
    pthread_setspecific(exit_key, &exit_key);
    errno = saved;
    return true;
}

static __attribute__((noinline)) void put_among_threads(struct event event)
{
    if (image->stopped || (!this_thread && !meet_thread(event)))
        return;
    struct ring *ring = image->ring ? image->ring : start_ring();
    if (!ring)
        return;
    struct pen *pen = take_pen(ring);
    bool stamped = ring->open_lanes > 1;
    if (pen->thread != this_thread)
        append(pen, event_make(EVENT_THREAD, this_thread, 0, 0), stamped);
    pen->thread = this_thread;
    append(pen, event, stamped);
    pthread_mutex_unlock(&pen->lock);
}

void journal_put(struct event event)
{
    if (!image)
        return;
    /* An image's first event takes the long way too, to say which thread it is. */
    struct pen *first = image->pens;
    if (__libc_single_threaded && first->thread && threads_seen == 1)
        append(first, event, false);
    else
        put_among_threads(event);
}

void journal_report(enum blind_spot spot)
{
    if (image && start_ring())
        image->ring->blind_spots |= spot;
}

struct control *journal_connect(void (*on_thread_exit)(void *))
{
    int saved = errno;
    control = map_control();
    if (control) {
        void *page =
            mmap(NULL, sizeof *image, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (page != MAP_FAILED && madvise(page, sizeof *image, MADV_WIPEONFORK) == 0 &&
            (errno = pthread_key_create(&exit_key, on_thread_exit)) == 0)
            image = page;
        else
            control->failure = errno;
    }
    errno = saved;
    return control;
}
