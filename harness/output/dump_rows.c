#include "output/dump_rows.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "mm.h"

static const char *state_name(uint32_t state)
{
    static const char *const names[] = {[MM_ALLOCATED] = "allocated",
                                        [MM_FREE] = "free",
                                        [MM_CACHED] = "cached",
                                        [MM_TOP] = "top",
                                        [MM_OVERHEAD] = "overhead"};
    return state < COUNT_OF(names) ? names[state] : "unknown";
}

static struct row *add_row(struct rows *rows, uint64_t offset, uint64_t size, const char *state)
{
    rows->items = grow_by_one(rows->items, rows->count, sizeof *rows->items);
    struct row *row = &rows->items[rows->count++];
    *row = (struct row){.offset = offset, .size = size, .state = state};
    return row;
}

static void add_note(struct row *row, const char *separator, const char *text)
{
    size_t used = strlen(row->note);
    snprintf(row->note + used, sizeof row->note - used, "%s%s", used ? separator : "", text);
}

/* `source` holds the words from the gap's start. */
static void add_gap(struct rows *rows, uint64_t start, uint64_t end,
                    const struct dump_record *source)
{
    if (start >= end)
        return;
    struct row *row = add_row(rows, start, end - start, "gap");
    uint64_t at = (start + 3) & ~UINT64_C(3);
    for (size_t i = 0; i < source->word_count && i < DUMP_WORDS && at + 4 <= end; i++, at += 4) {
        char word[16];
        snprintf(word, sizeof word, "%08" PRIx32, source->words[i]);
        add_note(row, " ", word);
    }
    if (at + 4 <= end)
        add_note(row, " ", "...");
}

void rows_from_payloads(struct rows *rows, const struct dump_frame *frame)
{
    uint64_t end = 0, heap_size = frame->heap->size;
    const struct dump_record *below = frame->heap;
    for (size_t i = 0; i < frame->live.count; i++) {
        const struct dump_record *live = &frame->live.items[i];
        bool starts_inside = live->offset <= heap_size;
        add_gap(rows, end, starts_inside ? live->offset : heap_size, below);
        struct row *row = add_row(rows, live->offset, live->size, "payload");
        row->live = live;
        if (live->header_bytes) {
            uint32_t words[2];
            memcpy(words, &live->header, sizeof words);
            snprintf(row->header, sizeof row->header, "%08" PRIx32 " %08" PRIx32, words[0],
                     words[1]);
        }
        if (!starts_inside || live->size > heap_size - live->offset)
            add_note(row, "; ", "OUTSIDE THE HEAP");
        if (live->offset < end && live->size > 0)
            add_note(row, "; ", "OVERLAPS a payload before it");
        uint64_t live_end = starts_inside ? live->offset + live->size : heap_size;
        if (live_end >= end) {
            end = live_end;
            below = live;
        }
    }
    add_gap(rows, end, heap_size, below);
}

void rows_from_walker(struct rows *rows, const struct dump_frame *frame)
{
    for (size_t i = 0, next = 0; i < frame->blocks.count; i++) {
        const struct dump_record *block = &frame->blocks.items[i];
        struct row *row = add_row(rows, block->offset, block->size, state_name(block->state));
        if (block->header_bytes)
            snprintf(row->header, sizeof row->header, "0x%0*" PRIx64,
                     block->header_bytes < 8 ? 2 * (int)block->header_bytes : 16, block->header);
        char *label = utf8_printable(block->label);
        add_note(row, "", label);
        free(label);
        for (; next < frame->live.count && frame->live.items[next].offset < row->offset + row->size;
             next++) {
            const struct dump_record *live = &frame->live.items[next];
            if (live->size > 0 &&
                (block->state != MM_ALLOCATED || (row->live && row->live->size > 0)))
                add_note(row, "; ", row->live ? "HOLDS TWO PAYLOADS" : "HOLDS A LIVE PAYLOAD");
            else if (live->offset + live->size > block->payload + block->usable && live->size > 0)
                add_note(row, "; ", "TOO SMALL for its payload");
            if (live->size > 0 || block->state == MM_ALLOCATED)
                row->live = live;
        }
    }
}
