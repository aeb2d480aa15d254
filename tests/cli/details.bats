#!/usr/bin/env bats
# run --details: what is kept, and that it stays tied to its rows.

load common
load pictures

keep() {
    heapmark run --details --untimed --quick -o r.csv "$@" >/dev/null
}

# parts FILE prints the parts of the peak that are not 0.
parts() {
    grep -E '^(payload|tags|padding|tables|holes|narrow_gaps|wide_gaps|top|other_time) [1-9]' "$1" | xargs
}

@test "the parts of the peak, with a walker and without" {
    hole_trace
    plant NONE
    keep -w hole.rep first-fit NONE.c
    same "$(parts "$(details_of r.details first-fit)")" \
        "payload 250 tags 24 padding 6 tables 16 holes 112 top 3704"
    same "$(parts "$(details_of r.details NONE)")" "payload 250 narrow_gaps 34 wide_gaps 172 top 56"
}

@test "growth after the peak is a part of its own" {
    printf '%s\n' 'a 0 96' 'f 0' 'a 1 16' >late.rep
    walked NO_FLAW
    keep -w late.rep NO_FLAW.c
    same "$(parts r.details/*.txt)" "payload 96 tags 8 other_time 24"
    grep -qx "growth 3 16 0 104 104" r.details/*.txt
}

@test "every built-in's parts add up to its row's peak_heap" {
    mixed_spec
    keep -w mixed.spec all
    local checked=0 file
    for file in r.details/*.txt; do
        read -r allocator workload < <(awk '/^(allocator|workload) / { print $2 }' "$file" | xargs)
        heap=$(field r.csv "$allocator" "$workload" peak_heap)
        [ -n "$heap" ] || continue
        grep -qx "walked 1" "$file"
        [ "$(parts "$file" | awk '{ for (i = 2; i <= NF; i += 2) sum += $i; print sum }')" = "$heap" ]
        checked=$((checked + 1))
    done
    ((checked >= 12))
}

@test "a broken walker costs neither the row nor the pictures" {
    hole_trace
    flaws=(WALKER_CRASHES WALKER_HANGS WALKER_STANDS_STILL WALKER_STOPS_EARLY)
    for flaw in "${flaws[@]}"; do walked "$flaw"; done
    keep --timeout 0.3 -w hole.rep "${flaws[@]/%/.c}"
    for flaw in "${flaws[@]}"; do
        [ "$(field r.csv "$flaw" hole status)" = ok ]
        same "$(parts "$(details_of r.details "$flaw")")" "payload 250 narrow_gaps 18 wide_gaps 124"
    done
}

@test "names stay out of file names, and a failed row has no file" {
    hole_trace
    mv hole.rep $'..$x `y` "中\n.rep'
    plant FAILED_INIT
    run -1 keep -w ./..*.rep seglist FAILED_INIT.c
    run -0 ls -A r.details
    [[ $output =~ ^[0-9a-f]{16}-[0-9a-f]{8}\.txt$ ]]
}

@test "a new run removes the old rows' details, and nothing else" {
    hole_trace
    keep -w hole.rep first-fit seglist
    echo mine >r.details/notes.txt
    keep -w hole.rep seglist
    run -1 details_of r.details first-fit
    details_of r.details seglist
    [ -f r.details/notes.txt ]
}

@test "--resume keeps rows that have details, and measures again those that lack them" {
    hole_trace
    resume=(heapmark run --details --untimed --quick --resume -o r.csv -w hole.rep first-fit seglist)
    keep -w hole.rep first-fit seglist
    cp -r r.details whole
    run -0 "${resume[@]}"
    contains "$output" "2 of 2 cells were kept"
    truncate -s 200 "$(details_of r.details seglist)"
    run -0 "${resume[@]}"
    contains "$output" "1 of 2 cells were kept"
    diff -r whole r.details
}

@test "--resume notices phases that have changed, which the trace's hash does not" {
    printf '%s\n' 'heapmark-spec 1' 'phase up' 'alloc size 8 in s' 'phase down' 'free 100% in s' >p.spec
    keep -w p.spec seglist
    sed -i 's/down/away/' p.spec
    keep -w p.spec seglist --resume
    grep -q '^phase 2 .* away$' r.details/*.txt
}

@test "--details needs a file to stand beside" {
    run -2 heapmark run --details -w coalescing seglist
    contains "$output" "--details needs -o FILE.csv"
    touch r.details
    run -2 heapmark run --details -w coalescing seglist -o r.csv
    contains "$output" "r.details"
}
