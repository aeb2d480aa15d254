#include "output/charts/crosstab.h"

#include <stdlib.h>

enum {
    MOST_BARS = 50 /* about a page */
};

static struct entry *absent_entries(size_t count, struct number_text text)
{
    struct entry *entries = allocate(count, sizeof *entries);
    for (size_t i = 0; i < count; i++)
        entries[i] = (struct entry){NAN, NAN, NAN, text, STATUS_OK};
    return entries;
}

void crosstab_lay_out(struct crosstab *crosstab)
{
    size_t groups = crosstab->groups.count;
    crosstab->entries =
        absent_entries(groups * crosstab->allocators.count, (struct number_text){"not run"});
    crosstab->bounds = absent_entries(groups, (struct number_text){"-"});
}

struct entry *crosstab_at(const struct crosstab *crosstab, size_t group, size_t allocator)
{
    return &crosstab->entries[group * crosstab->allocators.count + allocator];
}

void crosstab_free(struct crosstab *crosstab)
{
    strings_free(&crosstab->groups);
    strings_free(&crosstab->allocators);
    free(crosstab->entries);
    free(crosstab->bounds);
    *crosstab = (struct crosstab){0};
}

struct chart *crosstab_chart(struct charts *charts, const struct crosstab *crosstab,
                             const char *subject)
{
    static const char *const scales[] = {"percent", "speed", "ratio"};
    size_t groups = crosstab->groups.count, allocators = crosstab->allocators.count;
    bool bars = groups == 1 || allocators == 1 || groups * allocators <= MOST_BARS;
    struct chart *chart =
        charts_add_as(charts, bars ? "bars" : "heat-table", crosstab->name, subject);
    chart_set_text(chart, "scale", scales[crosstab->scale]);
    chart_set_text(chart, "axis_label", crosstab->axis_label);
    (bars ? fill_bars : fill_heat_table)(charts, chart, crosstab);
    return chart;
}
