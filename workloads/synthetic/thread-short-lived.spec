heapmark-spec 2
description rounds of 10 brief threads that each leave a block; resident memory should stay flat
# The shape of mleak. What shows is the memory that an allocator keeps for threads that are gone.
seed 1
threads 10
shared left

repeat 100
    parallel
        alloc 100 size power 16 16K 1.2
        alloc size 128 in left
        free all
    end
    free all in left
end
