/* A workload's sizes and lifetimes. See plots/profile.gp. */
#include <stdlib.h>

#include "output/heap/views.h"

/* "512", "4K", "16M": the limits of bins are powers of two. */
static void put_limit(struct chart *chart, uint64_t limit)
{
    const char *suffix = " KMGTP";
    for (; limit >= 1024 && limit % 1024 == 0 && suffix[1]; suffix++)
        limit /= 1024;
    char *text = text_format("%u%.*s", (unsigned)limit, *suffix != ' ', suffix);
    chart_put_text(chart, text);
    free(text);
}

static void put_sizes(struct chart *chart, const struct details *details)
{
    chart_columns(chart, "label smallest largest requests bytes");
    for (size_t i = 0; i < details->size_count; i++) {
        const struct bin *bin = &details->sizes[i];
        put_limit(chart, bin->high);
        chart_put_number(chart, (double)bin->low);
        chart_put_number(chart, (double)bin->high);
        chart_put_number(chart, (double)bin->blocks);
        chart_put_number(chart, (double)bin->bytes);
        chart_end_row(chart);
    }
    chart_end_block(chart);
}

static void put_lifetimes(struct chart *chart, const struct details *details)
{
    chart_columns(chart, "label shortest longest blocks");
    for (size_t i = 0; i < details->lifetime_count; i++) {
        const struct bin *bin = &details->lifetimes[i];
        put_limit(chart, bin->high);
        chart_put_number(chart, (double)bin->low);
        chart_put_number(chart, (double)bin->high);
        chart_put_number(chart, (double)bin->blocks);
        chart_end_row(chart);
    }
    chart_put_text(chart, "never freed");
    chart_put_number(chart, NAN);
    chart_put_number(chart, NAN);
    chart_put_number(chart, (double)details->never_freed);
    chart_end_row(chart);
}

void add_profile(struct charts *charts, const struct views *views)
{
    const struct details *details = NULL;
    for (size_t i = 0; !details && i < views->count; i++)
        details = views->items[i].details;
    if (!details || details->size_count == 0)
        return;
    double requests = 0, bytes = 0, blocks = (double)details->never_freed;
    for (size_t i = 0; i < details->size_count; i++) {
        requests += (double)details->sizes[i].blocks;
        bytes += (double)details->sizes[i].bytes;
    }
    for (size_t i = 0; i < details->lifetime_count; i++)
        blocks += (double)details->lifetimes[i].blocks;

    struct chart *chart = charts_add(charts, "profile", views->subject);
    char *title = text_format("Sizes and lifetimes: %s", views->subject);
    chart_describe(chart, "workloads", title,
                   "What %s asks for, whatever the allocator. A bar holds the values above its "
                   "left neighbour's, up to its own label. A lifetime runs from a block's "
                   "allocation to its free, through any realloc.",
                   views->subject);
    free(title);
    chart_size(chart, CHART_WIDTH, 340);
    chart_set_number(chart, "size_bars", (double)details->size_count);
    chart_set_number(chart, "lifetime_bars", (double)details->lifetime_count);
    chart_set_number(chart, "requests", fmax(requests, 1));
    chart_set_number(chart, "bytes", fmax(bytes, 1));
    chart_set_number(chart, "blocks", fmax(blocks, 1));
    put_sizes(chart, details);
    put_lifetimes(chart, details);
}
