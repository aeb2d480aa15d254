heapmark-spec 1
description 20 rounds that fill a table of 2400 strings and then free 80% of them
seed 1
alloc size 19200 in index
repeat 20
    phase fill
    fill 2400 in strings size choice 12 16 24 32 48 64 96 100 128 192 256 384 500 512 768 1024
    phase free
    free 80% in strings
end
phase end
