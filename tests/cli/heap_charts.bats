#!/usr/bin/env bats
# The data behind the charts that are drawn from details.

load common
load pictures

# draw RUN-ARGUMENT... leaves the charts in out/.
draw() {
    heapmark run --details --untimed --quick -o r.csv "$@" >/dev/null || (($? == 1))
    heapmark plot r.csv -o out --format svg
}

# For tests that read only data and scripts: a gnuplot that draws nothing, and takes no time.
skip_drawing() {
    mkdir .bin
    ln -s /bin/echo .bin/gnuplot
    PATH=$PWD/.bin:$PATH
}

# slice FILE.dat PANEL COLUMN prints a column of a map from the bottom up, as runs: COUNT SHADE ...
slice() {
    block "$1" "$2" | cut -d ' ' -f "$3" | uniq -c | xargs
}

@test "a heap of 192 bytes is mapped byte for byte" {
    printf '%s\n' 'a 0 24' 'a 1 152' 'f 0' >tiny.rep
    walked NO_FLAW
    draw -w tiny.rep NO_FLAW.c
    same "$(slice out/heap-map-tiny.dat 1 1)" "8 1 24 2 160 0"
    same "$(slice out/heap-map-tiny.dat 1 65)" "8 1 24 2 8 1 152 4"
    same "$(slice out/heap-map-tiny.dat 1 192)" "40 1 152 4"
    same "$(block out/timeline-tiny.dat 0)" "1 24 32" "2 176 192" "3 152 192"
}

@test "binary: small blocks pin gaps that are too narrow for the large ones" {
    skip_drawing
    draw -w binary seglist realloc-optimized
    # The peak, operation 8,000 of 12,000, ends column 128. A row is 10,917 bytes: the 64-byte
    # blocks fill 11.7 rows of the lower half, and the 512-byte ones 93.8 of the upper.
    block out/heap-map-binary.dat 1 | awk '
        { count[$128]++ } $128 == 3 && NR > 97 || $128 == 5 && NR < 97 { astray++ }
        END { exit astray || count[4] || count[0] || (count[3] - 11.7)^2 > 4 || (count[5] - 93.8)^2 > 4 }'
    same "$(block out/heap-map-binary.dat 0 | awk '$1 == 1 { print $3 - $2, $4 }' | sort -u)" "464 1" "64 3"
    contains "$(cat out/heap-map-binary.gp)" "last grew for 512 B"
    same "$(block out/timeline-binary.dat 0 | sed -n 128p)" "8000 1152000 2096136 2096136"
    same "$(block out/profile-binary.dat 0)" \
        "64 33 64 2000 128000" "128 65 128 0 0" "256 129 256 0 0" "512 257 512 4000 1920000"
}

@test "bars and lifetimes, with a failed allocator marked and not drawn as 0" {
    hole_trace
    plant NONE
    plant FAILED_INIT
    draw -w hole.rep first-fit NONE.c FAILED_INIT.c glibc
    same "$(block out/breakdown-hole.dat 0)" \
        "first-fit 4112 4.0 KiB 250 24 6 16 112 0 0 3704 0" \
        "NONE 512 512 B 250 0 0 0 0 34 172 56 0" \
        "FAILED_INIT NaN invalid NaN NaN NaN NaN NaN NaN NaN NaN NaN"
    same "$(block out/profile-hole.dat 1)" "2 2 2 1" "4 3 4 1" "8 5 8 1" "never freed NaN NaN 1"
    grep -q '>invalid<' out/heap-map-hole.svg
    grep -q 'FAILED_INIT (invalid)' out/timeline-hole.svg
}

@test "a heap that would flatten the others gets a scale of its own" {
    printf 'a 0 56\n' >hole.rep
    walked NO_FLAW
    draw -w hole.rep first-fit NO_FLAW.c
    grep -qx 'shared_heap = 64' out/heap-map-hole.gp
    grep -q 'scale of its own' out/heap-map-hole.svg
}

@test "many allocators: phases become a table, and every picture is one document" {
    printf '%s\n' '# phase: up' 'a 0 8' '# phase: down' 'f 0' >two.rep
    draw -w two.rep all
    grep -q 'coloured cells' out/phases-two.gp
    [ "$(grep -h -c '<svg' out/*-two.svg | xargs)" = "1 1 1 1 1" ]
}

