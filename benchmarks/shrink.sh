#!/usr/bin/env bash
# Each planted bug, in a trace of 20,000 operations: how short `check` gets it, and how soon.
set -euo pipefail
# shellcheck source=benchmarks/common.bash
source benchmarks/common.bash

"$ROOT/tests/fixtures/haystack.sh" 20000 >long.rep
for bug in $(sed -n '/^enum bug/,/^}/s/^    \([A-Z_]*\).*/\1/p' "$ROOT/tests/fixtures/planted.c" | tail -n +3); do
    { echo "#define BUG $bug" && cat "$ROOT/tests/fixtures/planted.c"; } >mm.c
    rm -f short.rep
    took=$(EXPECT=1 seconds heapmark check mm.c long.rep --check-heap --max-heap 4M --shrink-to short.rep)
    report "$bug: operations left" "$(grep -c '^[arfcm] ' short.rep)" 'x <= 20'
    report "$bug: seconds" "$took" 'x <= 30'
done
finish
