#include "record/translator.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/number.h"
#include "record/address_map.h"
#include "trace/threads.h"

enum {
    STRIDE = 2048, /* events for which room is made at once */
    LOOKAHEAD = 16 /* an address's entry is fetched this many events before it is needed */
};

#define NO_ID UINT32_MAX

struct translator {
    struct trace_sink sink;
    struct call_tally tally;
    struct address_map blocks;   /* address to id */
    struct address_map threads;  /* the log's number for a thread to ours */
    struct address_map resizing; /* the same key, to the id of a realloc that another interrupted */
    uint64_t thread_key;
    uint16_t thread;
    bool numbered;       /* `thread` is that of thread_key, which has made an operation */
    bool marks_ends;     /* the log tells of every thread that exits */
    uint32_t in_realloc; /* the id that the current thread is resizing, or NO_ID */
    uint32_t next_id;
    uint32_t *spare_ids; /* those of freed blocks: small ids make a short file */
    size_t spare_count, spare_room;
    bool refused;
    struct error refusal; /* the sink's */
};

struct translator *translator_new(struct trace_sink sink, bool marks_ends)
{
    struct translator *translator = allocate(1, sizeof *translator);
    translator->sink = sink;
    translator->marks_ends = marks_ends;
    translator->in_realloc = NO_ID;
    return translator;
}

static void note(struct translator *t, const char *key, const char *value)
{
    t->refused = t->refused || (t->sink.note && !t->sink.note(&t->sink, key, value, &t->refusal));
}

/* Threads are numbered as they make their first operation. The numbers start again when 16 bits run
 * out. */
static void number_thread(struct translator *t)
{
    t->numbered = true;
    if (!t->thread_key)
        return;
    struct address_entry *entry = address_map_find(&t->threads, t->thread_key);
    if (!entry->address) {
        address_map_set(&t->threads, entry, t->thread_key, (uint32_t)t->tally.threads++);
        if (t->tally.threads == 2 && t->marks_ends)
            note(t, THREAD_ENDS_KEY, THREAD_ENDS_MARKED);
    }
    t->thread = (uint16_t)entry->value;
}

static inline void emit(struct translator *t, char letter, uint64_t id, uint64_t size,
                        uint64_t alignment)
{
    if (!t->numbered)
        number_thread(t);
    struct request request = {
        .letter = letter, .thread = t->thread, .id = id, .size = size, .alignment = alignment};
    t->tally.operations++;
    t->refused = t->refused || !t->sink.request(&t->sink, &request, &t->refusal);
}

static inline void end_block(struct translator *t, char letter, uint32_t id)
{
    emit(t, letter, id, 0, 0);
    t->spare_ids[t->spare_count++] = id;
}

static inline void bind_address(struct translator *t, uint64_t address, uint32_t id)
{
    struct address_entry *entry = address_map_find(&t->blocks, address);
    if (entry->address) {
        t->tally.missed_frees++;
        end_block(t, 'f', entry->value);
    }
    address_map_set(&t->blocks, entry, address, id);
}

static inline uint32_t unbind_address(struct translator *t, uint64_t address)
{
    struct address_entry *entry = address_map_find(&t->blocks, address);
    if (!entry->address)
        return NO_ID;
    uint32_t id = entry->value;
    address_map_remove(&t->blocks, entry);
    return id;
}

static inline void start_block(struct translator *t, char letter, struct event event)
{
    if (!event.address) {
        t->tally.failed_calls++;
        return;
    }
    uint32_t id = t->spare_count ? t->spare_ids[--t->spare_count] : t->next_id++;
    bind_address(t, event.address, id);
    emit(t, letter, id, event_size(event), letter == 'm' ? event_alignment(event) : 0);
}

/* `r ID 0` always ends a block, so a realloc that gives a block of no bytes is written as `a`. */
static inline void start_block_by_realloc(struct translator *t, struct event event)
{
    start_block(t, event_size(event) ? 'r' : 'a', event);
}

static inline void free_address(struct translator *t, uint64_t address)
{
    if (!address) {
        emit(t, 'f', REQUEST_NULL_ID, 0, 0);
        return;
    }
    uint32_t id = unbind_address(t, address);
    if (id == NO_ID)
        t->tally.unknown_frees++;
    else
        end_block(t, 'f', id);
}

static void end_realloc(struct translator *t, struct event event)
{
    uint32_t id = t->in_realloc;
    t->in_realloc = NO_ID;
    if (id == NO_ID && !event.address) {
        t->tally.unknown_frees++;
    } else if (id == NO_ID) {
        t->tally.unknown_resizes++;
        start_block_by_realloc(t, event);
    } else if (event.address && event_size(event)) {
        bind_address(t, event.address, id);
        emit(t, 'r', id, event_size(event), 0);
    } else {
        end_block(t, 'r', id);
        if (event.address)
            start_block_by_realloc(t, event);
    }
}

static void undo_realloc(struct translator *t, uint64_t address)
{
    t->tally.failed_calls++;
    if (t->in_realloc != NO_ID && address)
        bind_address(t, address, t->in_realloc);
    t->in_realloc = NO_ID;
}

