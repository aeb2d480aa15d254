heapmark-spec 1
description a long-running server: requests, sessions and a cache, in a size mix that drifts (large)
seed 1
repeat 150000
    alloc 4 size power 16 1K 1.3 drift 3 life exponential 20          # a request's scraps
    alloc size choice 1K:4 4K:2 16K drift 0.25 life exponential 60    # its buffer
    alloc size uniform 64 256 drift 4 life exponential 180000            # a session
    fill 30000 size power 64 8K 1.1 drift 2 in cache
    free random in cache
end
