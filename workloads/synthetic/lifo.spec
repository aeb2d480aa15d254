heapmark-spec 1
description a stack that deepens by fits and starts: the newest is freed first
seed 1
repeat 10
    repeat 30
        alloc 50 size power 16 4K 1.1
        free 10 newest
    end
    free 1000 newest
end
