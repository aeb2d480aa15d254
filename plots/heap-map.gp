# The heap map: address against time, a panel for each allocator, with a close-up below it.
#
# By panel: names, verdicts, growths, gaps and moves are text; heaps is the peak heap in bytes, or 0 if
# there is nothing to draw; near_starts and near_ends bound the close-up. The matrices are found
# with `skip`, from line first_matrix on: with `index`, gnuplot would parse all the earlier ones.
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
# The last label must not run into the next panel's first.
last_tic = across > 1 && ops >= 100 ? ops * (1 - 8.0 / panel_width) : ops
# Where scales are mixed, every panel's axis is labelled.
mixed = (sum [p = 1:|names|] heaps[p] > shared_heap) > 0
prefix(power) = power < 0.5 ? "" : word("K M G T", int(power + 0.5))

set multiplot
drawn = 0
do for [p = 1:|names|] {
    x = left + ((p - 1) % across) * (panel_width + gap)
    top = 84 + ((p - 1) / across) * (map_height + around_map) + 36
    leftmost = (p - 1) % across == 0
    own = heaps[p] > shared_heap
    power = own ? int(log(heaps[p] / 1.5) / log(1024)) : 0
    bytes = own ? 1024.0 ** power : 1.0 * unit_bytes
    reach = (own ? heaps[p] : shared_heap) / bytes

    set label names[p] at screen from_left(x), from_top(top - 28) left font bold textcolor rgb ink
    eval margins(x, width - x - panel_width, top, height - top - map_height)
    set xrange [0:ops]
    set yrange [0:reach]
    set border 3 front linecolor rgb (own ? alarm : faint)
    set xtics 0, op_step, last_tic nomirror out scale 0.5 font small offset 0, 0.3 textcolor rgb ink
    set format x (ops >= 20000 ? "%.0s%c" : "%.0f")
    if (ops >= 1000000 && op_step < 1000000) { set format x "%.1s%c" }
    set ytics 0, step(reach * 36 / map_height) nomirror out scale 0.5 font small offset 0.5, 0 textcolor rgb (own ? alarm : ink)
    set format y (own ? "%g" . prefix(power) : \
        mixed ? "%g" . prefix(log(unit_bytes) / log(1024)) : leftmost ? "%g" : "")
    if (leftmost) {
        set label "address" . (mixed ? " (bytes)" : " (" . unit . ")") at screen from_left(18), from_top(top + map_height / 2) \
            center rotate by 90 textcolor rgb ink
    }
    set label "operation" at screen from_left(x + panel_width / 2), from_top(top + map_height + 30) \
        center font small textcolor rgb ink

    if (heaps[p] == 0) {
        set label verdicts[p] at graph 0.5, 0.5 center font bold textcolor rgb alarm
        plot NaN
    } else {
        drawn = drawn + 1
        set label verdicts[p] at screen from_left(x), from_top(top - 12) left font small textcolor rgb faint
        spot = 0.5 * (near_starts[p] + near_ends[p]) / bytes / reach
        peak = (peak_op - 0.5) / ops
        set label "" at graph peak, spot front point pointtype 7 pointsize 1.3 linecolor rgb "white"
        set label "" at graph peak, spot front point pointtype 6 pointsize 1.3 linewidth 1.5 linecolor rgb ink
        # Hidden axes place the matrix, which is several times quicker than a `using` expression.
        set x2range [-0.5:map_columns - 0.5]
        set y2range [-0.5:map_rows * reach * bytes / heaps[p] - 0.5]
        plot data skip first_matrix + (drawn - 1) * (map_rows + 2) index 0 matrix axes x2y2 with image, \
            NaN
    }
    unset label
    unset object

    if (near_ends[p] > near_starts[p]) {
        top = top + map_height + 58
        eval margins(x, width - x - panel_width, top, height - top - 22)
        set label "○ close-up, at the peak" at screen from_left(x), from_top(top - 8) left font small textcolor rgb faint
        set label growths[p] at screen from_left(x), from_top(top + 33) left font small textcolor rgb ink
        set label gaps[p] at screen from_left(x), from_top(top + 47) left font small textcolor rgb ink
        set label moves[p] at screen from_left(x), from_top(top + 61) left font small textcolor rgb ink
        unset xtics
        unset ytics
        unset border
        set xrange [near_starts[p]:near_ends[p]]
        set yrange [0:1]
        pixels(n) = 1.0 * n * panel_width / (near_ends[p] - near_starts[p])
        # However small a block is, it shows; and a hair of grey parts it from its neighbour.
        hair = 0.5 / pixels(1)
        edge(a, b) = b - a < 3 * hair ? (a + b) / 2 - 1.5 * hair : a + hair / 2
        set object rectangle from graph 0, 0 to graph 1, 1 back fillcolor rgb shades[2] fillstyle solid 1 noborder
        plot data index 0 using ($1 == p && $4 > 1 ? $2 : NaN):(0.5): \
                (edge($2, $3)):($2 + $3 - edge($2, $3)):(0):(1):(shades[int($4) + 1]) \
                with boxxyerror fillcolor rgb variable, \
            data index 0 using ($1 == p && pixels($3 - $2) > 6.6 * strlen(strcol(5)) ? ($2 + $3) / 2 : -1): \
                (0.5):5:(text_on($4)) with labels font small textcolor rgb variable
        unset label
        unset object
    }
}
unset multiplot
