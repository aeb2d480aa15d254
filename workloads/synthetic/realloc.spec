heapmark-spec 1
description lab: one block grows from 512 bytes in steps of 128, with small blocks in its way
alloc size 512 in growing
alloc size 128 in small
repeat 4799
    resize all by 128 in growing
    alloc size 128 in small
    free oldest in small
end
