# The heap map: address against time, a panel for each allocator, with a close-up below it.
#
# By panel: names, verdicts, growths and gaps are text; heaps is the peak heap in bytes, or 0 if
# there is nothing to draw; near_starts and near_ends bound the close-up.
load "style.gp"

array shades[9] = [0xffffff, 0xd9d9d9, \
    0xf5b800, 0xe8590c, 0xb5179e, 0x1f5fd0, 0x3fb8d8, 0x0b7a5a, 0x1b1b4b]
array sizes[9] = ["", "unused", \
    "< 32 B", "< 128 B", "< 512 B", "< 2 KiB", "< 8 KiB", "< 32 KiB", "larger"]
text_on(shade) = shade == 1 || shade == 2 || shade == 6 ? 0x222222 : 0xffffff

eval "set palette defined (0 '#ffffff'" . \
    sprintf(", 1 '#%06x', 2 '#%06x', 3 '#%06x', 4 '#%06x'", shades[2], shades[3], shades[4], shades[5]) . \
    sprintf(", 5 '#%06x', 6 '#%06x', 7 '#%06x', 8 '#%06x')", shades[6], shades[7], shades[8], shades[9])
set cbrange [0:8]
unset colorbox

# The key.
swatch(i, x) = sprintf("set object rectangle from screen %f, %f to screen %f, %f front noclip ", \
    from_left(x), from_top(61), from_left(x + 14), from_top(47)) . \
    sprintf("fillcolor rgb %d fillstyle solid 1 noborder", shades[i])
set label "live blocks by size:" at screen from_left(110), from_top(54) left textcolor rgb faint
do for [i = 2:9] {
    x = i == 2 ? 14 : 246 + 91 * (i - 3)
    eval swatch(i, x)
    set label sizes[i] at screen from_left(x + 19), from_top(54) left textcolor rgb ink
}

left = 66
panel_width = (width - left - 18 + gap) / across - gap
# 1, 2 or 5 times a power of ten, and no less than n.
decade(n) = 10.0 ** floor(log10(n))
step(n) = decade(n) * (n <= decade(n) ? 1 : n <= 2 * decade(n) ? 2 : n <= 5 * decade(n) ? 5 : 10)
op_step = step(ops * 56.0 / panel_width)
op_step = op_step < 1 ? 1 : op_step

set multiplot
matrix = 0
do for [p = 1:|names|] {
    x = left + ((p - 1) % across) * (panel_width + gap)
    top = 84 + ((p - 1) / across) * (map_height + 156) + 36
    first = (p - 1) % across == 0
    own = heaps[p] > shared_heap
    reach = 1.0 * (own ? heaps[p] : shared_heap) / unit_bytes

    set label names[p] at screen from_left(x), from_top(top - 28) left font bold textcolor rgb ink
    eval margins(x, width - x - panel_width, top, height - top - map_height)
    set xrange [0:ops]
    set yrange [0:reach]
    set border 3 front linecolor rgb (own ? alarm : faint)
    set xtics 0, op_step font small offset 0, 0.3 textcolor rgb ink
    set format x (ops >= 20000 ? "%.0s%c" : "%.0f")
    if (ops >= 1000000 && op_step < 1000000) { set format x "%.1s%c" }
    set ytics 0, step(reach * 36 / map_height) font small offset 0.5, 0 textcolor rgb (own ? alarm : ink)
    set format y (first || own ? "%g" : "")
    if (first) {
        set label "address (" . unit . ")" at screen from_left(18), from_top(top + map_height / 2) \
            center rotate by 90 textcolor rgb ink
    }
    set label "operation" at screen from_left(x + panel_width / 2), from_top(top + map_height + 30) \
        center font small textcolor rgb ink

    if (heaps[p] == 0) {
        set label verdicts[p] at graph 0.5, 0.5 center font bold textcolor rgb alarm
        plot NaN
    } else {
        matrix = matrix + 1
        set label verdicts[p] at screen from_left(x), from_top(top - 12) left font small textcolor rgb faint
        set arrow from peak_op - 0.5, graph 0 to peak_op - 0.5, graph 1 nohead front \
            dashtype (3, 3) linecolor rgb ink
        spot = 0.5 * (near_starts[p] + near_ends[p]) / unit_bytes
        set label "" at peak_op - 0.5, spot front point pointtype 7 pointsize 1.3 linecolor rgb "white"
        set label "" at peak_op - 0.5, spot front point pointtype 6 pointsize 1.3 linewidth 1.5 linecolor rgb ink
        plot data index matrix matrix using (($1 + 0.5) * ops / map_columns): \
            (($2 + 0.5) * heaps[p] / map_rows / unit_bytes):3 with image
    }
    unset label
    unset arrow
    unset object

    if (near_ends[p] > near_starts[p]) {
        top = top + map_height + 54
        eval margins(x, width - x - panel_width, top, height - top - 22)
        set label "close-up at the peak" at screen from_left(x), from_top(top - 8) left font small textcolor rgb faint
        set label growths[p] at screen from_left(x), from_top(top + 33) left font small textcolor rgb ink
        set label gaps[p] at screen from_left(x), from_top(top + 47) left font small textcolor rgb ink
        unset xtics
        unset ytics
        unset border
        set xrange [near_starts[p]:near_ends[p]]
        set yrange [0:1]
        pixels(bytes) = 1.0 * bytes * panel_width / (near_ends[p] - near_starts[p])
        plot data index 0 using ($1 == p ? $2 : NaN):(0.5):2:3:(0):(1):(shades[int($4) + 1]) \
                with boxxyerror fillstyle solid 1 border linecolor rgb "white" linewidth 0.5 fillcolor rgb variable, \
            data index 0 using ($1 == p && pixels($3 - $2) > 6.3 * strlen(strcol(5)) ? ($2 + $3) / 2 : NaN): \
                (0.5):5:(text_on($4)) with labels font small textcolor rgb variable
        unset label
    }
}
unset multiplot
