heapmark-spec 1
description 1000000 live blocks of 16 to 256 bytes, replaced oldest first: for cost against heap size
seed 1
alloc 1000000 size uniform 16 256
repeat 1000000
    free oldest
    alloc size uniform 16 256
end