@test "rounds: utilisation after each phase, and times only for the run that took them" {
    printf '%s\n' 'heapmark-spec 1' 'repeat 3' 'phase fill' 'fill 2 in s size 24' 'phase free' \
        'free 100% in s' 'end' >rounds.spec
    walked NO_FLAW
    heapmark run --details --quick -o r.csv -w rounds.spec NO_FLAW.c
    heapmark plot r.csv -o out --format svg
    same "$(block out/phases-rounds.dat 0 | cut -d ' ' -f 1-4)" \
        "1 fill 1 0.75" "2 fill 2 0.375" "3 fill 3 0.25"
    same "$(block out/phases-rounds.dat 1 | cut -d ' ' -f 1-4)" "1 free 1 0" "2 free 2 0" "3 free 3 0"
    [ "$(block out/phases-rounds.dat 0 | awk '$5 ~ /^[0-9]/ && $5 > 0' | wc -l)" = 3 ]

    sqlite3 -csv -header :memory: '.import r.csv r' 'update r set kops = 2 * kops' 'select * from r' >later.csv
    mv later.csv r.csv
    heapmark plot r.csv -o out --format svg
    same "$(block out/phases-rounds.dat 0 | sed -n 1p)" "1 fill 1 0.75 NaN"
    grep -q 'No phase times' out/phases-rounds.svg
    [ "$(grep -c '<svg' out/phases-rounds.svg)" = 1 ]
}

@test "details of an earlier trace or allocator are never drawn" {
    skip_drawing
    hole_trace
    cp "$ROOT/tests/fixtures/planted.c" mm.c
    heapmark run --details --untimed --quick -o r.csv -w hole.rep mm.c
    sed -i 's/CLASSES = 27/CLASSES = 26/' mm.c
    heapmark run --untimed --quick -o r.csv -w hole.rep mm.c
    run -0 heapmark plot r.csv -o out --format svg
    contains "$output" "from another run"
    heapmark run --details --untimed --quick -o r.csv -w hole.rep mm.c
    sed -i 's/^f 2/f 3/' hole.rep
    heapmark run --untimed --quick -o r.csv -w hole.rep mm.c
    run -0 heapmark plot r.csv -o out --format svg
    contains "$output" "from another run"
    [ ! -e out/heap-map-hole.svg ]
}

@test "names are drawn as typed, and a renamed row keeps its details" {
    cp -r "$ROOT"/tests/formats/details-1.{csv,details} .
    # shellcheck disable=SC2016
    name='a_b^`touch x`@$y|中%s'
    awk -v name="$name" '{ sub(/^first-fit,/, name ","); print }' details-1.csv >new
    mv new details-1.csv
    heapmark plot details-1.csv -o out --format svg
    for chart in heap-map timeline breakdown phases; do
        grep -qF ">$name<" "out/$chart-sample.svg"
    done
    [ ! -e out/x ]
}

@test "the stored sample of format 1 opens, as Windows would save it too" {
    skip_drawing
    cp -r "$ROOT"/tests/formats/details-1.{csv,details} .
    sed -i '1s/^/\xef\xbb\xbf/; s/^end/later_kind 1 2\n&/; s/$/\r/' details-1.details/*
    heapmark plot details-1.csv -o out --format svg
    same "$(block out/breakdown-sample.dat 0)" \
        "first-fit 4112 4.0 KiB 250 24 6 16 112 0 0 3704 0" \
        "seglist 4192 4.1 KiB 250 24 6 96 112 0 0 3704 0"
    same "$(block out/phases-sample.dat 0 | cut -d ' ' -f 1-2)" "1 grow" "2 shrink"
}

@test "a damaged details file is exit 2, with its line and the cause" {
    cp -r "$ROOT"/tests/formats/details-1.{csv,details} .
    file=$(details_of details-1.details seglist)
    cp "$file" whole
    while IFS='|' read -r damage cause; do
        sed "$damage" whole >"$file"
        run -2 heapmark plot details-1.csv -o out
        contains "$output" "$file"
        contains "$output" "$cause"
    done <<'END'
1s/1/2/|:1: format 2 needs a newer heapmark
s/^ops .*/ops many/|:6: 'many' is not a count
$d|cut short
s/^holes .*/holes 113/|the parts add up to 4193 bytes
s/^trace_hash ./trace_hash x/|another allocator or workload
s/^row .*/row 99999999999999999999999a/|longer than the map's 7 columns
/^row/d|the map lacks rows
END
}

@test "--details-for chooses the workloads" {
    skip_drawing
    for name in a b c d e; do printf 'a 0 8\n' >$name.rep; done
    heapmark run --details --untimed --quick -o r.csv -w . -w binary seglist
    run -0 heapmark plot r.csv -o out --format svg
    contains "$output" "--details-for"
    [ -f out/heap-map-binary.svg ]
    [ "$(find out -name 'heap-map-*.svg' | wc -l)" = 4 ]
    [ "$(block out/breakdown-seglist.dat 0 | wc -l)" = 6 ]
    heapmark plot r.csv -o one --format svg --details-for e
    same "$(ls one/heap-map-*.svg)" one/heap-map-e.svg
    run -2 heapmark plot r.csv -o out --details-for f
    contains "$output" "no workload named 'f'"
}
