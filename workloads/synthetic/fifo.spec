heapmark-spec 1
description a queue of 2000 messages: the oldest is freed first
seed 1
alloc 2000 size uniform 32 1500
repeat 15000
    free oldest
    alloc size uniform 32 1500
end
