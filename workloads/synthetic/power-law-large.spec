heapmark-spec 1
description power-law with a million blocks
seed 1
alloc 1000000 size power 16 256K 1.8 life power 1 1000000 1.05
