heapmark-spec 2
description producers queue batches of 4,096 small blocks, and as many consumers free them
# The shape of xmalloc-test. The consumers stay eight batches behind.
seed 1
threads 2

parallel
    alloc 32768 size 64 in queue
    repeat 16
        alloc 4096 size 64 in queue
    end
also
    repeat 24
        free 4096 oldest in queue
    end
end
