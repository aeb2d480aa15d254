#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "mm.h"
#include "output/dump_text.h"

enum {
    LINE_WIDTH = 100
};

/* The first of `records`, which are in address order, whose offset is `offset` or more. */
static size_t dump_place(const struct dump_records *records, uint64_t offset)
{
    size_t low = 0;
    for (size_t high = records->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (records->items[middle].offset < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool same_list(const struct dump_record *a, const struct dump_record *b)
{
    return a->op == b->op && text_equal(a->label, b->label);
}

/* Returns the link as text, which the caller frees. Sets *astray if it cannot be followed. */
static char *describe_link(const struct dump_frame *frame, uint64_t offset, bool *met, bool *astray)
{
    size_t place = dump_place(&frame->blocks, offset);
    if (place == frame->blocks.count || frame->blocks.items[place].offset != offset) {
        *astray = frame->heap->state & HAS_WALKER;
        return text_format("%" PRIu64 "%s", offset, *astray ? " (NO BLOCK HERE)" : "");
    }
    const struct dump_record *block = &frame->blocks.items[place];
    *astray = met[place];
    met[place] = true;
    if (*astray)
        return text_format("%" PRIu64 " (LISTED BEFORE)", offset);
    /* An allocator may list a block that it has carved up, such as a slab with room. */
    if (block->state == MM_ALLOCATED)
        return text_format("%" PRIu64 " (%" PRIu64 ", ALLOCATED)", offset, block->size);
    return text_format("%" PRIu64 " (%" PRIu64 ")", offset, block->size);
}

static bool print_chain(FILE *out, const struct dump_frame *frame, const struct dump_record *links,
                        size_t count, bool *met)
{
    char *kind = utf8_printable(links->label);
    int column = fprintf(out, "  %s %" PRIu64 ":", kind, links->op);
    free(kind);
    bool astray = false;
    for (size_t i = 0; i < count && !astray; i++) {
        char *link = describe_link(frame, links[i].offset, met, &astray);
        if (i > 0 && column + (int)strlen(link) + 4 > LINE_WIDTH)
            column = fprintf(out, "\n     ") - 1;
        column += fprintf(out, " %s%s", i > 0 ? "-> " : "", link);
        free(link);
    }
    fputc('\n', out);
    return !astray;
}

bool print_dump_lists(FILE *out, const struct dump_frame *frame)
{
    const struct dump_records *links = &frame->links;
    if (links->count == 0) {
        if (!frame->cut_short)
            fputs("\nEvery free list is empty.\n", out);
        return true;
    }
    fputs("\nFree lists, from head to tail, as offset (size):\n", out);
    bool *met = allocate(frame->blocks.count + 1, sizeof *met), sound = true;
    for (size_t first = 0, end; first < links->count; first = end) {
        for (end = first + 1;
             end < links->count && same_list(&links->items[first], &links->items[end]);)
            end++;
        sound &= print_chain(out, frame, &links->items[first], end - first, met);
    }
    free(met);
    return sound;
}
