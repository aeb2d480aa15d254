heapmark-spec 1
description lab: two freed neighbours must merge to hold the next request
repeat 2400
    alloc 2 size 4095
    free all
    alloc size 8190
    free all
end