static bool switch_thread(struct translator *t, uint64_t key)
{
    if (!key)
        return false;
    if (t->in_realloc != NO_ID && t->thread_key)
        address_map_set(&t->resizing, address_map_find(&t->resizing, t->thread_key), t->thread_key,
                        t->in_realloc);
    struct address_entry *entry = address_map_find(&t->resizing, key);
    t->in_realloc = entry->address ? entry->value : NO_ID;
    if (entry->address)
        address_map_remove(&t->resizing, entry);
    t->numbered &= key == t->thread_key;
    t->thread_key = key;
    return true;
}

static void end_thread(struct translator *t, bool forget)
{
    struct address_entry *entry = address_map_find(&t->threads, t->thread_key);
    if (!entry->address)
        return;
    char number[sizeof "65535"];
    snprintf(number, sizeof number, "%u", (uint16_t)entry->value);
    note(t, THREAD_END_KEY, number);
    if (forget) {
        address_map_remove(&t->threads, entry);
        t->numbered = false;
    }
}

static void note_trim(struct translator *t, uint64_t pad)
{
    char number[sizeof "18446744073709551615"];
    snprintf(number, sizeof number, "%" PRIu64, pad);
    note(t, TRIM_KEY, number);
}

static inline bool translate(struct translator *t, struct event event)
{
    switch (event_kind(event)) {
    case EVENT_MALLOC:
        start_block(t, 'a', event);
        return true;
    case EVENT_CALLOC:
        start_block(t, 'c', event);
        return true;
    case EVENT_MEMALIGN:
        start_block(t, 'm', event);
        return true;
    case EVENT_REALLOC_NULL:
        start_block_by_realloc(t, event);
        return true;
    case EVENT_FREE:
        free_address(t, event.address);
        return true;
    case EVENT_REALLOC_BEGIN:
        t->in_realloc = unbind_address(t, event.address);
        return true;
    case EVENT_REALLOC_END:
        end_realloc(t, event);
        return true;
    case EVENT_REALLOC_FAILED:
        undo_realloc(t, event.address);
        return true;
    case EVENT_TRIM:
        note_trim(t, event.address);
        return true;
    case EVENT_THREAD:
        return switch_thread(t, event.address);
    case EVENT_THREAD_EXITING:
    case EVENT_THREAD_GONE:
        end_thread(t, event_kind(event) == EVENT_THREAD_GONE);
        return true;
    }
    return false;
}

/* Each event makes at most one block or thread. */
static bool make_room(struct translator *t, size_t events)
{
    size_t ids = (size_t)t->next_id + events;
    if (ids >= NO_ID)
        return false;
    if (ids > t->spare_room) {
        uint32_t *grown = reallocarray(t->spare_ids, ids, 2 * sizeof *grown);
        if (!grown)
            return false;
        t->spare_ids = grown;
        t->spare_room = 2 * ids;
    }
    return address_map_reserve(&t->blocks, events) && address_map_reserve(&t->threads, events) &&
           address_map_reserve(&t->resizing, events);
}

bool translator_feed(struct translator *translator, const struct event *events, size_t count,
                     struct error *error)
{
    for (size_t at = 0; at < count;) {
        size_t stop = count - at > STRIDE ? at + STRIDE : count;
        if (!make_room(translator, stop - at))
            return fail(error, "out of memory for %s live blocks",
                        count_text(translator->blocks.count).text);
        for (; at < stop; at++) {
            if (at + LOOKAHEAD < count)
                address_map_prefetch(&translator->blocks, events[at + LOOKAHEAD].address);
            if (!translate(translator, events[at]))
                return fail(error, "the log of calls is damaged");
        }
        if (translator->refused)
            return fail(error, "%s", translator->refusal.text);
    }
    return true;
}

struct call_tally translator_finish(struct translator *translator)
{
    struct call_tally tally = translator->tally;
    address_map_free(&translator->blocks);
    address_map_free(&translator->threads);
    address_map_free(&translator->resizing);
    free(translator->spare_ids);
    free(translator);
    return tally;
}

void add_remark(struct strings *remarks, const char *what, uint64_t count)
{
    if (count)
        strings_add_format(remarks, "%s: %s", what, count_text(count).text);
}

void tally_remarks(const struct call_tally *tally, struct strings *remarks)
{
    add_remark(remarks, "failed calls left out", tally->failed_calls);
    add_remark(remarks, "frees of unknown blocks dropped", tally->unknown_frees);
    add_remark(remarks, "reallocs of unknown blocks written as allocations",
               tally->unknown_resizes);
    add_remark(remarks, "frees added for addresses that were given out again", tally->missed_frees);
    if (tally->threads > UINT16_MAX + 1)
        add_remark(remarks, "threads that share an earlier thread's number",
                   tally->threads - (UINT16_MAX + 1));
}

void tally_note(const struct call_tally *tally, struct trace_writer *writer)
{
    struct strings remarks = {0};
    tally_remarks(tally, &remarks);
    for (size_t i = 0; i < remarks.count; i++)
        trace_writer_note(writer, "remark", remarks.items[i]);
    strings_free(&remarks);
}
