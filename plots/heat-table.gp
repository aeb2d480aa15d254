# A table whose cells are shaded by their figures: for more than grouped bars can show.
#
# Block 0: group, allocator, value, low, high, text, interval, failed, shade, x, y
# Blocks 1 and 2, the headings across and down: text, place, colour
load "style.gp"

# Light to dark blue, or blue through white to orange: both read without red and green.
if (scale eq "percent") {
    set palette defined (0 "#ffffff", 40 "#e1edf8", 65 "#abcfe6", 85 "#4f9bcb", 100 "#0b4a8f")
    set cbrange [0:100]
    set cbtics 20
    tone(v) = v
    is_dark(v) = v > 84
    scale_label = axis_label
}
if (scale eq "speed") {
    set palette defined (-6 "#ffffff", -4 "#e1edf8", -2 "#abcfe6", -1 "#5fa6d1", 0 "#0b4a8f")
    set cbrange [-6:0]
    set cbtics ("≤1/64" -6, "1/16" -4, "1/4" -2, "1/2" -1, "1" 0)
    tone(v) = log(v) / log(2)
    is_dark(v) = v > 0.56
    scale_label = axis_label . ", shaded as a share of the fastest"
}
if (scale eq "ratio") {
    set palette defined (-1 "#2166ac", -0.5 "#92c5de", 0 "#f7f7f7", 0.5 "#fdb863", 1 "#b35806")
    set cbrange [-1:1]
    set cbtics ("≤0.5" -1, "0.71" -0.5, "1" 0, "1.41" 0.5, "≥2" 1)
    tone(v) = log(v) / log(2)
    is_dark(v) = v < 0.57 || v > 1.8
    scale_label = axis_label
}
set colorbox horizontal user origin from_left(plot_left + 16), from_bottom(48) \
    size from_left(260), 10.0 / whole_height noborder
set cbtics font small offset 0, 0.5 scale 0
set label scale_label at screen from_left(plot_left), from_bottom(14) left font small \
    textcolor rgb ink

# The axes count cells, and reach over the margins so that the headings can be plotted.
across(pixels) = 1.0 * pixels / cell_width
down(pixels) = 1.0 * pixels / cell_height
eval margins(0, 0, 0, 0)
set xrange [across(-plot_left):across(width - plot_left)]
set yrange [down(height - plot_top):down(-plot_top)]
unset border
unset xtics
unset ytics

cell = "10:11:(0.5 - across(0.75)):(0.5 - down(0.75))"
line_1 = "($11 - (cell_height > 25 && strlen(strcol(7)) > 1 ? down(6) : 0))"
dark = "(valid(9) && is_dark($9))"
heading = slanted ? "left rotate by 45" : "center"

plot data index 0 using @cell with boxxyerror linecolor rgb "#f0f0f0", \
    "" index 0 using (if_so($8, $10)):11:(0.5 - across(0.75)):(0.5 - down(0.75)) \
        with boxxyerror linecolor rgb "#fde3d8", \
    "" index 0 using (if_so(valid(9), $10)):11:(0.5 - across(0.75)):(0.5 - down(0.75)):(tone($9)) \
        with boxxyerror linecolor palette, \
    "" index 0 using (if_so(@dark, $10)):@line_1:6 with labels font small textcolor rgb "white", \
    "" index 0 using (if_so(!@dark && $8 == 0, $10)):@line_1:6 with labels font small textcolor rgb ink, \
    "" index 0 using (if_so($8, $10)):11:6 with labels font small textcolor rgb alarm, \
    "" index 0 using (if_so(@dark, $10)):($11 + down(7)):7 \
        with labels font face . ",7" textcolor rgb "white", \
    "" index 0 using (if_so(!@dark, $10)):($11 + down(7)):7 \
        with labels font face . ",7" textcolor rgb ink, \
    "" index 1 using 2:(down(slanted ? -14 : -18)):1 with labels @heading textcolor rgb ink, \
    "" index 2 using (across(-11)):2:1 with labels right textcolor rgb ink, \
    "" index 1 using (if_so(valid(3), $2)):(down(-4)):(0.5 - across(0.75)):(down(2)):3 \
        with boxxyerror linecolor rgb variable, \
    "" index 2 using (if_so(valid(3), across(-4))):2:(across(2)):(0.5 - down(0.75)):3 \
        with boxxyerror linecolor rgb variable
