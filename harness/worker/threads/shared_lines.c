#include "worker/threads/shared_lines.h"

#include "worker/worker.h"

enum {
    LINE_BYTES = 64
};

/* An entry of a hash table with linear probing. Only a block's first and last lines are entered,
 * as no other block can reach those between. */
struct line {
    uintptr_t number;
    uint32_t blocks; /* 0 in an empty entry */
    uint32_t sum;    /* of the blocks' thread numbers */
    uint64_t squares;
};

static struct line *lines;
static size_t capacity;
static uint64_t shared, peak;

void shared_lines_prepare(size_t blocks)
{
    capacity = 3 * blocks + 1;
    lines = worker_map(capacity, sizeof *lines, true);
}

/* The thread numbers differ exactly if their variance is not 0. */
static bool is_shared(const struct line *line)
{
    return line->blocks * line->squares != (uint64_t)line->sum * line->sum;
}

static size_t place_of(uintptr_t number)
{
    size_t place = (size_t)((number * UINT64_C(0x9e3779b97f4a7c15)) >> 24) % capacity;
    while (lines[place].blocks > 0 && lines[place].number != number)
        place = (place + 1) % capacity;
    return place;
}

/* Enters again those that a search would no longer reach. */
static void close_gap(size_t gap)
{
    for (size_t at = (gap + 1) % capacity; lines[at].blocks > 0; at = (at + 1) % capacity) {
        struct line line = lines[at];
        lines[at] = (struct line){0};
        lines[place_of(line.number)] = line;
    }
}

static void change_line(uintptr_t number, uint32_t thread, int change)
{
    size_t place = place_of(number);
    struct line *line = &lines[place];
    shared -= is_shared(line);
    line->number = number;
    line->blocks += (uint32_t)change;
    line->sum += (uint32_t)change * thread;
    line->squares += (uint64_t)change * thread * thread;
    shared += is_shared(line);
    if (line->blocks == 0)
        close_gap(place);
}

static void change_block(const struct owned_block *block, int change)
{
    if (block->size == 0)
        return;
    uintptr_t first = block->start / LINE_BYTES;
    uintptr_t last = (block->start + block->size - 1) / LINE_BYTES;
    change_line(first, block->thread, change);
    if (last != first)
        change_line(last, block->thread, change);
    peak = shared > peak ? shared : peak;
}

void shared_lines_add(const struct owned_block *block)
{
    change_block(block, 1);
}

void shared_lines_remove(const struct owned_block *block)
{
    change_block(block, -1);
}

uint64_t shared_lines_peak(void)
{
    return peak;
}
