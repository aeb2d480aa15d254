#include "compare/resident.h"

#include <string.h>

#include "compare/program_rows.h"

/* Margins for noise; benchmarks/regress.sh holds them to no false alarm. Small heaps grow in steps,
 * and where threads run, the order in which they do decides what can be reused. */
#define MARGIN_BYTES (1 << 20)
#define THREADED_MARGIN_BYTES (4 << 20)
#define THREADED_MARGIN_PERCENT 20

/* jemalloc's own thread purges whenever it gets a core. */
static bool has_background_thread(const struct cell *cell)
{
    static const char setting[] = "background_thread:true";
    return strstr(cell->allocator, setting) || (cell->flags && strstr(cell->flags, setting));
}

double resident_rise_at_start(const struct cell *old, const struct cell *new)
{
    double rise = new->start_rss - old->start_rss;
    return measured(rise) ? rise : 0;
}

enum change resident_change(const struct cell *old, const struct cell *new, double percent)
{
    bool threaded = cell_is_threaded(new) || is_program_row(new) || has_background_thread(new);
    double was = old->peak_rss, is = new->peak_rss, at_start = resident_rise_at_start(old, new);
    double share = (percent + (threaded ? THREADED_MARGIN_PERCENT : 0)) / 100;
    double allowed = share * fmin(was, is) + (threaded ? THREADED_MARGIN_BYTES : MARGIN_BYTES);
    double rise = is - was + at_start;
    return rise > allowed ? CHANGE_WORSE : -rise > allowed ? CHANGE_BETTER : CHANGE_SAME;
}
