/* The merge never waits for a lane. It reads the clock, then the heads, and takes what was stamped
 * before that time. That is safe because an event is in its lane before anything can follow from
 * it: a release is logged before the allocator sees it, and an acquisition before the program does.
 * So whatever an event depends on is both visible by then and stamped earlier. */
#include "record/feed.h"

#include <sys/file.h>
#include <sys/mman.h>

enum {
    MERGE_BATCH = 2048
};

/* The lanes that have events to give. */
struct merge {
    struct cursor {
        unsigned lane, head;
        uint64_t stamp; /* of its next event */
    } cursors[RING_LANES];
    size_t count;
    uint64_t horizon;
};

bool feed_has_ended(const struct feed *feed)
{
    return flock(feed->fd, LOCK_EX | LOCK_NB) == 0;
}

/* False if the lane has no more before the horizon. */
static inline bool look_ahead(const struct feed *feed, struct cursor *cursor, uint64_t horizon)
{
    unsigned tail = feed->tails[cursor->lane];
    if (tail == cursor->head)
        return false;
    cursor->stamp = feed->ring->lanes[cursor->lane].stamps[tail % LANE_EVENTS];
    return cursor->stamp <= horizon;
}

static bool start_merge(const struct feed *feed, struct merge *merge)
{
    struct ring *ring = feed->ring;
    *merge = (struct merge){.horizon = ring_stamp(ring)};
    ring_stamp_fence();
    unsigned open = ring->open_lanes;
    if (open > RING_LANES)
        return false;
    for (unsigned lane = 0; lane < open; lane++) {
        struct cursor cursor = {lane, ring->lanes[lane].head, 0};
        if (cursor.head - feed->tails[lane] > LANE_EVENTS)
            return false;
        /* A stamp from the future means that the clock was reset, as some are after a suspend. To
         * wait for it would stop the program for good. */
        if (!look_ahead(feed, &cursor, merge->horizon) && cursor.stamp > ring_stamp(ring))
            merge->horizon = UINT64_MAX;
        if (look_ahead(feed, &cursor, merge->horizon))
            merge->cursors[merge->count++] = cursor;
    }
    return true;
}

/* Returns the earliest cursor, and sets *until to the stamp up to which it stays so. */
static inline struct cursor *earliest(struct merge *merge, uint64_t *until)
{
    struct cursor *first = merge->cursors;
    *until = merge->horizon;
    for (struct cursor *at = first + 1; at < merge->cursors + merge->count; at++) {
        uint64_t later = at->stamp < first->stamp ? first->stamp : at->stamp;
        first = at->stamp < first->stamp ? at : first;
        *until = later < *until ? later : *until;
    }
    return first;
}

/* Returns how many events it has put in `batch`. */
static size_t merge_batch(struct feed *feed, struct merge *merge, struct event *batch)
{
    size_t count = 0;
    while (merge->count && count < MERGE_BATCH - 1) {
        uint64_t until;
        struct cursor *cursor = earliest(merge, &until);
        const struct lane *lane = &feed->ring->lanes[cursor->lane];
        uint64_t thread = feed->threads[cursor->lane];
        unsigned tail = feed->tails[cursor->lane];
        do {
            struct event event = lane->events[tail++ % LANE_EVENTS];
            if (event_kind(event) == EVENT_THREAD) {
                thread = event.address;
                continue;
            }
            if (thread != feed->thread)
                batch[count++] = event_make(EVENT_THREAD, feed->thread = thread, 0, 0);
            batch[count++] = event;
        } while (tail != cursor->head && count < MERGE_BATCH - 1 &&
                 lane->stamps[tail % LANE_EVENTS] <= until);
        feed->threads[cursor->lane] = thread;
        feed->tails[cursor->lane] = tail;
        if (!look_ahead(feed, cursor, merge->horizon))
            *cursor = merge->cursors[--merge->count];
    }
    return count;
}

/* A thread waits for a whole batch of room, so it is woken only when a tail enters a new batch. */
static void give_room(struct feed *feed, const struct merge *started)
{
    for (size_t i = 0; i < started->count; i++) {
        struct lane *lane = &feed->ring->lanes[started->cursors[i].lane];
        unsigned tail = feed->tails[started->cursors[i].lane];
        if (tail / LANE_BATCH != lane->tail / LANE_BATCH) {
            lane->tail = tail;
            futex_rouse(&lane->tail);
        }
    }
}

bool feed_drain(struct feed *feed, struct translator *translator, struct error *error)
{
    struct merge started;
    if (!start_merge(feed, &started))
        return fail(error, "the program wrote over its log of calls");
    for (struct merge merge = started; merge.count;) {
        struct event batch[MERGE_BATCH];
        size_t count = merge_batch(feed, &merge, batch);
        give_room(feed, &started);
        if (!translator_feed(translator, batch, count, error))
            return false;
    }
    return true;
}

void feed_close(struct feed *feed)
{
    munmap(feed->ring, sizeof *feed->ring);
    close(feed->fd);
}
