#!/usr/bin/env bash
# How long the default report takes: every default allocator and workload, with the heap's pictures.
# With RESULTS=FILE.csv, from `run --details`, it skips the measuring.
set -euo pipefail
results=${RESULTS:+$(realpath "$RESULTS")}
# shellcheck source=benchmarks/common.bash
source benchmarks/common.bash

if [[ -z $results ]]; then
    results=results.csv
    heapmark run --details --rounds 2 -o $results >/dev/null
fi
size=$(query "$results" "select count(distinct allocator) || ' allocators, ' ||
    count(distinct workload) || ' workloads' from r")
for format in png svg pdf; do
    report "report as $format ($size), seconds" \
        "$(seconds heapmark report "$results" -o $format --format $format 2>/dev/null)" 'x <= 20'
done
report "heap maps in that report" "$(grep -c 'charts/heap-map' png/report.md)" 'x >= 1'
finish
