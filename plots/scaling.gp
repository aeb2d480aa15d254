# The cost of an operation against the number of live blocks, on log axes.
#
# A block for each allocator: allocator, workload, blocks, cost, low, high, floor
load "style.gp"
eval frame

eval log_axis("x")
eval log_axis("y")
set xlabel "live blocks at the peak" textcolor rgb ink
set ylabel y_label textcolor rgb ink
set grid xtics ytics
set key at screen from_left(plot_left + plot_width + 10), from_top(plot_top) top left \
    reverse Left samplen 2.5 spacing 1.15
if (!keyed) { unset key }
set errorbars 0.6

plot for [i = 1:|names|] data index i - 1 using (if_so(valid(5) && valid(6), $3)):4:5:6 \
        with yerrorbars pointtype -1 linecolor rgb colours[i], \
    for [i = 1:|names|] data index i - 1 using 3:4 with linespoints linewidth 1.6 \
        pointtype marks[i] linecolor rgb colours[i] title names[i], \
    data index 0 using 3:7 with lines @dashed title has_floor ? "floor" : ""
