heapmark-spec 3
description a cache whose entries slowly grow, with rare long-lived blocks strewn among them
# The holes that old entries leave are too small for new ones, and the strays keep them apart.
seed 1
keep cache strays

phase fill
alloc 40000 size uniform 64 192 in cache
phase age
repeat 20000
    free 20 random in cache
    alloc 20 size uniform 64 192 drift 6 in cache
    alloc size uniform 16 192 drift 6 in strays
end
phase evict
free 75% in cache
