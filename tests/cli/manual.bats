#!/usr/bin/env bats
# The commands in the manual are run as they are printed.

load common

# commands PAGE [N] prints the page's sh blocks, or only the Nth.
commands() {
    awk -v only="${2:-0}" '/^```/ { inside = $0 == "```sh"; n += inside; next }
        inside && (!only || n == only)' "$ROOT/docs/$1"
}

@test "doing the malloc lab, from a broken mm.c to a report" {
    plant DAMAGE
    mv DAMAGE.c mm.c
    run -1 bash -ec "$(commands lab.md 1)"
    contains "$output" "damaged by"
    (($(grep -c '^[arf] ' bug.rep) <= 20))
    run -1 bash -c "$(commands lab.md 2)"
    contains "$output" "changed while live"

    cp "$ROOT/allocators/realloc-optimized.c" mm.c
    run -0 bash -ec "$(commands lab.md)"
    contains "$output" "Perf index"
    [ "$(field results.csv mm realloc peak_heap)" = 1243712 ]
    compgen -G 'waste/heap-map*.png'
    grep -q '<img' report/report.html
}

@test "a class, resumed, and spread with GNU parallel" {
    mkdir -p traces submissions/{alice,bob,carol}
    cp "$ROOT/allocators/seglist.c" submissions/alice/mm.c
    cp "$ROOT/allocators/tlsf.c" submissions/bob/mm.c
    echo 'this is not C' >submissions/carol/mm.c
    heapmark gen coalescing -o traces/one.rep
    heapmark gen realloc2 -o traces/two.rep

    run -1 bash -ec "$(commands large-runs.md 1)"
    [ "$(field class.csv alice/mm two peak_heap) $(field class.csv carol/mm one status)" = "97536 invalid" ]
    mkdir handout
    printf '#define UTIL_WEIGHT 1.0\n#define AVG_LIBC_THRUPUT 1\n' >handout/config.h
    printf '#define UTIL_WEIGHT 0.0\n#define AVG_LIBC_THRUPUT 1\n' >submissions/alice/config.h
    run -0 bash -c "$(commands large-runs.md 2)"
    contains "$output" "alice/mm.c perfidx:47" # the mean of 8190/12400 and 28119/97536
    contains "$output" "carol/mm.c perfidx:0"
    rm submissions/alice/config.h
    run -1 bash -ec "$(commands large-runs.md 3)"
    contains "$output" "4 of 6 cells were kept"
    HOME=$PWD MACHINES=: run -0 bash -ec "$(commands large-runs.md 4)"
    [ "$(field parts/one.csv alice/mm one peak_heap)" = 12400 ]
    grep -q '^| one ' report/report.md
    grep -q '^| two ' report/report.md
}

@test "the example spec" {
    awk '/^```/ { n++; next } n == 1' "$ROOT/docs/specs.md" >cache.spec
    run -0 bash -ec "$(commands specs.md | sed 's/ run / run --quick /')"
    contains "$output" "84,000"
}

@test "every link leads somewhere, and the README lists every page" {
    local page link
    for page in "$ROOT"/README.md "$ROOT"/docs/*.md; do
        while read -r link; do
            [ -e "${page%/*}/$link" ] || contains "$page" "a file $link"
        done < <(grep -oP '\]\((?!https?:)\K[^)#]+' "$page")
        [[ $page == */README.md ]] || contains "$(cat "$ROOT/README.md")" "(docs/${page##*/})"
    done
}

@test "every command is in the manual, and its help has an example" {
    local command commands
    commands=$(heapmark --help | awk '/^  [a-z]+  / { print $1 }')
    contains "$commands" history
    for command in $commands; do
        grep -q "^| \`${command}[ \`]" "$ROOT/docs/commands.md"
        contains "$(heapmark "$command" --help)" "  heapmark $command"
    done
}
