# A figure against the count of threads, in a panel for each spec.
#
# A block for each panel and allocator: allocator, workload, count, value, low, high, threaded
# A point that ran serially is not joined to the others. Threads outnumber cores from crowded[p] on.
load "style.gp"

set logscale x 2
unset mxtics
set grid ytics
set errorbars 0.6
set ylabel y_label textcolor rgb ink
set xlabel "--threads" textcolor rgb ink
set key at screen from_left(columns * panel_width + 4), from_top(panels_top + 24) top left \
    reverse Left samplen 2.5 spacing 1.15

# Each allocator's points stand a little to one side, so that intervals do not hide each other.
beside(count, i) = count * 2 ** (0.24 * (i - (|names| + 1) / 2.0) / |names|)

set multiplot
do for [p = 1:|panels|] {
    left = ((p - 1) % columns) * panel_width + 84
    top = panels_top + ((p - 1) / columns) * panel_height + 24
    eval margins(left, width - left - panel_width + 100, top, height - top - panel_height + 80)
    set label 1000 panels[p] at graph 0, 1 offset 0, 0.9 left font bold textcolor rgb ink
    set xrange [fewest[p] / 1.25:most[p] * 1.25]
    set yrange [0:highest[p] * 1.08]
    if (whole && highest[p] < 6) { set ytics 1 } else { set ytics autofreq }
    unset object
    if (crowded[p] > 0) {
        set object rectangle from first crowded[p] / 1.25, graph 0 to graph 1, graph 1 behind \
            fillcolor rgb "#f0f0f0" fillstyle solid noborder
    }
    first = (p - 1) * |names| - 1
    plot for [i = 1:|names|] data index first + i \
            using (if_so(valid(5) && valid(6), beside($3, i))):4:5:6 \
            with yerrorbars pointtype -1 linecolor rgb colours[i], \
        for [i = 1:|names|] data index first + i using (beside($3, i)):4 with points \
            pointtype marks[i] linecolor rgb colours[i], \
        for [i = 1:|names|] data index first + i using (beside($3, i)):(if_so($7, $4)) \
            with linespoints linewidth 1.6 pointtype marks[i] linecolor rgb colours[i] title names[i], \
        data index first + 1 using 3:(-1):xtic(3) with dots
    unset label
    unset key
}
unset multiplot
