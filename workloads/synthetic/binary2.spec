heapmark-spec 1
description lab: 4000 pairs of 16 and 112 bytes; the holes left by the 112s are too small for 128
repeat 4000
    alloc size 16 in small
    alloc size 112 in large
end
free all in large
alloc 4000 size 128
