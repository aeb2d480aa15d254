# Resident memory, as a line for each allocator: over a replay, with the live payload as an area,
# or over a real program's run.
#
# A block for each allocator. Columns: operations, payload, resident bytes; or seconds, resident bytes
load "style.gp"

eval margins(76, name_width + 84, 50, 54)
set key at screen from_right(name_width + 74), from_top(48) top left Left reverse samplen 2.5
set xrange [0:1.01 * x_high]
set yrange [0:1.04 * largest / unit_bytes]
set format x (!replay ? "%g" : x_high >= 1000000 ? "%.1s%c" : "%.0f")
set xlabel (replay ? "operation" : "time (s)") textcolor rgb ink
set label "resident memory (" . unit . ")" \
    at screen from_left(18), graph 0.5 center rotate by 90 textcolor rgb ink
set grid ytics back linestyle 100
resident = replay ? 3 : 2

# Each allocator's marks fall at other points, so that lines which coincide all show.
stride = |names| < 8 ? 8 : |names|

plot for [i = 1:replay] data index 0 using 1:(1.0 * $2 / unit_bytes) \
        with filledcurves x1 fillcolor rgb "#d5dfec" title "live payload", \
    for [i = 1:|names|] data index i - 1 using 1:(1.0 * column(resident) / unit_bytes) \
        with lines linewidth 1.6 linecolor rgb colours[i], \
    for [i = 1:|names|] data index i - 1 \
        using 1:(if_so(int($0) % stride == i - 1, 1.0 * column(resident) / unit_bytes)) \
        with points pointtype marks[i] pointsize 0.9 linecolor rgb colours[i], \
    for [i = 1:|names|] keyentry with linespoints linewidth 1.6 pointtype marks[i] pointsize 0.9 \
        linecolor rgb colours[i] title names[i]
