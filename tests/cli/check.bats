#!/usr/bin/env bats
# `check` names each planted bug, says where it is, and shrinks it.

load common

setup_file() {
    "$ROOT/tests/fixtures/haystack.sh" 20000 >"$BATS_FILE_TMPDIR/long.rep"
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$BATS_FILE_TMPDIR/long.rep" .
}

# explains BUG WORDS [OPTION...]: the long trace and the shrunk one both fail with those words.
explains() {
    local bug=$1 words=$2 whole
    shift 2
    plant "$bug"
    run -1 heapmark check "$bug.c" long.rep --shrink-to short.rep --timeout 0.5 --shrink-time 120 "$@"
    whole=$output
    contains "${whole%%A trace of*}" "$words"
    (($(grep -c '^[arfcm] ' short.rep) <= 20))
    run -1 heapmark check "$bug.c" short.rep --no-shrink --timeout 0.5 "$@"
    contains "$output" "$words"
    output=$whole
}

# points_at BUG TEXT: the output names the line of BUG.c that holds TEXT.
points_at() {
    contains "$output" "$1.c:$(grep -nF "$2" "$1.c" | head -n 1 | cut -d : -f 1)"
}

@test "a correct allocator passes, though it prints" {
    plant CHATTY
    run -0 heapmark check CHATTY.c long.rep --check-heap
    contains "$output" "long  ok"
    contains "$output" --show-output
    run -0 heapmark check seglist coalescing --check-heap
    run -0 heapmark check glibc long.rep
}

@test "misaligned: the operation, its line, and a trace of one" {
    explains MISALIGNED "is misaligned"
    contains "$output" "operation 16,005, calloc(1, 777)  [long.rep:16005: c 303 777]"
    [ "$(grep '^[arfcm] ' short.rep)" = "a 0 777" ]
}

@test "outside the heap" { explains OUTSIDE "outside the heap"; }
@test "past the heap's end" { explains PAST_THE_END "outside the heap"; }

@test "overlap: both blocks, as heap offsets" {
    explains OVERLAP "overlaps the live block"
    contains "$output" "returned     777 bytes at heap offsets"
    contains "$output" "live block   64 bytes at heap offsets"
    contains "$output" "[long.rep:16004: a 302 64]"
}

@test "damage: the operation and the line that did it, not the one that noticed" {
    explains DAMAGE "changed while live"
    contains "$output" "damaged by   operation 16,005"
    contains "$output" "noticed at   the end of the trace"
    points_at DAMAGE "last[5] = 0;"
}

@test "data lost by realloc" { explains REALLOC_SHORT "realloc lost data"; }
@test "calloc not zeroed" { explains DIRTY_CALLOC "not zeroed"; }
@test "NULL" { explains GIVES_NULL "returned NULL"; }
@test "a failed mm_init" { explains FAILED_INIT "mm_init failed"; }

@test "a crash: its line and its address" {
    explains CRASH "crashed with signal 11"
    points_at CRASH "*nowhere = 1;"
    points_at CRASH "payload = misbehave(payload);"
    contains "$output" "a NULL pointer"
}

@test "a stack overflow" {
    explains RECURSION "crashed with signal 11"
    contains "$output" "descend at RECURSION.c"
    contains "$output" "the end of the stack"
}

@test "an abort" {
    explains ABORT "called abort"
    points_at ABORT "payload = misbehave(payload);"
}

@test "a hang" {
    explains HANG "hangs"
    points_at HANG "while (!nowhere)"
}

@test "a call to exit" {
    explains EXIT "called exit(0)"
    points_at EXIT "exit(0);"
}

@test "out of memory: the request, the live bytes, the heap and the limit" {
    explains HUNGRY "could not grow" --max-heap 4M
    contains "$output" "calloc(1, 777)"
    [[ $output =~ heap\ +[0-9,]+\ bytes,\ with\ [0-9,]+\ live\;\ its\ limit\ is\ 4,194,304 ]]
    contains "$output" "refused 1,048,576 bytes more"
}

@test "a leak is shrunk to a trace that a correct allocator passes" {
    explains LEAK "could not grow" --max-heap 4M
    run -0 heapmark check seglist short.rep --max-heap 4M
}

@test "stale globals" {
    explains STALE_GLOBALS "only after a second mm_init"
    contains "$output" "the cause is a stale global"
}

@test "trust in zeroed memory" {
    explains TRUSTS_ZEROS "only after a second mm_init"
    contains "$output" "trusts in zeroed memory"
}

@test "--check-heap calls the allocator's own checker after every operation" {
    explains BAD_HEADER "a header's spare word is in use" --check-heap
    contains "$output" "operation 16,005"
    run -0 heapmark check BAD_HEADER.c long.rep
    run -2 heapmark check glibc long.rep --check-heap
}

@test "the gdb command stops at the failing operation" {
    grep -q 'exited normally' <(gdb -batch -ex run /bin/true 2>&1) || skip "gdb cannot run programs here"
    export XDG_CACHE_HOME="$PWD/it's a cache"
    plant CRASH
    run -1 heapmark check CRASH.c long.rep
    run -0 bash -c "${lines[-1]} -batch"
    [[ $output =~ mm_malloc\ \(size=(size@entry=)?777\) ]]
}
