heapmark-spec 1
description built to fragment: survivors pin each size's memory while the requests double
# Each step frees every other block, more or less, and then asks for blocks too large for the holes.
seed 1
alloc 3200 size 128
free 50%
alloc 1454 size 288
free 50%
alloc 660 size 640
free 50%
alloc 300 size 1400
free 50%
alloc 136 size 3000
free 50%
alloc 61 size 6400
free 50%
alloc 27 size 13500
free 50%
alloc 12 size 28000
free 50%
