#!/usr/bin/env bash
# How the textbook allocators' costs compare: against live blocks, and first fit against best fit.
set -euo pipefail
# shellcheck source=benchmarks/common.bash
source benchmarks/common.bash

# ratio FILE COLUMN ALLOCATOR WORKLOAD ALLOCATOR WORKLOAD
ratio() {
    query "$1" "select 1.0 * a.$2 / b.$2 from r a, r b where a.allocator = '$3' and
        a.workload = '$4' and b.allocator = '$5' and b.workload = '$6'"
}

heapmark run --instructions -a tlsf -w scaling -o tlsf.csv >/dev/null
heapmark run --instructions -a first-fit -w live-1k -w live-10k -o first.csv >/dev/null
for file in tlsf.csv first.csv; do
    query $file "select printf('%-10s %-10s %9.1f ns an operation (floor %.1f), %7.0f instructions',
        allocator, workload, 1e6 / kops, 1e6 / floor_kops, 1.0 * instructions / ops) from r"
done
report "tlsf: time an operation, a million live blocks over a thousand" \
    "$(ratio tlsf.csv kops tlsf live-1k tlsf live-1m)" 'x <= 2'
report "first-fit: time an operation, 10,000 live blocks over a thousand" \
    "$(ratio first.csv kops first-fit live-1k first-fit live-10k)" 'x >= 5'

heapmark run --quick -a footerless-first -a footerless-best -w strings -o fit.csv >/dev/null
report "strings: speed of footerless-first over footerless-best" \
    "$(ratio fit.csv kops footerless-first strings footerless-best strings)" 'x > 1'
report "strings: util of footerless-best over footerless-first" \
    "$(ratio fit.csv util footerless-best strings footerless-first strings)" 'x > 1'
finish
