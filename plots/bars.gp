# One figure for each allocator, grouped by workload or program. Speeds are points on a log axis,
# where a bar would have no foot to stand on.
#
# Block 0: group, allocator, value, low, high, text, failed, place, colour, mark
# Block 1: group, bound, top, bottom
load "style.gp"
set multiplot

# The words, on axes that count pixels across the whole picture.
eval margins(0, 0, plot_top, height - plot_top - plot_height)
set xrange [0:width]
set yrange [depth:0]
unset border
unset tics
plot data index 1 using (14):3:(width - 28):(0) with vectors nohead linestyle 100, \
    "" index 0 using (if_so(scale eq "speed" && valid(3), plot_left)):8:(plot_width):(0) \
        with vectors nohead linecolor rgb "#f0f0f0", \
    "" index 1 using (14):(($3 + $4) / 2):1 with labels left font bold textcolor rgb ink, \
    "" index 0 using (plot_left - 8):8:2 with labels right textcolor rgb ink, \
    "" index 0 using (if_so(valid(3), width - 14)):8:6 with labels right textcolor rgb ink, \
    "" index 0 using (if_so(!valid(3) && $7 == 0, plot_left + 6)):8:6 \
        with labels left textcolor rgb faint, \
    "" index 0 using (if_so($7, plot_left + 6)):8:6 with labels left textcolor rgb alarm

# The figures.
unset label
eval frame
set border 3
set xtics nomirror out scale 0.5 textcolor rgb ink
set xlabel axis_label textcolor rgb ink
set grid xtics
if (bound_name ne "") { eval key_line(80, bound_name, dashed) }
set errorbars 0.6
if (scale eq "speed") {
    eval log_axis("x")
    figure = "3:8:10:9 with points pointtype variable pointsize 1.1 linecolor rgb variable"
} else {
    set xrange [x_low:x_high]
    figure = "3:8:(0):3:($8 - bar / 2.0 + 1.5):($8 + bar / 2.0 - 1.5):9 " . \
        "with boxxyerror linecolor rgb variable"
}
if (scale eq "ratio") { set arrow from 1, graph 0 to 1, graph 1 nohead front linecolor rgb ink }

whiskers = "(if_so(valid(4) && valid(5), $3)):8:4:5 " . \
    "with xerrorbars pointtype -1 linecolor rgb ink"
if (scale eq "speed") { below = whiskers; above = figure } else { below = figure; above = whiskers }

plot data index 0 using @below, \
    "" index 0 using @above, \
    "" index 1 using 2:($3 + 2):(0):($4 - $3 - 4) with vectors nohead @dashed
unset multiplot
