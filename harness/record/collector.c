#include "record/collector.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/files.h"

struct draft {
    struct recorded_image image;
    struct trace_writer *writer;
};

struct live_image {
    struct draft draft;
    struct feed feed;
    struct translator *translator;
    struct live_image *next;
};

struct collector {
    const struct record_plan *plan;
    struct recording *recording;
    struct live_image *live;
    struct draft leader; /* the longest of those that ended: it has no name until all have */
};

struct collector *collector_new(const struct record_plan *plan, struct recording *recording)
{
    struct collector *collector = allocate(1, sizeof *collector);
    collector->plan = plan;
    collector->recording = recording;
    return collector;
}

bool is_note(const char *text)
{
    size_t key = strspn(text, "abcdefghijklmnopqrstuvwxyz-");
    return key > 0 && text[key] == '=' && text[key + 1] && !strpbrk(text, "\r\n");
}

static void write_notes(const struct strings *notes, const struct draft *draft)
{
    for (size_t i = 0; i < notes->count; i++) {
        char *key = text_copy(notes->items[i]), *value = key;
        strsep(&value, "=");
        trace_writer_note(draft->writer, key, value);
        free(key);
    }
    trace_writer_note(draft->writer, "program", draft->image.program);
}

/* A program chooses its own name, which goes into a file's name and onto a terminal. */
static void copy_program_name(char *name, const struct ring *ring)
{
    size_t length = strnlen(ring->program, RING_NAME_SIZE - 1);
    for (size_t i = 0; i < length; i++) {
        char letter = ring->program[i];
        name[i] = '_';
        if (isalnum((unsigned char)letter) || strchr("+-.", letter))
            name[i] = letter;
    }
    if (length == 0)
        name[0] = '_';
}

static bool admit(struct collector *collector, struct feed *feed, struct error *error)
{
    struct trace_writer *writer = trace_writer_open(collector->plan->path, TRACE_FULL, error);
    if (!writer) {
        feed_close(feed);
        return false;
    }
    struct live_image *live = allocate(1, sizeof *live);
    *live = (struct live_image){.draft = {.image.serial = feed->ring->serial, .writer = writer},
                                .feed = *feed,
                                .translator = translator_new(trace_writer_sink(writer), true),
                                .next = collector->live};
    collector->live = live;
    copy_program_name(live->draft.image.program, feed->ring);
    write_notes(&collector->plan->notes, &live->draft);
    return true;
}

/* out.rep.zst gives out-cc1-2.rep.zst, with the first number from the image's own that is free. */
static char *name_beside(const char *path, const struct recorded_image *image)
{
    size_t stem = strlen(path);
    if (text_ends_with(path, ".zst"))
        stem -= strlen(".zst");
    if (stem >= strlen(".rep") && text_starts_with(path + stem - strlen(".rep"), ".rep"))
        stem -= strlen(".rep");
    for (unsigned number = image->serial + 1;; number++) {
        char *name =
            text_format("%.*s-%s-%u%s", (int)stem, path, image->program, number, path + stem);
        /* What follows a dot in the program's name would pass for an extension. */
        for (char *dot; (dot = memchr(name + stem + 1, '.', strlen(image->program)));)
            *dot = '_';
        struct stat status;
        if (lstat(name, &status) != 0)
            return name;
        free(name);
    }
}

/* Takes over `path`, and releases the draft's writer. */
static bool publish(struct recording *recording, struct draft draft, char *path,
                    struct error *error)
{
    if (!trace_writer_commit_as(draft.writer, path, error)) {
        free(path);
        return false;
    }
    draft.image.path = path;
    recording->images = grow_by_one(recording->images, recording->image_count, sizeof draft.image);
    recording->images[recording->image_count++] = draft.image;
    return true;
}

