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
keyed(type) = sprintf("pointtype %d pointsize 1.1 linecolor rgb ink", type)
worst_room = several ? 180 : 0
eval key_point(worst_room + 200, "50%", keyed(7))
eval key_point(worst_room + 130, "99%", keyed(5))
eval key_point(worst_room + 60, "99.9%", keyed(9))
if (several) { eval key_point(160, "99.9%, worst workload", keyed(8)) }

shown(ns) = ns < 1 ? 1 : ns
mark = "pointsize 1.2 linecolor rgb variable"

plot data using (x_low):0:ytic(1) with points pointtype -1, \
    "" using (if_so(valid(4), shown($2))):0:(shown($4) - shown($2)):(0):6 \
        with vectors nohead linewidth 2 linecolor rgb variable, \
    "" using (if_so(valid(5), shown($4))):0:(shown($5) - shown($4)):(0):6 \
        with vectors nohead dashtype (4, 6) linecolor rgb variable, \
    "" using (shown($2)):0:6 with points pointtype 7 @mark, \
    "" using (shown($3)):0:6 with points pointtype 5 @mark, \
    "" using (shown($4)):0:6 with points pointtype 9 @mark, \
    "" using (shown($5)):0:6 with points pointtype 8 @mark, \
    "" using (x_low):0:7 with labels left offset 0.7, 0 textcolor rgb alarm
