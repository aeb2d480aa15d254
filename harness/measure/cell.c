#include "measure/cell.h"

#include <stddef.h>
#include <stdlib.h>

#include "base/text.h"

#define AT(member) offsetof(struct cell, member)

static const size_t text_members[] = {
    AT(allocator),
    AT(workload),
    AT(detail),
    AT(heap),
    AT(build),
    AT(trace_hash),
    AT(commit),
    AT(date),
    AT(cpu),
    AT(libc),
    AT(machine),
    AT(compiler),
    AT(flags),
    AT(allocator_hash),
    AT(ratio_base),
    AT(round_kops),
    AT(timing_id),
    AT(allocator_version),
    AT(thread_hash),
    AT(rss_over_ops),
    AT(huge_pages),
    AT(trim_hash),
    AT(cold_round_kops),
};

static const size_t figure_members[] = {
    AT(ops),
    AT(peak_payload),
    AT(peak_blocks),
    AT(peak_heap),
    AT(util),
    AT(ceiling),
    AT(static_bytes),
    AT(peak_rss),
    AT(rss_util),
    AT(start_rss),
    AT(seconds),
    AT(kops),
    AT(kops_low),
    AT(kops_high),
    AT(rounds),
    AT(floor_kops),
    AT(p50_ns),
    AT(p99_ns),
    AT(p999_ns),
    AT(instructions),
    AT(alignment),
    AT(heap_limit),
    AT(speed_ratio),
    AT(speed_ratio_low),
    AT(speed_ratio_high),
    AT(threads),
    AT(shared_lines),
    AT(threads_at_once),
    AT(cores),
    AT(end_payload),
    AT(end_rss),
    AT(end_lazy_free),
    AT(idle_seconds),
    AT(idle_rss),
    AT(idle_lazy_free),
    AT(cold_seconds),
    AT(cold_ratio),
    AT(cold_ratio_low),
    AT(cold_ratio_high),
};

static void *member_at(struct cell *cell, size_t offset)
{
    return (char *)cell + offset;
}

struct cell cell_empty(void)
{
    struct cell cell = {.status = STATUS_OK};
    for (size_t i = 0; i < COUNT_OF(figure_members); i++)
        *(double *)member_at(&cell, figure_members[i]) = NAN;
    return cell;
}

struct cell cell_copy(const struct cell *cell)
{
    struct cell copy = *cell;
    for (size_t i = 0; i < COUNT_OF(text_members); i++) {
        char **text = member_at(&copy, text_members[i]);
        *text = *text ? text_copy(*text) : NULL;
    }
    return copy;
}

void cell_free(struct cell *cell)
{
    for (size_t i = 0; i < COUNT_OF(text_members); i++)
        free(*(char **)member_at(cell, text_members[i]));
    *cell = cell_empty();
}

void cell_forget_ratio(struct cell *cell)
{
    cell->speed_ratio = cell->speed_ratio_low = cell->speed_ratio_high = NAN;
    free(cell->ratio_base);
    cell->ratio_base = NULL;
}

void cell_forget_times(struct cell *cell)
{
    cell->seconds = cell->kops = cell->kops_low = cell->kops_high = cell->rounds = NAN;
    cell->speed_ratio = cell->speed_ratio_low = cell->speed_ratio_high = NAN;
    cell->floor_kops = cell->p50_ns = cell->p99_ns = cell->p999_ns = NAN;
    cell->cold_seconds = cell->cold_ratio = cell->cold_ratio_low = cell->cold_ratio_high = NAN;
    free(cell->cold_round_kops);
    cell->cold_round_kops = NULL;
    free(cell->ratio_base);
    free(cell->round_kops);
    free(cell->timing_id);
    cell->ratio_base = cell->round_kops = cell->timing_id = NULL;
}

bool cell_is_system(const struct cell *cell)
{
    return text_equal(cell->heap, "system");
}

bool cell_same_threads(const struct cell *a, const struct cell *b)
{
    if (!cell_is_threaded(a) || !cell_is_threaded(b))
        return cell_is_threaded(a) == cell_is_threaded(b);
    return a->threads == b->threads && text_equal(a->thread_hash, b->thread_hash);
}

const char *cell_huge_pages(const struct cell *cell)
{
    /* Before there was such a column, they were always off. */
    return cell->huge_pages ? cell->huge_pages : measured(cell->peak_rss) ? "off" : NULL;
}

const char *status_name(enum status status)
{
    static const char *const names[STATUS_COUNT] = {"ok",      "invalid",       "crash",
                                                    "timeout", "out-of-memory", "unsupported"};
    return names[status];
}

bool status_is_fault(enum status status)
{
    return status == STATUS_INVALID || status == STATUS_CRASH;
}

void cell_remark(struct cell *cell, char *sentence)
{
    char *before = cell->detail;
    cell->detail = text_format("%s%s%s", before ? before : "", before ? " " : "", sentence);
    free(before);
    free(sentence);
}
