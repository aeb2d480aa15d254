heapmark-spec 1
description lab: sizes uniform below 32 KiB, each block freed at a random later point
seed 1
alloc 2400 size uniform 1 32767 life rest
