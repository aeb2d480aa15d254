# Mean space against mean speed, with the Pareto front.
#
# Block 0: allocator, speed, low, high, space, on_front, colour, mark, then where its label stands
#          and where a line to that ends. To move a label, change those.
# Block 1: the front's corners
load "style.gp"
eval frame

eval log_axis("x")
set yrange [y_low:y_high]
set xlabel "mean speed (millions of operations a second)" textcolor rgb ink
set ylabel y_label textcolor rgb ink
set grid xtics ytics
set key at screen from_left(plot_left + plot_width), from_top(plot_top - 24) top right \
    horizontal maxrows 1 samplen 2.5 reverse Left width 1
set errorbars 0.6

bound = 'with lines linecolor rgb faint dashtype (2, 4)'
plot data index 1 using 1:2 with filledcurves x1 fillstyle transparent solid 0.07 \
        linecolor rgb "#555555", \
    "" index 1 using 1:2 with lines linecolor rgb "#999999" linewidth 1.2 title "Pareto front", \
    "" index 1 using ($0 > 0 ? x_high : x_low):(ceiling) every ::0::1 @bound \
        title ceiling > 0 ? "ceiling" : "", \
    "" index 1 using (floor_speed):($0 > 0 ? y_high : y_low) every ::0::1 \
        with lines linecolor rgb faint dashtype (10, 6) title floor_speed > 0 ? "floor" : "", \
    "" index 0 using 2:5:($11 - $2):($12 - $5) with vectors nohead linecolor rgb faint linewidth 0.6, \
    "" index 0 using 2:5:3:4:7 with xerrorbars pointtype -1 linewidth 1.3 linecolor rgb variable, \
    "" index 0 using 2:5:8:7 with points pointtype variable pointsize 1.3 linecolor rgb variable, \
    "" index 0 using (if_so($6, $9)):10:1 with labels font bold textcolor rgb ink, \
    "" index 0 using (if_so($6 == 0, $9)):10:1 with labels textcolor rgb ink
