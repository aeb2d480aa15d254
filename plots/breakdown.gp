# Where the bytes went at the peak: a stacked bar for each row of the data, as shares of its heap.
# totals holds each part's bytes over all bars; the key leaves out a part that has none.
load "style.gp"

array parts[9] = ["payload", "headers and footers", "padding", "allocator's tables", "holes", \
    "gaps under 32 B", "wider gaps", "unused top", "grown at another time"]
array fills[9] = [0x2a5783, 0xe69f00, 0xf0e442, 0x009e73, 0xd55e00, 0xf6d9a8, 0xcc79a7, 0x999999, 0xe2e2e2]
text_on(part) = part == 1 || part == 4 || part == 5 ? 0xffffff : 0x222222

left = name_width + 26
eval margins(left, 100, 106, 54)

x = 14; y = 54
do for [i = 1:9] {
    if (totals[i] > 0) {
        room = 44 + 7.2 * strlen(parts[i])
        if (x + room > width) { x = 14; y = y + 20 }
        set object rectangle from screen from_left(x), from_top(y + 7) to screen from_left(x + 14), from_top(y - 7) \
            noclip fillcolor rgb fills[i] fillstyle solid 1 noborder
        set label parts[i] at screen from_left(x + 19), from_top(y) left textcolor rgb ink
        x = x + room
    }
}
set label "heap" at screen from_right(92), from_top(98) left textcolor rgb faint

set border 1
set xrange [0:100]
set yrange [bars - 0.5:-0.5]
set xtics 20 format "%g%%"
set ytics scale 0
set xlabel "share of the heap at its largest" textcolor rgb ink

upto(part) = part == 0 ? 0 * $2 : 100.0 * (sum [c = 4:3 + part] column(c)) / $2
fits(part) = (upto(part) - upto(part - 1)) * (width - left - 100) / 100 > (part == 1 ? 38 : 28)
share(part) = 100.0 * column(3 + part) / $2

set y2range [bars - 0.5:-0.5]
set y2tics scale 0
# A label is left out by putting it off the axis: one at NaN can crash gnuplot 5.4.
plot data using (0):0:ytic(1):y2tic(strcol(2) eq "NaN" ? "" : strcol(3)) with dots linecolor rgb "white", \
    for [i = 1:9] data using (upto(i)):0:(upto(i - 1)):(upto(i)):($0 - 0.38):($0 + 0.38) \
        with boxxyerror fillcolor rgb fills[i], \
    for [i = 1:9] data using (fits(i) ? upto(i) - share(i) / 2 : -1):0:(sprintf(i == 1 ? "%.1f%%" : "%.0f%%", share(i))) \
        with labels font small textcolor rgb text_on(i), \
    data using (strcol(2) eq "NaN" ? 1 : -1):0:3 with labels left textcolor rgb alarm
