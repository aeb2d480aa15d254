heapmark-spec 2
description each thread replaces its 5,000 blocks at random, and then a new thread inherits them
# The shape of Larson and Krishnan's server benchmark, with shorter lives for the threads.
seed 1
threads 2

repeat 4
    parallel
        fill 5000 size uniform 8 999
        repeat 25000
            free random
            fill 5000 size uniform 8 999
        end
    end
end
parallel
    free all
end
