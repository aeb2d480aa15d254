# One figure of one allocator, commit by commit.
#
# Columns: place, commit, step (1 worse, 2 better, 3 not comparable), failed cells, the mean, and
# one for each of `workloads`. With `relative`, figures are changes from the first, in percent.

load "style.gp"

array colours[10] = [0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, \
                     0xd55e00, 0x7f5fbf, 0x8c6d31, 0x999933, 0x117777]
key_width = 70 + (name_width > 120 ? name_width : 120)
eval margins(86, key_width, 48, 24 + commit_width)
set key at screen from_right(key_width - 10), from_top(48) left top Left reverse samplen 2 \
    spacing 1.3 font small

# At least a percent each way, so that a flat line does not look like a cliff.
room = (high - low) * 0.08 > 1 ? (high - low) * 0.08 : 1
bottom = low - room; top = high + room
set yrange [bottom:top]
set xrange [-0.5:commits - 0.5]
set format y (relative ? "%+g%%" : "%g%%")
set ylabel (relative ? "change from the first commit" : "peak payload over peak heap") \
    textcolor rgb faint offset -1, 0
set grid ytics
set xtics rotate by 90 right font small

# Of a long history, only some commits are named.
every_nth = 1 + commits / 45
stats [*:*][*:*] data using ($3 == 1):($3 == 2) nooutput name "step"
stats [*:*][*:*] data using ($3 == 3):($4 > 0) nooutput name "gap"
few = commits <= 45

plot data using 1:($3 == 1 ? bottom : NaN):(0):(top - bottom) with vectors nohead \
         linecolor rgb "#80bb2200" title (step_sum_x > 0 ? "step for the worse" : ""), \
     data using 1:($3 == 2 ? bottom : NaN):(0):(top - bottom) with vectors nohead \
         linecolor rgb "#80228833" title (step_sum_y > 0 ? "step for the better" : ""), \
     data using ($1 - 0.5):($3 == 3 ? bottom : NaN):(0):(top - bottom) with vectors nohead \
         linecolor rgb faint linewidth 2 title (gap_sum_x > 0 ? "not comparable" : ""), \
     data using 1:($4 > 0 ? bottom + room / 2 : NaN) with points pointtype 2 linewidth 2 \
         linecolor rgb alarm title (gap_sum_y > 0 ? "a workload failed" : ""), \
     for [i = 1:|workloads|] data using 1:(column(5 + i)) with linespoints pointtype 7 \
         pointsize (few ? 0.4 : 0.15) linecolor rgb (named ? colours[i] : 0xb0b0b0) \
         title (named ? workloads[i] : i == 1 ? "each workload" : ""), \
     data using 1:(|workloads| > 1 ? $5 : NaN) with linespoints pointtype 7 \
         pointsize (few ? 0.6 : 0.2) linewidth 2.5 linecolor rgb ink \
         title (|workloads| > 1 ? "mean" : ""), \
     data every every_nth using 1:(bottom):xtic(2) with dots linecolor rgb faint
