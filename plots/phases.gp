# Utilisation above and time below, for each phase. If `kinds` is defined the phases are rounds,
# and each kind has a column of its own.
load "style.gp"

rounds = exists("kinds")
across = 1
if (rounds) { across = |kinds| }
down = has_util + has_time
left = 80; gap = 24
panel_width = (width - left - name_width - 84 + gap) / across - gap
panel_height = (height - 70 - below + gap) / down - gap
log_scale = has_time ? most_ms > 50 * least_ms : 0

# Marks stand a little apart, so that equal values all show.
dodge(i) = (i - (|names| + 1) / 2.0) * (steps > 8 ? 0.7 : 0.25) / |names|

set xrange [0.5:steps + 0.5]
set grid ytics back linestyle 100
lean = slanted ? "right rotate by 35" : "center"
set multiplot
do for [row = 1:down] {
    timing = row > has_util
    do for [k = 1:across] {
        x = left + (k - 1) * (panel_width + gap)
        top = 70 + (row - 1) * (panel_height + gap)
        eval margins(x, width - x - panel_width, top, height - top - panel_height)
        if (rounds && row == 1) {
            set label kinds[k] at screen from_left(x), from_top(top - 14) left font bold textcolor rgb ink
        }
        if (k == 1) {
            set label (timing ? "time (ms" . (log_scale ? ", log scale)" : ")") : "utilisation at the end") \
                at screen from_left(18), from_top(top + panel_height / 2) center rotate by 90 textcolor rgb ink
        }
        if (timing) {
            if (log_scale) { set logscale y }
            set yrange [log_scale ? least_ms / 1.5 : 0:most_ms * (log_scale ? 1.5 : 1.05)]
            set ytics autofreq
        } else {
            set yrange [0:100]
            set ytics 20
        }
        set format y (k > 1 ? "" : timing ? "%g" : "%g%%")
        if (steps <= 8 || named) { set xtics 1 } else { set xtics autofreq }
        set format x (row == down && !named ? "%.0f" : "")
        if (named && row == down) {
            do for [i = 1:steps] {
                set label phases[i] at first i, screen from_top(top + panel_height + 16) \
                    textcolor rgb ink @lean
            }
        }
        if (row == down && !named) { set xlabel (rounds ? "round" : "phase") textcolor rgb ink }
        if (row == 1 && k == 1) {
            set key at screen from_right(name_width + 74), from_top(66) top left Left reverse samplen 2.5
        } else {
            unset key
        }
        plot for [i = 1:|names|] data index (k - 1) * |names| + i - 1 \
                using ($1 + dodge(i)):(timing ? $4 : 100 * $3) \
                with linespoints linewidth 1.4 pointtype marks[i] pointsize 0.7 \
                pointinterval (steps > 40 ? steps / 20 : 1) linecolor rgb colours[i], \
            for [i = 1:|names|] keyentry with linespoints linewidth 1.4 pointtype marks[i] \
                pointsize 0.9 linecolor rgb colours[i] title names[i]
        unset label
    }
}
unset multiplot
