#!/usr/bin/env bats
# The spec language, and the workloads that ship as specs.

load common

# operations SPEC prints what it generates, on one line.
operations() {
    printf '%b' "$1" >t.spec
    heapmark gen t.spec | grep '^[a-z]' | paste -sd ,
}

# refused SPEC LINE CAUSE
refused() {
    printf '%b' "$1" >t.spec
    run -2 heapmark gen t.spec -o t.rep
    contains "$output" "t.spec:$2: "
    contains "$output" "$3"
    [ ! -e t.rep ]
}

# share DISTRIBUTION CONDITION LOW HIGH: the percentage of sizes s that meet it lies in that range.
share() {
    echo "alloc 20000 size $1" >t.spec
    heapmark gen t.spec | awk -v low="$3" -v high="$4" "/^a/ { s = \$3; n += $2 }
        END { print n / 200; exit !(n / 200 >= low && n / 200 <= high) }"
}

@test "pools, orders and what is left at the end" {
    [ "$(operations 'alloc 3 size 1K\nalloc size 8 zeroed in z\nfree newest\nfree oldest\n')" = \
        "a 0 1024,a 1 1024,a 2 1024,c 3 8,f 2,f 0,f 1,f 3" ]
    [ "$(operations 'repeat 2\n FILL 2 size 8 align 64 # two\n free 1 oldest\nend\n')" = \
        "m 0 8 64,m 1 8 64,f 0,m 2 8 64,f 2,f 1" ]
}

@test "resizing" {
    [ "$(operations 'alloc size 10\nresize all by 5\nresize all times 1.5\nresize all times 9 max 99\nresize newest to 4')" = \
        "a 0 10,r 0 15,r 0 23,r 0 99,r 0 4,f 0" ]
}

@test "lives count allocations, and sizes drift" {
    [ "$(operations 'alloc 3 size 10 drift 3 life 2')" = "a 0 10,a 1 20,f 0,a 2 30,f 1,f 2" ]
}

@test "distributions have their shapes" {
    share 'uniform 1 4' 's == 4' 24 26
    share 'uniform 1 4' 's < 1 || s > 4' 0 0
    share 'choice 8:3, 16' 's == 8' 74 76
    share 'exponential 1000' 's > 1000' 35.7 37.9 # 1/e
    share 'power 10 1000000 2' 's >= 100' 9.3 10.7
    share 'power 10 9999 1' 's < 100' 32.3 34.4
    share 'power 100 399 0.5' 's < 225' 49 51
}

@test "phases are numbered by round" {
    [ "$(heapmark gen strings-small | sed -n 's/^# phase: //p' | sed -n '1,2p;40,$p' | paste -sd ,)" = \
        "fill 1,free 1,free 20,end" ]
}

@test "a seed decides the bytes" {
    heapmark gen random --seed 2 | grep -v '^#' >a
    heapmark gen random2 | grep -v '^#' | cmp - a
    heapmark gen random | grep -v '^#' >b
    run -1 cmp a b
    run -2 heapmark gen ./a --seed 1
}

@test "a spec is known by its content, too" {
    printf '# mine\r\nseed 3\r\nalloc 2 size 8\r\n' >spec.txt
    contains "$(heapmark gen spec.txt)" "a 1 8"
}

@test "a wrong spec is refused with its line and cause" {
    refused 'alloc 2,000 size 8' 1 "not '2,000'"
    refused 'seed 1\nmalloc 5' 2 "expected alloc, fill"
    refused 'alloc 5' 1 "the size is missing"
    refused 'alloc size uniform 9 1' 1 "low end is above"
    refused 'alloc size 8 align 24' 1 "not a power of two"
    refused 'alloc size 8 in a\nfree all in b' 2 "nothing is ever put in the pool 'b'"
    refused 'alloc size 8\nfree 120%' 2 "up to 100"
    refused 'repeat 2\nalloc size 8\n' 1 "this repeat has no end"
    refused 'alloc size 8\nend' 2 "no repeat"
    refused '# nothing\n' 1 "allocates nothing"
    refused 'heapmark-spec 4' 1 "needs a newer heapmark"
    refused 'repeat 100000\nalloc 100000 size 8\nend' 2 "limit of 250,000,000"
    refused 'alloc size 8\nrepeat 9999999\nfree all\nend' 4 "nothing to do"
    refused 'alloc size 1T\nrepeat 99\nresize all times 2\nend' 3 "limit of 2^60"
}

@test "shipped specs, and the sample of format 1, generate what they always have" {
    local name hash
    while read -r name hash; do
        contains "$(heapmark info "${name/#formats/$ROOT/tests/formats}")" "$hash"
    done <"$ROOT/tests/formats/trace-hashes.txt"
}

@test "default workloads are small enough for an implicit list" {
    heapmark info default | tr -d , | awk '
        /^operations/ { n++; if ($2 > 100000) exit 1 }
        /^peak live/ && $4 > 12000 { exit 1 }
        END { if (n < 17) exit 1 }'
}
