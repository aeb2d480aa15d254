# The malloc lab's performance index: points for utilisation, then points for speed.
#
# Columns: allocator, util_points, speed_points, colour, why it has none
load "style.gp"
eval frame

set xrange [0:100]
set yrange [rows - 0.5:-0.5]
set xlabel "points, out of 100" textcolor rgb ink
set xtics 10
set ytics scale 0
set grid xtics
set key at screen from_left(plot_left + plot_width), from_top(plot_top - 26) top right \
    horizontal maxrows 1 samplen 1.5 reverse Left width -1

pale = "fillstyle solid 0.4 noborder"
sum_text(util, speed) = sprintf("%.0f + %.0f = %.0f", util, speed, util + speed)

plot data using (0):0:ytic(1) with points pointtype -1, \
    "" using 2:0:(0):2:($0 - 0.36):($0 + 0.36):4 with boxxyerror linecolor rgb variable, \
    "" using 2:0:2:($2 + $3):($0 - 0.36):($0 + 0.36):4 with boxxyerror @pale \
        linecolor rgb variable, \
    "" using (if_so(valid(2), 100)):0:(sum_text($2, $3)) with labels left offset 1, 0 \
        textcolor rgb ink, \
    "" using (0):0:5 with labels left offset 0.7, 0 textcolor rgb alarm, \
    keyentry with boxes linecolor rgb "#555555" title "utilisation", \
    keyentry with boxes @pale linecolor rgb "#555555" title "speed"
