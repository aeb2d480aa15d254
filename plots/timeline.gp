# Live payload, as an area, and each allocator's heap size, as a line, over the operations.
load "style.gp"

eval margins(log_scale ? 96 : 76, name_width + 84, 50, 54)
set key at screen from_right(name_width + 74), from_top(48) top left Left reverse samplen 2.5
set xrange [0:ops]
set format x (ops >= 1000000 ? "%.1s%c" : "%.0f")
if (ops < 10) { set xtics 1 }
set xlabel "operation" textcolor rgb ink
set label "size (" . unit . (log_scale ? ", log scale)" : ")") \
    at screen from_left(18), graph 0.5 center rotate by 90 textcolor rgb ink
set grid ytics back linestyle 100
base = log_scale ? (peak_payload + 1) / 30.0 / unit_bytes : 0
set yrange [base:(log_scale ? 1.5 : 1.04) * largest / unit_bytes]
if (log_scale) { set logscale y; set format y "%.10g" }
level(bytes) = bytes / unit_bytes > base ? bytes / unit_bytes : base

# Each allocator's marks fall at other operations, so that lines which coincide all show.
stride = |names| < 8 ? points / 8 : points / 4
stride = stride < 1 ? 1 : stride
shift(i) = (2 * i - 1) * stride / (2 * |names|)

plot data using 1:(level($2)) with filledcurves x1 fillcolor rgb "#d5dfec" title "live payload", \
    for [i = 1:|names|] data using 1:(level(column(2 + i))) with lines linewidth 1.6 linecolor rgb colours[i], \
    for [i = 1:|names|] data every stride::shift(i) using 1:(level(column(2 + i))) \
        with points pointtype marks[i] pointsize 0.9 linecolor rgb colours[i], \
    for [i = 1:|names|] keyentry with linespoints linewidth 1.6 pointtype marks[i] pointsize 0.9 \
        linecolor rgb colours[i] title names[i]
