# A page of charts: a fitted line, a smoothed series, a histogram and a surface with contours.
set terminal svg size 1200,900
set output 'charts.svg'
set fit quiet nologfile
trend(x) = slope * x + offset
slope = 1; offset = 1
fit trend(x) 'samples.txt' using 1:2 via slope, offset

set multiplot layout 2,2 title 'Samples'
plot 'samples.txt' using 1:2 with dots title 'load', trend(x) title sprintf('%.2f a step', slope)
plot for [column = 2:3] 'samples.txt' using 1:column every 4 smooth csplines title 'series '.column
plot 'samples.txt' using (floor($3 / 20) * 20):(1) smooth frequency with boxes title 'delay'
set isosamples 30
set contour
set hidden3d
splot [-3:3][-3:3] sin(x * y) * exp(-(x * x + y * y) / 6) title 'response'
unset multiplot
