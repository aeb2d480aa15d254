#!/usr/bin/env bats
# The recordings that ship.

load common
load ../record/common

RECORDED=$ROOT/workloads/recorded

# Prints a trace's operations and the most blocks that are live at once.
extent() {
    operations "$1" | awk '$2 < 0 { next }
        $1 == "f" || ($1 == "r" && $3 == 0) { delete seen[$2]; live--; next }
        !($2 in seen) { seen[$2]; if (++live > most) most = live }
        END { print NR, most }'
}

@test "at least eight are default-sized, four are long, and all fit in 10 MB" {
    small=("$RECORDED"/*.rep.zst) large=("$RECORDED"/large/*.rep.zst)
    ((${#small[@]} >= 8 && ${#large[@]} >= 4))
    for trace in "${small[@]}"; do
        read -r length live < <(extent "$trace")
        ((length <= 85000 && live <= 10000))
    done
    for trace in "${large[@]}"; do
        (($(zstd -dc "$trace" | head -n 3 | tail -n 1) >= 1000000))
    done
    (($(cat "${small[@]}" "${large[@]}" | wc -c) < 10000000))
}

@test "each says what it is and how it was made, lost nothing, and names no path" {
    for trace in "$RECORDED"/*.rep.zst "$RECORDED"/large/*.rep.zst; do
        notes=$(zstd -dc "$trace" | grep '^#')
        for key in description command made-with made-by; do contains "$notes" "# $key: "; done
        [[ $notes != */* && $notes != *"# remark"* ]]
    done
}

@test "the script makes a recording again" {
    BUILD=$HEAPMARK_BUILD RECORDINGS=. "$RECORDED/record.sh" gnuplot
    is_valid gnuplot.rep.zst
    (($(operations gnuplot.rep.zst | wc -l) > 5000))
    run -2 env BUILD="$HEAPMARK_BUILD" RECORDINGS=. "$RECORDED/record.sh" no-such-name
}
