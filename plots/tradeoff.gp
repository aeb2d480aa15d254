# Mean space against mean speed, with the Pareto front.
#
# Block 0: allocator, speed, low, high, space, on_front, colour, mark, then where its label stands
#          and where a line to that ends. To move a label, change those.
# Block 1: the front's corners
load "style.gp"
eval frame

eval log_axis("x")
set yrange [y_low:y_high]
set xlabel "mean speed over that of " . base textcolor rgb ink
set ylabel y_label textcolor rgb ink
set grid xtics ytics
set errorbars 0

front = 'linecolor rgb "#888888" linewidth 1.2'
if (has_front) { eval key_line(120, "Pareto front", front) }
if (floor_speed > 0) {
    eval key_line(210, "floor", dashed)
    set arrow from floor_speed, graph 0 to floor_speed, graph 1 nohead @dashed
}
if (ceiling > 0) {
    eval key_line(floor_speed > 0 ? 310 : 220, "ceiling", dotted)
    set arrow from graph 0, first ceiling to graph 1, first ceiling nohead @dotted
}

plot data index 1 using 1:2 with filledcurves x1 fillstyle transparent solid 0.07 \
        linecolor rgb "#555555", \
    "" index 1 using 1:2 with lines @front, \
    "" index 0 using (if_so(valid(11), $2)):5:($11 - $2):($12 - $5) \
        with vectors nohead linecolor rgb faint linewidth 0.6, \
    "" index 0 using 2:5:(valid(3) ? $3 : $2):(valid(4) ? $4 : $2):7 \
        with xerrorbars pointtype -1 linewidth 1.3 linecolor rgb variable, \
    "" index 0 using 2:5:8:7 with points pointtype variable pointsize 1.3 linecolor rgb variable, \
    "" index 0 using (if_so($6, $9)):10:1 with labels font bold textcolor rgb ink, \
    "" index 0 using (if_so($6 == 0, $9)):10:1 with labels textcolor rgb ink
