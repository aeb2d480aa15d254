heapmark-spec 1
description many small blocks and a few huge ones; most die young and a few live long
seed 1
alloc 30000 size power 16 256K 1.6 life power 1 30000 1.05
