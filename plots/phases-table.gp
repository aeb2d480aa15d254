# plots/phases.gp for more allocators than lines can show: a row of coloured cells for each, with
# utilisation in the upper table and time in the lower. It reads the same data.
load "style.gp"

rounds = exists("kinds")
across = 1
if (rounds) { across = |kinds| }
down = has_util + has_time
left = name_width + 26; gap = 16
panel_width = (width - left - 110 + gap) / across - gap
panel_height = 18 * |names|
lean = slanted ? "right rotate by 35" : "center"

set palette defined (0 "#f7fcd4", 1 "#9bd9b8", 2 "#3cb1c3", 3 "#225ea8", 4 "#0b1f5e")
set xrange [0.5:steps + 0.5]
set yrange [|names| + 0.5:0.5]
unset ytics
unset border
set multiplot
do for [row = 1:down] {
    timing = row > has_util
    top = 70 + (row - 1) * (panel_height + 30)
    if (timing) {
        set logscale cb
        set cbrange [least_ms / 1.01:most_ms * 1.01]
    } else {
        set cbrange [0:100]
    }
    set format cb (timing ? "%g" : "%g%%")
    set label (timing ? "time (ms, log scale)" : "utilisation at the end") \
        at screen from_right(16), from_top(top + panel_height / 2) center rotate by 90 textcolor rgb ink
    do for [i = 1:|names|] {
        set label names[i] at screen from_left(left - 8), from_top(top + 18 * i - 9) right textcolor rgb ink
    }
    do for [k = 1:across] {
        x = left + (k - 1) * (panel_width + gap)
        eval margins(x, width - x - panel_width, top, height - top - panel_height)
        if (rounds) {
            set label kinds[k] at screen from_left(x), from_top(top - 11) left font bold textcolor rgb ink
        }
        set colorbox user origin screen from_right(98), from_top(top + panel_height) \
            size screen from_left(12), 1 - from_top(panel_height) noborder
        if (k < across) { unset colorbox }
        if (steps <= 8 || named) { set xtics 1 } else { set xtics autofreq }
        set format x (row == down && !named ? "%.0f" : "")
        if (row == down && !named) { set xlabel (rounds ? "round" : "phase") textcolor rgb ink }
        do for [i = 1:(named && row == down ? steps : 0)] {
            set label phases[i] at first i, screen from_top(top + panel_height + 16) textcolor rgb ink @lean
        }
        shown(row) = row > has_util ? $4 : 100 * $3
        plot for [i = 1:|names|] data index (k - 1) * |names| + i - 1 \
            using (shown(row) >= 0 ? $1 : NaN):(i):(0.5):(0.46):(shown(row)) \
            with boxxyerror fillcolor palette
        unset label
    }
}
unset multiplot
