#!/usr/bin/env bats
# The textbook allocators as people read and copy them.

load common

export CFLAGS='-O0 -g0' # the quickest to compile

# blocks PAGE LANGUAGE prints the page's code blocks in that language.
blocks() {
    awk -v fence="\`\`\`$2" '/^```/ { inside = $0 == fence; next } inside' "$ROOT/$1"
}

# A trace that splits, merges, grows the heap, and resizes both ways.
mixed_trace() {
    awk 'BEGIN {
        for (i = 0; i < 90; i++) print "a", i, 1 + i * i * 37 % 900
        for (i = 0; i < 90; i += 3) print "f", i
        for (i = 1; i < 90; i += 3) print "r", i, 1 + i * 53 % 1200
        for (i = 90; i < 120; i++) print "a", i, 1 + i * 29 % 300
    }' >mixed.rep
}

# same_heap A B [OPTION]...: the two allocators end mixed.rep with the same blocks and lists.
same_heap() {
    heapmark dump "$1" mixed.rep --at end "${@:3}" >one
    heapmark dump "$2" mixed.rep --at end "${@:3}" >other
    grep -q ' allocated ' one
    diff <(tail -n +2 one) <(tail -n +2 other)
}

# The first release's built-ins and its manual's example, which include the headers of common/.
unpack_released() {
    tar -xzf "$ROOT/tests/allocators/released-1.tar.gz"
    mixed_trace
}

@test "a copy of any built-in of the first release builds the same heap, with assertions on" {
    unpack_released
    mkdir example
    mv worst-fit.c example/
    local copies=(*.c)
    [ "${#copies[@]}" = 14 ]
    for copy in "${copies[@]}"; do
        same_heap "${copy%.c}" "$copy" --cflags=-UNDEBUG
    done
}

@test "the manual's example works, and so does the first release's" {
    unpack_released
    blocks docs/allocators.md c >today.c
    same_heap worst-fit.c today.c
    heapmark check --check-heap today.c mixed.rep
    run -1 same_heap first-fit today.c
}

@test "an allocator written on the earlier headers keeps the names that were free then" {
    unpack_released
    for name in take_next shrink_in_place shrink_or_take_next free_bytes_after; do
        echo "int $name(void) { return 0; }" | tee -a first-fit.c >>seglist.c
    done
    echo 'struct link { int heads; }; int list_push, list_next, stack_pop, verify_list;' >>first-fit.c
    same_heap first-fit first-fit.c
    same_heap seglist seglist.c
}

@test "a copy of a variant of seglist ignores another seglist.c beside it" {
    mixed_trace
    echo '#error not this one' >seglist.c
    cp "$ROOT/allocators/realloc-optimized.c" mine.c
    same_heap realloc-optimized mine.c
}

@test "no allocator that is measured holds an assertion" {
    local lib=$HEAPMARK_BUILD/lib/heapmark source name
    for source in "$ROOT"/allocators/*.c hybrid.c; do
        name=$(basename "$source" .c)
        nm -u "$lib/workers/$name".{8,16}.o "$lib/lib$name.so" >>symbols
    done
    grep -q mem_sbrk symbols
    run -1 grep assert symbols
}

@test "a copy's assertions are off until it asks for them" {
    mixed_trace
    sed 's/assert(size >= min_block());/assert(size == 0);/' "$ROOT/allocators/seglist.c" >mine.c
    heapmark check mine.c mixed.rep
    run -1 heapmark check --no-shrink --cflags=-UNDEBUG mine.c mixed.rep
    contains "$output" "size == 0"
}

@test "assertions are off too when the headers come from a clone or a revision" {
    mixed_trace
    cp -r "$ROOT/allocators" .
    sed -i 's/assert(value != 0);/assert(value == 0);/' allocators/shared/heap.h
    sed -i 's/assert(size <= room);/assert(size > room);/' allocators/hybrid/heap.h
    for source in allocators/seglist.c allocators/hybrid/hybrid.c; do
        heapmark check "$source" mixed.rep
        run -1 heapmark check --no-shrink --cflags=-UNDEBUG "$source" mixed.rep
        contains "$output" "Assertion"
    done
}

@test "a textbook allocator is at most six files besides mm.h and memlib.h, none from common/" {
    cd "$ROOT/allocators"
    for source in *.c; do
        files=$(cc -MM -I. "$source" | grep -o '[^ ]*\.[ch]\b' | grep -vx 'mm\.h\|memlib\.h' | xargs realpath | sort -u)
        (($(wc -l <<<"$files") <= 6)) || contains "$files" "six files at most"
        [[ $files != */allocators/common/* ]]
    done
}

@test "the guide's commands run, and its drawings are the heaps that they show" {
    cp "$ROOT/allocators/seglist.c" mine.c
    bash -ec "$(blocks allocators/README.md sh)" >shown
    # Both become a line for each block (offset, size, state) and for each list (number, offset).
    awk '{ sub(/^\*/, "") }
        $4 == "free" || $4 == "allocated" { print $1, $2, $4 }
        $1 == "free" && $2 == "list" { print "list", $3, $4 }' shown >dumped
    blocks allocators/README.md heap | awk '
        /^[0-9]/ { split($0, offset) }
        /^\|/ { for (i = 2; i < NF; i += 3) print offset[(i + 1) / 3], $(i + 1), $i == "free" ? $i : "allocated" }
        /^list/ { for (i = 1; i < NF; i += 3) print $i, $(i + 1), $(i + 2) }' >drawn
    [ -s drawn ]
    diff dumped drawn
}
