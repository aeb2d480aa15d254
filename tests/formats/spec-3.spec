heapmark-spec 3
description blocks that are still live at the end
seed 3
keep survivors

alloc 20 size uniform 16 512 in burst
alloc 3 size 100 in survivors
alloc 5 size 24 life 2
