heapmark-spec 1
description 1000 live blocks of 16 to 256 bytes, replaced oldest first: for cost against heap size
seed 1
alloc 1000 size uniform 16 256
repeat 20000
    free oldest
    alloc size uniform 16 256
end
