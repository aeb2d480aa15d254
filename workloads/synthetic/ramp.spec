heapmark-spec 1
description memory only grows, with short-lived blocks between those that stay
seed 1
repeat 4000
    alloc size power 16 8K 1.3
    alloc 3 size power 16 2K 1.3 life exponential 12
end
