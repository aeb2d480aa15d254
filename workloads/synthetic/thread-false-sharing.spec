heapmark-spec 2
description threads free small blocks that lie side by side, and then allocate that size themselves
# The shape of Hoard's cache-scratch. An allocator that gives a thread back the block it has just
# freed puts several threads' blocks in one cache line. Hardly anything is live.
seed 1
threads 2
shared gifts

alloc 64 size 8 in gifts
parallel
    free oldest in gifts
    repeat 50000
        alloc size 8
        free newest
    end
end
