heapmark-spec 1
description lab: 2000 pairs of 64 and 448 bytes; the holes left by the 448s are too small for 512
repeat 2000
    alloc size 64 in small
    alloc size 448 in large
end
free all in large
alloc 2000 size 512
