#!/usr/bin/env bash
# The heap map of a million operations, and what --details adds to a default run.
# SHORT=1 leaves out the second.
set -euo pipefail
# shellcheck source=benchmarks/common.bash
source benchmarks/common.bash

churn 1000000 20000 >million.rep
# All of it: reading the trace, the check, the details, and every chart that plot draws.
# shellcheck disable=SC2317 # called through `seconds`
map() {
    heapmark run --details --untimed --quick -o million.csv -w million.rep seglist tlsf &&
        heapmark plot million.csv -o charts
}
report "heap map of a million operations, 2 allocators: seconds" "$(seconds map)" 'x <= 3'
for format in svg pdf; do
    (cd charts && gnuplot -e "format = '$format'" heap-map-million.gp)
done
for kind in dat png svg pdf; do
    report "  its .$kind file: MB" "$(calculate "$(wc -c <charts/heap-map-million.$kind) / 1e6")" 'x < 1'
done

if [[ -z ${SHORT:-} ]]; then
    plain=$(seconds heapmark run --quick -o plain.csv)
    detailed=$(seconds heapmark run --quick --details -o detailed.csv)
    report "--details on the default run: seconds added" "$(calculate "$detailed - $plain")" 'x <= 15'
    plain=$(seconds heapmark plot plain.csv -o plain)
    detailed=$(seconds heapmark plot detailed.csv -o detailed)
    report "their charts: seconds added" "$(calculate "$detailed - $plain")" 'x <= 10'
fi
finish
