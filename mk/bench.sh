#!/usr/bin/env bash
# bench.sh ALLOCATOR... -- WORKLOAD... -- OPTION...: what `make bench` does.
# A failed cell still gets its report, and then fails the make.
set -u

allocators=() workloads=() preloadable=()
for (( ; $# > 0; )); do
    [[ $1 != -- ]] || break
    allocators+=(-a "$1")
    # A lab solution is measured on traces; `heapmark programs` takes one when asked to.
    [[ $1 == *.c ]] || preloadable+=(-a "$1")
    shift
done
shift
for (( ; $# > 0; )); do
    [[ $1 != -- ]] || break
    workloads+=(-w "$1")
    shift
done
shift

# On the simulated heap, hybrid cannot be ranked against the peers. Its library can.
library=()
named=" ${allocators[*]} "
if [[ $named =~ \ (default|all)\  || ($named == *" hybrid "* && $named =~ \ (peers|tuned|glibc|(je|mi|tc)malloc)\ ) ]]; then
    library=(-a libhybrid)
fi

# The full tables are in the report.
[[ ! -t 1 ]] || printf '\033[K'
mkdir -p "$REPORT" || exit 2
files=("$REPORT/results.csv")
echo "Replaying the workloads"
"$HEAPMARK" run --details "${allocators[@]}" "${library[@]}" "${workloads[@]}" -o "${files[0]}" "$@" >/dev/null
status=$?
((status <= 1)) || exit $status

rm -f "$REPORT/threads.csv" "$REPORT/programs.csv"
if [[ "${allocators[*]} ${workloads[*]}" == "-a default -w default" && ! " $* " =~ \ --(serial|threads) ]]; then
    # These specs have several threads even at a count of 1, so all their points are measured alike.
    echo "Replaying with threads"
    (($# > 0)) || set -- --rounds 9
    "$HEAPMARK" run -a peers -a libhybrid -w thread-server -w thread-false-sharing \
        --threads 1,2 -o "$REPORT/threads.csv" "$@" >/dev/null || status=$?
    [[ ! -f $REPORT/threads.csv ]] || files+=("$REPORT/threads.csv")
fi

if [[ $PROGRAMS != no && ${#preloadable[@]} == "${#allocators[@]}" ]]; then
    if command -v hyperfine >/dev/null; then
        echo "Running real programs"
        "$HEAPMARK" programs --quick --scale 0.25 "${preloadable[@]}" -o "$REPORT/programs.csv" >/dev/null || status=$?
        [[ ! -f $REPORT/programs.csv ]] || files+=("$REPORT/programs.csv")
    else
        echo "skipping real programs: the package hyperfine is not installed" >&2
    fi
fi

printf 'Writing the report\n\n'
"$HEAPMARK" report --summary "${files[@]}" -o "$REPORT" --format "$FORMAT" || exit
exit $status
