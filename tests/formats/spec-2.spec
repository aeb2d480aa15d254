heapmark-spec 2
description every statement that spec format 2 added
seed 3
threads 3
shared shelf

alloc 20 size uniform 8 99 in shelf
repeat 2
    parallel
        repeat 30
            alloc 2 size power 16 4K 1.2 in queue
            alloc size 24 life exponential 5
        end
    also
        repeat 25
            free 2 oldest in queue
        end
    also 1
        free 5 random in shelf
        fill 20 size uniform 8 99 drift 2 in shelf
    end
end
