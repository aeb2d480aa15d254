heapmark-spec 1
description every statement in spec format 1
seed 7
phase start
alloc 50 size uniform 1 4K drift 2 life rest
alloc 20 size 24 zeroed in nodes
repeat 30
    phase round
    alloc 5 size power 8 64K 1.5 life exponential 10
    alloc 3 size power 8 1K 1 align 64
    fill 20 size choice 16:3 48 100 drift 0.5 in table
    resize 2 random times 1.5 max 1K in table
    resize oldest by uniform 1 9 in nodes
    resize 10% to exponential 80
    free 40% in table
    free newest
    free random
end
free 5 oldest in nodes
free all
