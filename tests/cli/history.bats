#!/usr/bin/env bats

load common
load regress

# Ten commits in one second. The seventh takes more heap, and the others change no figure.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    write_traces
    git init -q repo && cd repo || return
    export GIT_COMMITTER_DATE=2026-01-01T12:00:00Z
    tune mm.c '#include "tune.h"'
    : >tune.h
    for n in 1 2 3 4 5 6 7 8 9 10; do
        echo "/* $n */" >>mm.c
        [[ $n != 7 ]] || echo '#define SPARE_BYTES 64' >tune.h
        commit "Change $n"
    done
    echo 'half an edit' >>mm.c
    snapshot >../before.txt
    heapmark history fill mm.c -w ../small.rep --untimed -f ../filled.csv >../steps.txt
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    export GIT_CEILING_DIRECTORIES=$BATS_RUN_TMPDIR
    REPO=$BATS_FILE_TMPDIR/repo SAMPLE=$ROOT/tests/formats/history-1.csv RUN=$ROOT/tests/formats/baseline-1.csv
}

rows() {
    sqlite3 :memory: ".import --csv '$1' r" "select ${2:-count(*)} from r"
}

@test "of ten commits, the planted one is named, and no other" {
    planted=$(git -C "$REPO" rev-parse --short=7 HEAD~3)
    run -0 cat "$BATS_FILE_TMPDIR/steps.txt"
    [ "${lines[0]}" = "mm stepped at $planted: Change 7" ]
    contains "${lines[1]}" "more heap on small (+0.10%)"
    [ ${#lines[@]} = 2 ]
    [ "$(rows "$BATS_FILE_TMPDIR/filled.csv" 'count(distinct revision), min(instructions + 0) > 0')" = "10|1" ]
}

@test "filling touches nothing in the repository, and goes on where it stopped" {
    head -n 9 "$BATS_FILE_TMPDIR/filled.csv" >history.csv
    run -0 heapmark history fill "$REPO/mm.c" HEAD~4..HEAD -w "$REPO/../small.rep" --untimed --no-instructions
    [ "$(grep -c 'in the history already' <<<"$output")" = 3 ]
    [ "$(rows history.csv)" = 10 ]
    [ "$(cd "$REPO" && snapshot)" = "$(cat "$BATS_FILE_TMPDIR/before.txt")" ]
    run -2 heapmark history fill "$REPO/mm.c" nowhere..HEAD
    contains "$output" "no range of commits 'nowhere..HEAD'"
    run -2 heapmark history fill "$REPO/other.c"
    contains "$output" "no commit in HEAD has the file other.c"
}

@test "a commit that does not build is named, and figures are compared across it" {
    git init -q
    write_traces
    commit "Start"
    tune mm.c
    commit "Add"
    tune mm.c '#error halfway'
    commit "Break"
    tune mm.c '#define SPARE_BYTES 64'
    commit "Mend"
    run -0 heapmark history fill mm.c -w other.rep --untimed --no-instructions
    contains "$output" $': Break\n  broken on other (ok -> invalid)'
    contains "$output" $': Mend\n  fixed on other (invalid -> ok)'
    contains "$output" "more heap on other (+1.54% since $(git rev-parse --short=7 HEAD~2))"
}

@test "commits are ordered by ancestry, whatever the order of the rows" {
    { head -n 1 "$SAMPLE" && tail -n +2 "$SAMPLE" | tac; } >history.csv
    heapmark history steps | grep stepped >reversed
    heapmark history steps -f "$SAMPLE" | grep stepped | diff - reversed
}

@test "the sample's steps are found, by the thresholds given" {
    run -0 heapmark history -f "$SAMPLE"
    contains "$output" $': Count the blocks at start-up\n  more work on '
    contains "$output" $': Reserve a page\n  more heap on '
    run -0 heapmark history steps -f "$SAMPLE" --space-threshold 500 --work-threshold 500 --mean-work-threshold 500
    [ "$output" = "mm: no figure stepped in 6 commits." ]
}

@test "a workload that one commit lacks makes no step, and leaves the means by name" {
    edit "$SAMPLE" "delete from r where depth = '2' and workload = 'realloc2'" >history.csv
    run -0 heapmark history
    contains "$output" "The mean of util leaves out realloc2"
    [ "$(grep -c ' 49.9% ' <<<"$output")" = 4 ]
    [ "$(grep -c stepped <<<"$output")" = 2 ]
    heapmark history plot -o charts --format svg
    grep -q 'Left out of the mean.*: realloc2' charts/history-util-mm.svg
}

@test "a new compiler is no step" {
    edit "$SAMPLE" "update r set compiler = 'newer' where depth + 0 >= 3" >history.csv
    run -0 heapmark history steps
    contains "$output" "not comparable with earlier commits: another compiler"
    [[ $output != *"more work"* ]]
    contains "$output" "more heap"
}

@test "time steps when it stays changed, and not for one disturbed run" {
    level="update r set kops = 100, kops_low = 99, kops_high = 101, floor_kops = 900"
    edit "$SAMPLE" "$level; update r set kops = 50, kops_low = 49, kops_high = 51 where depth + 0 >= 4" >history.csv
    [ "$(heapmark history steps | grep -c slower)" = 1 ]
    contains "$(heapmark history steps)" $': Rename a variable\n  slower on '
    edit "$SAMPLE" "$level; update r set kops = 50, kops_low = 49, kops_high = 51 where depth + 0 = 4" >history.csv
    run -0 heapmark history steps
    [[ $output != *slower* && $output != *faster* ]]
}

@test "add files a run under HEAD, marked if the code has changed, or under --commit" {
    history=$PWD/history.csv
    cd "$REPO"
    heapmark history add "$RUN" -f "$history"
    heapmark history add "$RUN" -f "$history" --commit HEAD~1
    [ "$(rows "$history" 'distinct revision' | xargs)" = "$(git rev-parse HEAD)-dirty $(git rev-parse HEAD~1)" ]
    run -2 heapmark history add "$RUN" -f "$history" --commit typo
}

@test "writers at once lose no row" {
    writers=()
    for n in {1..12}; do
        heapmark history add "$RUN" --commit "v$n" &
        writers+=($!)
    done
    for writer in "${writers[@]}"; do wait "$writer"; done
    [ "$(rows history.csv 'count(*), count(distinct revision)')" = "72|12" ]
}

@test "a kill in mid-write loses no row, and leaves no lock or litter" {
    cp "$SAMPLE" history.csv
    run -0 gdb -nx -batch -iex 'set debuginfod enabled off' -ex 'break results_put_cell' -ex 'ignore 1 15' -ex run \
        -ex kill --args heapmark history add "$RUN" --commit v1
    contains "$output" ") killed]"
    cmp history.csv "$SAMPLE"
    [ "$(ls -A)" = history.csv ]
    heapmark history add "$RUN" --commit v1
    [ "$(rows history.csv)" = 18 ]
}

@test "a full disk loses no row" {
    cp "$SAMPLE" history.csv
    run -2 prlimit --fsize=$(($(wc -c <history.csv) + 100)) heapmark history add "$RUN" --commit v1
    contains "$output" "history.csv: cannot write"
    cmp history.csv "$SAMPLE"
}

@test "adding keeps earlier rows as they were, and a column of the user's own" {
    cp "$SAMPLE" history.csv
    heapmark history add "$RUN" --commit v1
    [ "$(rows history.csv '*' | head -n 12 | cut -d'|' -f1-12)" = "$(rows "$SAMPLE" '*' | cut -d'|' -f1-12)" ]
    edit "$SAMPLE" "alter table r add column remark; update r set remark = 'see, here' where rowid = 2" >history.csv
    heapmark history add "$RUN" --commit v1
    [ "$(rows history.csv "group_concat(remark, '')")" = "see, here" ]
}

@test "a file that is no history, is damaged or is newer is refused and kept" {
    cp "$RUN" results.csv
    head -c -40 "$SAMPLE" >cut.csv
    edit "$SAMPLE" "update r set history_format = 2" >newer.csv
    edit "$SAMPLE" "update r set util = 'much' where rowid = 3" >typo.csv
    for file in results.csv cut.csv newer.csv typo.csv; do
        run -2 heapmark history show -f "$file"
        before=$(cksum "$file")
        run -2 heapmark history add "$RUN" --commit v1 -f "$file"
        [[ $output == *"$file:"[0-9]* ]]
        [ "$(cksum "$file")" = "$before" ]
    done
}

@test "plot charts each figure, and marks the step" {
    run -0 heapmark history plot -f "$SAMPLE" -o charts --format svg
    for figure in util heap instructions speed; do [ -s "charts/history-$figure-mm.svg" ]; done
    grep -q 'step for the worse' charts/history-heap-mm.svg
    [ "$(awk '$3 == 1 { print $1 }' charts/history-heap-mm.dat)" = 4 ]
}

@test "a repository that git refuses is an error, not a folder without one" {
    cd "$REPO"
    run -2 env GIT_TEST_ASSUME_DIFFERENT_OWNER=1 heapmark history add "$RUN" -f "$BATS_TEST_TMPDIR/new.csv"
    contains "$output" safe.directory
    [ ! -e "$BATS_TEST_TMPDIR/new.csv" ]
}

@test "a compiler that meets a full disk leaves no verdict on the commit" {
    # shellcheck disable=SC2016 # for the script
    printf '%s\n' '#!/bin/sh' 'case "$*" in *" -c "*) exec cp "$0" /dev/full;; esac' 'exec cc "$@"' >full-cc
    chmod +x full-cc
    run -2 heapmark history fill "$REPO/mm.c" HEAD~1..HEAD --cc "$PWD/full-cc" -w "$REPO/../small.rep" --untimed
    contains "$output" 'No space left on device'
    [ ! -e history.csv ]
}
