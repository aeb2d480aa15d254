# How a class's figures are spread: a box for each row, with the worst and the best named.
#
# Block 0: name, lowest, lower quartile, median, upper quartile, highest, then the texts of the
#          median, the worst and the best, and the number of allocators
# Block 1: allocator, row, value, whether it is on the other kind of heap
density = 1.5 # keeps the page of a large class small
load "style.gp"
set multiplot

# The words, on axes that count pixels across the whole picture.
eval margins(0, 0, plot_top, height - plot_top - plot_height)
set xrange [0:width]
set yrange [rows - 0.5:-0.5]
unset border
unset tics
median_x = width - worst_from_right - 16
heading_y = from_top(plot_top - 10)
set label "median" at median_x, screen heading_y right font small textcolor rgb faint
set label "worst" at width - worst_from_right, screen heading_y left font small textcolor rgb faint
set label "best" at width - best_from_right, screen heading_y left font small textcolor rgb faint
if (ends_in_mean) { set arrow from 14, rows - 1.5 to width - 14, rows - 1.5 nohead linecolor rgb faint }
plot data index 0 using (plot_left - 12):0:1 with labels right textcolor rgb ink, \
    "" index 0 using (median_x):0:7 with labels right font small textcolor rgb ink, \
    "" index 0 using (width - worst_from_right):0:8 with labels left font small textcolor rgb ink, \
    "" index 0 using (width - best_from_right):0:9 with labels left font small textcolor rgb ink

# The figures.
unset label
unset arrow
eval frame
set border 1
set xtics nomirror out scale 0.5 textcolor rgb ink
set grid xtics
set xlabel axis_label textcolor rgb ink
if (logarithmic) { eval log_axis("x") } else { set xrange [x_low:x_high] }
half = 0.32
# Steps of the golden ratio spread the dots evenly over a row's height.
scatter(n) = 1.7 * half * (n * 0.618034 - floor(n * 0.618034) - 0.5)
if (has_points) {
    plot data index 0 using 2:0:($6 - $2):(0) with vectors nohead linecolor rgb faint, \
        "" index 0 using 4:0:3:5:($0 - half):($0 + half) with boxxyerror linecolor rgb "#88ccee", \
        "" index 1 using (if_so(dots && $4 == 0, $3)):($2 + scatter($0)) \
            with points pointtype 7 pointsize 0.35 linecolor rgb "#332288", \
        "" index 0 using 4:($0 - half):(0):(2 * half) with vectors nohead linewidth 2 linecolor rgb ink, \
        "" index 1 using (if_so($4, $3)):2 with points pointtype 13 linecolor rgb "#cc6677"
}
unset multiplot