static int longest_first(const void *first, const void *second)
{
    const struct recorded_image *a = first, *b = second;
    if (a->tally.operations != b->tally.operations)
        return a->tally.operations > b->tally.operations ? -1 : 1;
    return (a->serial > b->serial) - (a->serial < b->serial);
}

/* Of this draft and the leader, one is the leader from now on, and the other is written. */
static bool rank(struct collector *collector, struct draft draft, struct error *error)
{
    if (draft.image.tally.operations == 0) {
        trace_writer_discard(draft.writer);
        return true;
    }
    tally_note(&draft.image.tally, draft.writer);
    if (draft.image.cut_short)
        trace_writer_note(draft.writer, "remark", "cut short: the process outlived the command");
    struct draft loser = draft;
    if (!collector->leader.writer || longest_first(&draft.image, &collector->leader.image) < 0) {
        loser = collector->leader;
        collector->leader = draft;
    }
    return !loser.writer || publish(collector->recording, loser,
                                    name_beside(collector->plan->path, &loser.image), error);
}

static void warn_of_blind_spots(struct strings *warnings, const struct live_image *live)
{
    unsigned spots = live->feed.ring->blind_spots;
    if (!spots)
        return;
    char *warning = text_format(
        spots & BLIND_OWN_MALLOC
            ? "%s has its own malloc, and calls to that cannot be recorded: link it without its "
              "allocator"
            : "%s gets C++ new and delete from an allocator library, so they are not in the trace: "
              "run it without that library",
        live->draft.image.program);
    strings_enter(warnings, warning);
    free(warning);
}

/* Takes *link out of the list, and returns what is left of it. */
static struct draft retire(struct collector *collector, struct live_image **link)
{
    struct live_image *live = *link;
    *link = live->next;
    warn_of_blind_spots(&collector->recording->warnings, live);
    struct draft draft = live->draft;
    draft.image.tally = translator_finish(live->translator);
    feed_close(&live->feed);
    free(live);
    return draft;
}

static bool read_rings(struct collector *collector, bool last_time, struct error *error)
{
    for (struct live_image **link = &collector->live; *link;) {
        struct live_image *live = *link;
        bool ended = feed_has_ended(&live->feed);
        live->draft.image.cut_short = !ended;
        if (!feed_drain(&live->feed, live->translator, error))
            return fail_within(error, "%s: ", live->draft.image.program);
        if (!ended && !last_time)
            link = &live->next;
        else if (!rank(collector, retire(collector, link), error))
            return false;
    }
    return true;
}

bool collector_poll(struct collector *collector, struct listener *listener, struct error *error)
{
    /* A script can start processes faster than their traces are written. Reading the rings between
     * batches keeps long runs going, and the open files few. */
    enum {
        BATCH = 16
    };
    for (unsigned admitted = 1;; admitted++) {
        struct feed feed;
        if (!listener_accept(listener, &feed, error))
            return false;
        if (!feed.ring)
            return read_rings(collector, false, error);
        if (!admit(collector, &feed, error) ||
            (admitted % BATCH == 0 && !read_rings(collector, false, error)))
            return false;
    }
}

bool collector_finish(struct collector *collector, double cpu_seconds, struct error *error)
{
    if (!read_rings(collector, true, error))
        return false;
    struct recording *recording = collector->recording;
    struct draft leader = collector->leader;
    collector->leader.writer = NULL;
    if (!leader.writer)
        return true;
    char *seconds = text_format("%.6f", cpu_seconds);
    trace_writer_note(leader.writer, CPU_SECONDS_NOTE, seconds);
    free(seconds);
    bool ok = publish(recording, leader, text_copy(collector->plan->path), error);
    if (recording->images)
        qsort(recording->images, recording->image_count, sizeof leader.image, longest_first);
    return ok;
}

void collector_free(struct collector *collector)
{
    while (collector->live)
        trace_writer_discard(retire(collector, &collector->live).writer);
    if (collector->leader.writer)
        trace_writer_discard(collector->leader.writer);
    free(collector);
}
