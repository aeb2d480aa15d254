#!/usr/bin/env bash
# From an edit to a score on the lab suite, compile included; and a class of 300 in one call.
set -euo pipefail
# shellcheck source=benchmarks/common.bash
source benchmarks/common.bash

# edit_to_score OPTION...: each edit changes the code, so that no build comes from the cache.
edit_to_score() {
    for edit in 1 2 3 4 5; do
        { cat "$ROOT/allocators/seglist.c" && echo "const int edit = $edit;"; } >mm.c
        seconds heapmark score mm.c "$@" && echo
    done | median
}

report "edit to score, a segregated list: seconds" "$(edit_to_score)" 'x <= 2'
if [[ -f $BUILT/lib/heapmark/runtime/x32.o ]]; then
    report "the same with 32 bits: seconds" "$(edit_to_score --build 32)" 'x <= 2'
fi

students=${STUDENTS:-300}
for ((i = 0; i < students; i++)); do
    mkdir "student$i"
    { cat "$ROOT/allocators/seglist.c" && echo "const int student = $i;"; } >"student$i/mm.c"
done
for state in new cached; do
    took=$(seconds heapmark run --quick --untimed -w coalescing student*/mm.c)
    report "a class of $students, $state: seconds for each file" "$(calculate "$took / $students")" 'x <= 1'
done
finish
