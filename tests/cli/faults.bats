#!/usr/bin/env bats
# Each kind of fault spoils its own cell, with a status and a sentence, and no other.

load common

BUGS=(NONE CHATTY MISALIGNED OUTSIDE PAST_THE_END OVERLAP DAMAGE DAMAGE_BY_SWAP REALLOC_SHORT
    REALLOC_SHIFTED DIRTY_CALLOC GIVES_NULL CRASH ABORT HANG SLEEP EXIT HUNGRY FAILED_INIT
    STALE_GLOBALS)

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    printf '%s\n' 'a 0 1000' 'f 0' 'a 1 64' 'a 2 64' 'c 3 777' 'f 2' 'r 1 777' 'f 1' 'f 3' >trigger.rep
    printf '%s\n' 'a 0 100' 'a 1 200' 'r 0 300' 'f 0' 'f 1' >harmless.rep
    for bug in "${BUGS[@]}"; do plant "$bug"; done
    heapmark run --quick --timeout 2 --max-heap 20M -w trigger.rep -w harmless.rep -o all.csv \
        "${BUGS[@]/%/.c}" seglist >table.txt 2>errors.txt || echo $? >status.txt
}

setup() {
    cd "$BATS_FILE_TMPDIR" || return
}

# spoils BUG STATUS WORDS
spoils() {
    [ "$(field all.csv "$1" trigger status)" = "$2" ]
    contains "$(field all.csv "$1" trigger detail)" "$3"
    [ -z "$(field all.csv "$1" trigger kops)$(field all.csv "$1" trigger util)" ]
}

# caught BUG STATUS WORDS: and its other cell is measured
caught() {
    spoils "$@"
    [ "$(field all.csv "$1" harmless status)" = ok ]
    [ -n "$(field all.csv "$1" harmless kops)" ]
}

@test "the run exits 1, and correct allocators are measured beside the broken ones" {
    [ "$(cat status.txt)" = 1 ]
    [ "$(field all.csv seglist trigger status)" = ok ]
    [ "$(field all.csv NONE trigger status)" = ok ]
    [ "$(field all.csv NONE trigger peak_heap)" = 2240 ]
}

@test "an allocator that prints is ok, and its text goes nowhere" {
    [ "$(field all.csv CHATTY trigger status)" = ok ]
    run -1 grep debug: all.csv table.txt errors.txt
}

@test "a misaligned pointer" { caught MISALIGNED invalid "operation 5, calloc(1, 777), the block at heap offset 20 is misaligned"; }
@test "a pointer outside the heap" { caught OUTSIDE invalid "reaches outside the heap"; }
@test "a block that runs past the heap's end" { caught PAST_THE_END invalid "at heap offset 1,184 reaches outside"; }
@test "overlapping blocks" { caught OVERLAP invalid "the block at heap offset 1,152 overlaps the live block of 64 bytes at heap offset 1,136 from operation 4"; }
@test "a payload changed while live" { caught DAMAGE invalid "changed while live: byte 5 of the live block of 64 bytes"; }
@test "bytes of another block at the same offset do not pass" { caught DAMAGE_BY_SWAP invalid "changed while live"; }
@test "data lost by realloc" { caught REALLOC_SHORT invalid "realloc lost data: byte 16"; }
@test "bytes of the same block at another offset do not pass" { caught REALLOC_SHIFTED invalid "realloc lost data: byte 0"; }
@test "calloc not zeroed" { caught DIRTY_CALLOC invalid "not zeroed at byte 8"; }
@test "NULL with room to spare" { caught GIVES_NULL invalid "returned NULL"; }
@test "a crash" { caught CRASH crash "operation 5, calloc(1, 777), the allocator crashed with signal 11"; }
@test "an abort" { caught ABORT crash "abort"; }
@test "a hang" { caught HANG timeout "operation 5, calloc(1, 777), the allocator hangs"; }
@test "a hang that uses no CPU" { caught SLEEP timeout "the allocator hangs"; }
@test "a call to exit, even with status 0" { caught EXIT crash "called exit(0)"; }
@test "a heap at its limit" { caught HUNGRY out-of-memory "the limit is 20,971,520"; }
@test "a failed mm_init" { spoils FAILED_INIT invalid "mm_init failed"; }
@test "a fault that needs a second mm_init" { spoils STALE_GLOBALS invalid "second replay"; }

# The check puts off verifying a large block while it grows.
@test "damage to a growing block is found, and named where it is first seen" {
    cd "$BATS_TEST_TMPDIR" || return
    plant GROWTH_DAMAGES
    plant DAMAGE
    local grown=('a 0 5000' 'r 0 5439' 'r 0 6000') ending
    printf '%s\n' "${grown[@]}" >kept.rep
    printf '%s\n' "${grown[@]}" 'f 0' >freed.rep
    printf '%s\n' "${grown[@]}" 'r 0 9000' >moved.rep
    printf '%s\n' "${grown[@]}" 'r 0 0' >emptied.rep
    printf '%s\n' 'a 0 5000' 'a 1 777' 'r 0 6000' 'f 0' >before.rep
    run -1 heapmark run --quick -w kept.rep -w freed.rep -w moved.rep -w emptied.rep -w before.rep \
        -o all.csv GROWTH_DAMAGES.c DAMAGE.c
    for ending in kept freed moved emptied; do
        contains "$(field all.csv GROWTH_DAMAGES "$ending" detail)" \
            "operation 2, realloc to 5439 bytes, realloc lost data: byte 0"
    done
    contains "$(field all.csv DAMAGE before detail)" "changed while live: byte 5"
    [ "$(field all.csv GROWTH_DAMAGES before status)" = ok ]
}
