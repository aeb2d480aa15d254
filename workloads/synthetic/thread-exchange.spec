heapmark-spec 2
description rounds of fresh threads, which swap blocks through a shared array of 1,000
# The shape of mimalloc's mstress.
seed 1
threads 2
shared shelf

fill 1000 size power 16 64K 1.3 in shelf
repeat 10
    parallel
        repeat 1500
            alloc 2 size power 16 64K 1.6 in own
            free random in own
            free random in shelf
            fill 1000 size power 16 64K 1.3 in shelf
        end
        free all in own
    end
end
