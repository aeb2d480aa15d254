heapmark-spec 3
description a burst of 60 MiB passes, and the few blocks that outlive it pin its pages
seed 1
keep survivors

phase calm
repeat 10000
    alloc size power 32 4K 1.2 life exponential 100
end
phase spike
repeat 1000
    alloc 99 size uniform 256 1K in burst
    alloc size uniform 32 256 in survivors
end
phase release
free all in burst
phase calm-again
repeat 30000
    alloc size power 32 4K 1.2 life exponential 100
end
