# Mean speed over the base's, with its 95% interval: a row for each allocator.
#
# Columns: allocator, row, ratio, low, high, colour, mark, text, rank. A heading has no ratio.
load "style.gp"
set multiplot

# The words, on axes that count pixels across the whole picture.
eval margins(0, 0, plot_top, height - plot_top - plot_height)
set xrange [0:width]
set yrange [rows - 0.5:-0.5]
unset border
unset tics
set label "ratio (95% interval)" at width - 64, screen from_top(plot_top - 10) right textcolor rgb faint
set label "rank" at width - 14, screen from_top(plot_top - 10) right textcolor rgb faint
plot data using (if_so(valid(3), plot_left)):2:(plot_width):(0) \
        with vectors nohead linecolor rgb "#f0f0f0", \
    "" using (if_so(!valid(3), 14)):2:1 with labels left font bold textcolor rgb ink, \
    "" using (if_so(valid(3), 26)):2:1 with labels left textcolor rgb ink, \
    "" using (width - 64):2:8 with labels right textcolor rgb ink, \
    "" using (width - 14):2:9 with labels right textcolor rgb ink

# The figures.
unset label
eval frame
set border 1
set xtics nomirror out scale 0.5 textcolor rgb ink
set grid xtics
eval log_axis("x")
set errorbars 0.8
set arrow from 1, graph 0 to 1, graph 1 nohead linecolor rgb ink
plot data using 3:2:7:6 with points pointtype variable pointsize 1.1 linecolor rgb variable, \
    "" using (if_so(valid(4) && valid(5), $3)):2:4:5 with xerrorbars pointtype -1 linecolor rgb ink
unset multiplot
