#!/usr/bin/env bash
# A class in one call of score, against a loop of score over it. Each side starts with no cache.
# Usage: benchmarks/class.sh [FOLDER [OPTION...]], where FOLDER/*/mm.c are the submissions and the
# options go to score. Without a folder, it makes 50 from the built-ins.
set -euo pipefail
class=${1:+$(realpath "$1")}
options=("${@:2}")
# shellcheck source=benchmarks/common.bash
source benchmarks/common.bash

# The designs that a class hands in. One in ten fails on its first trace.
make_class() {
    local designs=(first-fit best-fit seglist realloc-optimized tlsf) i
    for ((i = 0; i < ${STUDENTS:-50}; i++)); do
        mkdir -p "class/student$i"
        {
            cat "$ROOT/allocators/${designs[i % ${#designs[@]}]}.c"
            echo "const int student = $i;"
            if ((i % 11 == 5)); then
                echo '__attribute__((constructor)) static void crash(void) { __builtin_trap(); }'
            fi
        } >"class/student$i/mm.c"
    done
    class=$PWD/class
}

[[ $class ]] || make_class
files=("$class"/*/mm.c)

start=$EPOCHREALTIME
passed=0
for file in "${files[@]}"; do
    if XDG_CACHE_HOME=$PWD/cache-loop heapmark score "${options[@]}" "$file" &>/dev/null; then
        passed=$((passed + 1))
    fi
done
loop=$(calculate "$EPOCHREALTIME - $start")

start=$EPOCHREALTIME
XDG_CACHE_HOME=$PWD/cache-class heapmark score "${options[@]}" "${files[@]}" >class.txt || (($? == 1))
together=$(calculate "$EPOCHREALTIME - $start")

echo "${#files[@]} files on $(nproc) cores: the loop took $loop s, and the class $together s"
report "valid in the class" "$(tail -1 class.txt | cut -d ' ' -f 1)" "x == $passed"
report "time of the class, as a share of the loop's" "$(calculate "$together / $loop")" 'x <= 0.5'
finish
