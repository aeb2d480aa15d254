heapmark-spec 1
description lab: one block grows from 4092 bytes in steps of 5, with small blocks in its way
alloc size 4092 in growing
alloc size 16 in small
repeat 4799
    resize all by 5 in growing
    alloc size 16 in small
    free oldest in small
end
