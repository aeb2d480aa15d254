# Percentiles of the time of one operation: a row for each allocator.
#
# Columns: allocator, p50, p99, p99.9, the worst workload's p99.9, colour, why it has none
load "style.gp"
eval frame

eval log_axis("x")
set yrange [rows - 0.5:-0.5]
set xlabel "time of one operation (ns)" textcolor rgb ink
set ytics scale 0
set grid xtics
set key at screen from_left(plot_left + plot_width), from_top(plot_top - 26) top right \
    horizontal maxrows 1 samplen 1 reverse Left width -4

shown(ns) = ns < 1 ? 1 : ns
mark = "pointsize 1.2 linecolor rgb variable"
keyed = "with points pointsize 1.1 linecolor rgb ink"

plot data using (x_low):0:ytic(1) with points pointtype -1, \
    "" using (shown($2)):0:(shown($4) - shown($2)):(0):6 with vectors nohead linewidth 2 \
        linecolor rgb variable, \
    "" using (shown($4)):0:(shown($5) - shown($4)):(0):6 with vectors nohead dashtype (2, 4) \
        linecolor rgb variable, \
    "" using (shown($2)):0:6 with points pointtype 7 @mark, \
    "" using (shown($3)):0:6 with points pointtype 5 @mark, \
    "" using (shown($4)):0:6 with points pointtype 9 @mark, \
    "" using (shown($5)):0:6 with points pointtype 8 @mark, \
    "" using (x_low):0:7 with labels left offset 0.7, 0 textcolor rgb alarm, \
    keyentry @keyed pointtype 7 title "50%", \
    keyentry @keyed pointtype 5 title "99%", \
    keyentry @keyed pointtype 9 title "99.9%", \
    for [i = 1:several] keyentry @keyed pointtype 8 title "99.9%, worst workload"
