# A workload's request sizes (index 0) and its blocks' lifetimes (index 1), by powers of two.
load "style.gp"

half = width / 2
dark = "#2a5783"; light = "#e69f00"
set yrange [0:*]
set format y "%g%%"
set xtics scale 0 font small
set grid ytics back linestyle 100
# A label needs 32 pixels; where bars are narrower, only some get one.
stride(bars) = int(32.0 * bars / (half - 90)) + 1

set multiplot
eval margins(76, half + 14, 72, 54)
set xrange [-0.7:size_bars - 0.3]
set xlabel "request size (bytes, up to)" textcolor rgb ink
set label "share" at screen from_left(18), graph 0.5 center rotate by 90 textcolor rgb ink
set key at screen from_left(70), from_top(44) top left horizontal Left reverse samplen 1.2 maxrows 1
set boxwidth 0.4 absolute
plot data index 0 using ($0 - 0.2):(100.0 * $4 / requests) with boxes fillcolor rgb dark title "of requests", \
    data index 0 using ($0 + 0.2):(100.0 * $5 / bytes) with boxes fillcolor rgb light title "of bytes", \
    data index 0 every stride(size_bars) using ($0 * stride(size_bars)):(NaN):xtic(1) with dots
unset label

eval margins(half + 66, 24, 72, 54)
# The blocks that are never freed stand apart, at the right.
apart = 0.5 + lifetime_bars / 9.0
set xrange [-0.7:lifetime_bars + apart + 0.7 + lifetime_bars / 30.0]
set xlabel "lifetime (operations, up to)"
set label "share of blocks" at screen from_left(half + 10), graph 0.5 center rotate by 90 textcolor rgb ink
set boxwidth 0.8 absolute
n = stride(lifetime_bars + apart + 1)
place(row) = row < lifetime_bars ? row : row + apart
plot data index 1 using (place($0)):(100.0 * $4 / blocks):($0 < lifetime_bars ? 0x2a5783 : 0x999999): \
        xtic($0 == lifetime_bars || int($0) % n == 0 ? strcol(1) : "") with boxes fillcolor rgb variable
unset multiplot
