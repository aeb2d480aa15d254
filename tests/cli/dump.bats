#!/usr/bin/env bats
# heapmark dump. The layouts expected here follow from the allocators' rules, not from a run.

load common
load pictures

# The output with runs of spaces squeezed, and none at a line's start.
squeezed() {
    tr -s ' ' <<<"$output" | sed 's/^ //'
}

@test "the peak's blocks, header words and free lists" {
    hole_trace
    run -0 heapmark dump seglist hole.rep
    contains "$output" "After operation 5 of 7: malloc(200) (the peak)"
    contains "$output" "Heap 4,192 bytes; payload 250 bytes (6.0%) in 3 live blocks"
    same "$(squeezed | grep 0x)" \
        "92 32 0x00000021 allocated 96 20 1" "124 112 0x00000070 free" \
        "236 40 0x00000029 allocated 240 30 3" "276 208 0x000000d1 allocated 280 200 5" \
        "484 3704 0x00000e78 free"
    same "$(squeezed | grep '^free list')" "free list 3: 124 (112)" "free list 8: 484 (3704)"
}

@test "a chain runs from the list's head" {
    printf 'a %s 24\n' 0 1 2 3 >chain.rep
    printf 'f %s\n' 0 2 >>chain.rep
    run -0 heapmark dump seglist chain.rep --at end
    contains "$output" "free list 1: 156 (32) -> 92 (32)"
}

@test "--step shows every heap from mm_init on, and marks what changed" {
    hole_trace
    run -0 heapmark dump first-fit hole.rep --step
    [ "$(grep -c '^After ' <<<"$output")" = 8 ]
    contains "$output" "After mm_init"
    run -0 heapmark dump first-fit hole.rep --from 5 --at 6
    same "$(squeezed | grep '^\*')" "* 12 144 0x00000090 free"
}

@test "every built-in's walker accounts for its heap, its payloads and its lists" {
    mixed_spec
    for allocator in "$ROOT"/allocators/*.c hybrid; do
        run -0 heapmark dump "$(basename "$allocator" .c)" mixed.spec
        contains "$output" allocated
        run -1 grep -E 'harness saw|HOLDS|TOO SMALL|LISTED BEFORE|NO BLOCK' <<<"$output"
    done
}

@test "with no hooks: payloads, gaps and the words around them" {
    hole_trace
    plant NONE
    run -0 heapmark dump NONE.c hole.rep --at 5
    same "$(squeezed | grep -E '^[0-9]+ [0-9]+ ' | sed 's/ gap .*/ gap/')" \
        "0 16 gap" "16 20 00000000 00000000 payload 1" "36 172 gap" \
        "208 30 00000000 00000000 payload 3" "238 18 gap" "256 200 00000000 00000000 payload 5" \
        "456 56 gap"
    contains "$(squeezed)" "238 18 gap 00000004 00000000 00000000 00000000" # the next block's class
}

@test "a fault shows the heap just after it, and a crash the heap just before" {
    printf '%s\n' 'a 0 100' 'a 1 777' 'a 2 8' >bug.rep
    plant OVERLAP
    run -1 heapmark dump OVERLAP.c bug.rep --at end
    contains "$output" "After operation 2 of 3"
    contains "$output" "OVERLAPS"
    contains "$output" "invalid: At operation 2, malloc(777)"
    plant CRASH
    run -1 heapmark dump CRASH.c bug.rep --at end
    contains "$output" "After operation 1 of 3"
    contains "$output" "crash: At operation 2"
    run -0 heapmark dump CRASH.c bug.rep --at 1
    plant OUTSIDE
    run -1 heapmark dump OUTSIDE.c bug.rep --at end
    contains "$output" "OUTSIDE THE HEAP"
}

@test "hooks that crash, hang or go round still leave a dump" {
    hole_trace
    for flaw in WALKER_CRASHES WALKER_HANGS; do
        walked $flaw
        run -1 heapmark dump $flaw.c hole.rep --timeout 0.3
        contains "$output" "The walker's blocks reach offset 32 of 392"
        contains "$(squeezed)" "192 200 000000d1 00000000 payload 5"
        contains "$output" "After operation 5, mm_heap_walk or mm_heap_lists"
    done
    walked WALKER_STANDS_STILL
    run -1 heapmark dump WALKER_STANDS_STILL.c hole.rep
    contains "$output" "the next has offset 0, size 32"
    walked LIST_GOES_ROUND
    run -1 heapmark dump LIST_GOES_ROUND.c hole.rep --at 6
    contains "$output" "freed 0: 0 (32) -> 32 (112) -> 0 (LISTED BEFORE)"
}

@test "wrong usage is exit 2, with the cause" {
    hole_trace
    run -2 heapmark dump seglist hole.rep --at 8
    contains "$output" "the workload has 7 operations"
    run -2 heapmark dump seglist hole.rep --at 1,5
    contains "$output" "not '1,5'"
    run -2 heapmark dump seglist hole.rep --from 4 --at 2
    run -2 heapmark dump seglist binary --step
    contains "$output" "--from and --at"
    run -2 heapmark dump glibc hole.rep
    contains "$output" "keeps its own heap"
    run -2 heapmark dump seglist lab
    contains "$output" "one workload"
    run -0 heapmark dump seglist coalescing --at 12,000
}
