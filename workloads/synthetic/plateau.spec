heapmark-spec 1
description memory grows to a level and stays there while blocks are replaced at random
seed 1
phase grow
alloc 2500 size power 16 8K 1.2
phase steady
repeat 15000
    free random
    alloc size power 16 8K 1.2
end
phase end
