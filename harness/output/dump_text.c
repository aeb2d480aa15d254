#include "output/dump_text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "measure/verdict.h"
#include "output/dump_rows.h"
#include "output/figures.h"

/* How many of the walker's blocks follow one another from the heap's start, and where they end. */
static size_t sound_blocks(const struct dump_frame *frame, uint64_t *end)
{
    size_t count = 0;
    for (*end = 0; count < frame->blocks.count; count++) {
        const struct dump_record *block = &frame->blocks.items[count];
        if (!block_follows(block->offset, block->size, *end, frame->heap->size))
            break;
        *end += block->size;
    }
    return count;
}

struct page {
    FILE *out;
    bool colour;
    struct rows before; /* of the last frame; none for the first */
    bool stepping, sound;
};

/* Both tables are in address order, so `*place` only moves forward. */
static bool is_new(const struct page *page, const struct row *row, size_t *place)
{
    const struct rows *before = &page->before;
    while (*place < before->count && before->items[*place].offset < row->offset)
        ++*place;
    if (*place == before->count)
        return page->stepping;
    const struct row *old = &before->items[*place];
    return old->offset != row->offset || old->size != row->size || old->state != row->state ||
           !text_equal(old->header, row->header) || !text_equal(old->note, row->note) ||
           (old->live ? old->live->op : 0) != (row->live ? row->live->op : 0);
}

static int wider(int width, size_t length)
{
    return (int)length > width ? (int)length : width;
}

static size_t digits(uint64_t number)
{
    return (size_t)snprintf(NULL, 0, "%" PRIu64, number);
}

static void print_line(const struct page *page, const char *style, char *line)
{
    size_t length = strlen(line);
    while (length > 0 && line[length - 1] == ' ')
        length--;
    if (page->colour && style)
        fprintf(page->out, "\033[%sm%.*s\033[0m\n", style, (int)length, line);
    else
        fprintf(page->out, "%.*s\n", (int)length, line);
    free(line);
}

/* The columns payload, request and op; or op alone, where a row is itself a payload. */
static char *owner_text(const struct row *row, bool walked, int width)
{
    if (!row->live)
        return text_format("%*s", walked ? 3 * width + 4 : width, "");
    if (!walked)
        return text_format("%*" PRIu64, width, row->live->op);
    return text_format("%*" PRIu64 "  %*" PRIu64 "  %*" PRIu64, width, row->live->offset, width,
                       row->live->size, width, row->live->op);
}

static void print_rows(struct page *page, const struct dump_frame *frame, bool walked)
{
    struct rows rows = {0};
    (walked ? rows_from_walker : rows_from_payloads)(&rows, frame);
    const char *header = walked ? "header" : "8 bytes before";
    int width = wider(wider(7, digits(frame->heap->size)), digits(frame->op));
    int header_width = wider(0, strlen(header));
    for (size_t i = 0; i < rows.count; i++)
        header_width = wider(header_width, strlen(rows.items[i].header));

    char *owner =
        walked ? text_format("%*s  %*s  %*s", width, "payload", width, "request", width, "from op")
               : text_format("%*s  first words", width, "from op");
    print_line(page, "4",
               text_format("  %*s  %*s  %-*s  %-9s  %s", width, "offset", width, "size",
                           header_width, header, "state", owner));
    free(owner);
    for (size_t i = 0, place = 0; i < rows.count; i++) {
        const struct row *row = &rows.items[i];
        bool changed = is_new(page, row, &place);
        owner = owner_text(row, walked, width);
        /* Signed, so that a pointer below the heap reads as one. */
        print_line(page, changed ? "1" : NULL,
                   text_format("%c %*" PRId64 "  %*" PRIu64 "  %-*s  %-9s  %s  %s",
                               changed ? '*' : ' ', width, (int64_t)row->offset, width, row->size,
                               header_width, row->header, row->state, owner, row->note));
        free(owner);
    }
    free(page->before.items);
    page->before = rows;
}

static void print_heading(const struct page *page, const struct dump_frame *frame,
                          const struct trace *trace)
{
    if (frame->op == 0) {
        print_line(page, "1", text_copy("After mm_init"));
    } else {
        char *call = describe_op(&trace->ops[frame->op - 1]);
        bool is_peak = frame->op == trace->peak_op + 1;
        print_line(page, "1",
                   text_format("After operation %s of %s: %s%s", count_text(frame->op).text,
                               count_text(trace->count).text, call, is_peak ? " (the peak)" : ""));
        free(call);
    }
    uint64_t payload = 0, heap = frame->heap->size;
    for (size_t i = 0; i < frame->live.count; i++)
        payload += frame->live.items[i].size;
    fprintf(page->out, "Heap %s bytes; payload %s bytes (%s) in %s live block%s\n\n",
            count_text(heap).text, count_text(payload).text,
            percent_text(heap ? (double)payload / (double)heap : NAN).text,
            count_text(frame->live.count).text, plural(frame->live.count));
}

static void explain_lost_walker(FILE *out, const struct dump_frame *frame, size_t sound,
                                uint64_t end)
{
    fprintf(out, "\nThe walker's blocks reach offset %" PRIu64 " of %" PRIu64, end,
            frame->heap->size);
    if (sound < frame->blocks.count) {
        const struct dump_record *block = &frame->blocks.items[sound];
        fprintf(out, "; the next has offset %" PRIu64 ", size %" PRIu64 " and header 0x%" PRIx64,
                block->offset, block->size, block->header);
    }
    fputs(".\nThis is what the harness saw:\n\n", out);
}

static void print_frame(struct page *page, const struct dump_frame *whole,
                        const struct trace *trace)
{
    struct dump_frame frame = *whole;
    uint64_t end;
    frame.blocks.count = sound_blocks(whole, &end);
    bool has_walker = frame.heap->state & HAS_WALKER;
    bool lost = has_walker && (end < frame.heap->size || frame.blocks.count < whole->blocks.count);
    print_heading(page, &frame, trace);
    if (has_walker)
        print_rows(page, &frame, true);
    if (lost) {
        explain_lost_walker(page->out, whole, frame.blocks.count, end);
        page->stepping = false;
        page->before.count = 0;
    }
    if (!has_walker || lost)
        print_rows(page, &frame, false);
    if (frame.heap->state & HAS_LISTS)
        page->sound &= print_dump_lists(page->out, &frame);
    page->sound &= !lost;
    page->stepping = !lost;
    if (lost)
        page->before.count = 0;
}

bool print_dump(FILE *out, const struct dump *dump, const char *allocator, const char *workload,
                const struct trace *trace, bool colour)
{
    struct page page = {.out = out, .colour = colour, .sound = true};
    char *raw = text_format("%s on %s", allocator, workload), *title = utf8_printable(raw);
    fprintf(out, "%s\n", title);
    for (size_t i = 0; i < dump->count; i++) {
        fputc('\n', out);
        print_frame(&page, &dump->frames[i], trace);
    }
    if (dump->count > 0 && !(dump->frames->heap->state & HAS_WALKER))
        fputs(
            "\nThis is what the harness saw: a gap holds tags, padding and free blocks alike. "
            "Words are 32-bit,\nin hex, in address order. Define mm_heap_walk and mm_heap_lists to "
            "see blocks and free lists.\n",
            out);
    if (dump->status != STATUS_OK) {
        char *detail = utf8_printable(dump->detail);
        fputc('\n', out);
        print_line(&page, "31", text_format("%s: %s", status_name(dump->status), detail));
        free(detail);
    }
    free(page.before.items);
    free(title);
    free(raw);
    return page.sound;
}
