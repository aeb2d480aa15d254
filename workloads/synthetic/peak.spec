heapmark-spec 1
description three times, a large structure is built and then all but a twentieth is dropped
seed 1
repeat 3
    phase build
    alloc 4000 size power 16 4K 1.1 drift 2
    phase drop
    free 95%
end
phase end
