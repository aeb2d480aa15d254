heapmark-spec 1
description 300 vectors that grow by half with realloc, among small zeroed nodes
seed 1
repeat 6000
    fill 300 size choice 16 32 64 in vectors
    resize 6 random times 1.5 max 128K in vectors
    alloc size choice 24 40 56 zeroed life exponential 1500
    free random in vectors
end
