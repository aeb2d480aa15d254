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

mkdir -p "$REPORT" || exit 2
files=("$REPORT/results.csv")
"$HEAPMARK" run --details "${allocators[@]}" "${workloads[@]}" -o "${files[0]}" "$@"
status=$?
((status <= 1)) || exit $status

rm -f "$REPORT/programs.csv"
if [[ $PROGRAMS != no && ${#preloadable[@]} == "${#allocators[@]}" ]]; then
    if command -v hyperfine >/dev/null; then
        echo
        "$HEAPMARK" programs --quick "${preloadable[@]}" -o "$REPORT/programs.csv" || status=$?
        [[ ! -f $REPORT/programs.csv ]] || files+=("$REPORT/programs.csv")
    else
        echo "skipping real programs: the package hyperfine is not installed" >&2
    fi
fi

echo
"$HEAPMARK" report "${files[@]}" -o "$REPORT" --format "$FORMAT" || exit
exit $status
