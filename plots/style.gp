# The look that all charts share. Each script loads it first.
#
# heapmark puts these in front of a script: chart (the name of its files), format, chart_title,
# width and height in pixels of 1/96 inch, and footnotes if it has any. This file adds:
#
#   data                       the data file's name
#   from_left(n), from_right(n), from_top(n), from_bottom(n)
#                              screen coordinates, n pixels from that edge, above the footnotes
#   margins(l, r, t, b)        `eval margins(60, 20, 44, 50)` places the plot, in pixels
#   frame                      `eval frame` does so from plot_left, plot_top, plot_width and
#                              plot_height, where those are given
#   log_axis(name)             `eval log_axis("x")` takes x_low, x_high and x_ticks
#   key_line(n, text, style), key_point(n, text, style)
#                              `eval key_line(90, "floor", dashed)` puts an entry of a key above such
#                              a frame, n pixels from its right end; gnuplot's own key shifts about
#   dashed, dotted             styles of lines that are not data
#   if_so(test, value)         the value, or NaN, which leaves a point out. gnuplot 5.4.4 crashes
#                              on a label at NaN if that is a file's only row: end the block.
#                              A NaN in another column than x or y may be drawn as if it were far off
#   ink, faint, rule, alarm    colours of text, lesser text, grid lines and failures
#   small, bold                fonts
#
# The title and the footnotes are labels 1 and up: in a multiplot, `unset label` after the first
# plot. A script that sets `density = 1` before loading this gets a PNG of half the resolution.

data = chart . ".dat"
ink = "#222222"; faint = "#666666"; rule = "#dddddd"; alarm = "#bb2200"
# An SVG file is drawn with its reader's fonts, and the reader may lack this one.
face = format eq "svg" ? "sans-serif" : "DejaVu Sans"
small = face . ",8.5"
bold = face . " Bold,10"

footnote_lines = 0
if (exists("footnotes")) { footnote_lines = |footnotes| }
foot = footnote_lines > 0 ? 15 * footnote_lines + 8 : 0
whole_height = height + foot
from_left(n) = 1.0 * n / width
from_right(n) = 1 - from_left(n)
from_top(n) = 1 - 1.0 * n / whole_height
from_bottom(n) = 1.0 * (n + foot) / whole_height
margins(l, r, t, b) = sprintf("set lmargin at screen %f; set rmargin at screen %f; ", \
    from_left(l), from_right(r)) . \
    sprintf("set tmargin at screen %f; set bmargin at screen %f", from_top(t), from_bottom(b))
if (exists("plot_left")) {
    frame = margins(plot_left, width - plot_left - plot_width, \
                    plot_top, height - plot_top - plot_height)
}

log_axis(a) = "set logscale " . a . "; set " . a . "range [" . a . "_low:" . a . "_high]; " . \
    "set " . a . "tics (" . a . "_ticks[1]); unset m" . a . "tics; " . \
    "do for [i = 1:|" . a . "_ticks|] { set " . a . "tics add (tick_text(" . a . "_ticks[i]) " . \
    a . "_ticks[i]) }"
tick_text(v) = v < 1000 || v >= 1e15 ? sprintf("%g", v) : \
    tick_text(floor(v / 1000 + 1e-6)) . sprintf(",%03.0f", v - 1000 * floor(v / 1000 + 1e-6))
dashed = 'linecolor rgb faint linewidth 1.2 dashtype (12, 8)'
dotted = 'linecolor rgb ink linewidth 1.2 dashtype (3, 8)'
key_place(n) = sprintf("screen %f, %f", from_left(plot_left + plot_width - n), from_top(plot_top - 15))
key_text(n, text) = sprintf('set label "%s" at %s left textcolor rgb ink', text, key_place(n))
key_line(n, text, style) = key_text(n - 32, text) . \
    sprintf("; set arrow from %s to %s nohead %s", key_place(n), key_place(n - 26), style)
key_point(n, text, style) = key_text(n - 12, text) . \
    sprintf('; set label "" at %s point %s', key_place(n), style)
if_so(test, value) = test != 0 ? value : NaN

# Each terminal has units of its own; these scales make the three formats look the same.
# noenhanced keeps _, ^, @, & and braces in names from being read as markup.
set encoding utf8
if (!exists("density")) { density = 2 }
# Cairo draws nothing larger than 32,767 pixels.
longest_side = width > whole_height ? width : whole_height
if (density * longest_side > 32000) { density = 32000.0 / longest_side }
if (format eq "png") {
    set terminal pngcairo noenhanced size density * width, density * whole_height \
        font face . ",10" fontscale density linewidth density pointscale density \
        dashlength 1.5 * density background "white"
}
if (format eq "svg") {
    set terminal svg noenhanced size width, whole_height \
        font face . ",10" fontscale 1.33 background "white"
}
if (format eq "pdf") {
    set terminal pdfcairo noenhanced size width / 96.0, whole_height / 96.0 \
        font face . ",10" fontscale 0.75 linewidth 1.5 pointscale 0.9 dashlength 1.5 \
        background "white"
}
if (!exists("piped")) { set output chart . "." . format }

set datafile separator tab
set format "%.10g"
set border 3 linecolor rgb faint
set tics nomirror out scale 0.5, 0.25 textcolor rgb ink
set style line 100 linecolor rgb rule linewidth 1
set grid back linestyle 100
unset grid
set key noautotitle textcolor rgb ink
set style fill solid 1 noborder
# gnuplot 6 would blank out a circle in the middle of each error bar.
set pointintervalbox 0

set label 1 chart_title at screen from_left(14), from_top(20) left front \
    font face . " Bold,12" textcolor rgb ink
do for [i = 1:footnote_lines] {
    set label 1 + i footnotes[i] at screen from_left(14), from_bottom(6 - 15 * i) left front \
        font small textcolor rgb faint
}
