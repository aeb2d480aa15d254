#!/usr/bin/env bats
# The lab's five fixed patterns must give the published heap sizes, to the byte.

load common

setup_file() {
    heapmark run --untimed --quick -o "$BATS_FILE_TMPDIR/lab.csv" \
        -w coalescing -w binary -w binary2 -w realloc -w realloc2 \
        first-fit best-fit seglist realloc-optimized
}

# gives WORKLOAD OPS PAYLOAD HEAP...: one heap size for each allocator, in the order above
gives() {
    local workload=$1 ops=$2 payload=$3 csv=$BATS_FILE_TMPDIR/lab.csv allocator
    shift 3
    for allocator in first-fit best-fit seglist realloc-optimized; do
        [ "$(field "$csv" $allocator "$workload" ops)" = "$ops" ]
        [ "$(field "$csv" $allocator "$workload" peak_payload)" = "$payload" ]
        [ "$(field "$csv" $allocator "$workload" peak_heap)" = "$1" ]
        shift
    done
}

@test "coalescing" { gives coalescing 14400 8190 12320 12320 12400 12400; }
@test "binary" { gives binary 12000 1152000 2096056 2096056 2096136 2096136; }
@test "binary2" { gives binary2 24000 576000 1119896 1119896 1119976 1119976; }
@test "realloc" { gives realloc 14401 615040 1930040 2094024 2731296 1243712; }
@test "realloc2" { gives realloc2 14401 28119 83056 92504 97536 62640; }
