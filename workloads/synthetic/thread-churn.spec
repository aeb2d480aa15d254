heapmark-spec 2
description each thread replaces one of its own 1,024 blocks at random; nothing is handed over
# The shape of glibc's bench-malloc-thread. Its blocks are few and small, so the peak is too.
seed 1
threads 2

parallel
    fill 1024 size power 4 32K 2
    repeat 100000
        free random
        fill 1024 size power 4 32K 2
    end
    free all
end
