#!/usr/bin/env bash
# run.sh TEST...: runs test programs and .bats files from the project's root, JOBS at a time.
# Shows the output of those that fail, and ends with the line "N passed, N failed".
set -euo pipefail

HEAPMARK_BUILD=$(realpath "${BUILD:-build}")
logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT
export HEAPMARK_BUILD CMOCKA_MESSAGE_OUTPUT=TAP XDG_CACHE_HOME=$logs/cache
unset MAKEFLAGS MAKELEVEL MFLAGS BUILD

run_one() {
    local test=$1 log=$logs/${1//\//_}.tap command=("$1") start=$SECONDS
    [[ $test != *.bats ]] || command=(bats --tap --print-output-on-failure "$test")
    if timeout --foreground 400 "${command[@]}" </dev/null >"$log" 2>&1 && grep -q '^ok ' "$log" &&
        ! grep -q '^not ok ' "$log"; then
        printf 'ok    %s (%d tests, %d s)\n' "$test" "$(grep -c '^ok ' "$log")" $((SECONDS - start))
    else
        grep -q '^not ok ' "$log" || echo "not ok - ended early or ran nothing" >>"$log"
        printf 'FAIL  %s\n%s\n' "$test" "$(grep -v '^ok ' "$log" | sed 's/^/      /')"
    fi
}

for test in "$@"; do
    while (($(jobs -rp | wc -l) >= ${JOBS:-1})); do wait -n || true; done
    run_one "$test" &
done
wait

cat /dev/null "$logs"/*.tap 2>/dev/null | awk '
    /^ok .*# (skip|SKIP)/ { skipped++; next }
    /^ok / { passed++ }
    /^not ok / { failed++ }
    END {
        printf "%d passed, %d failed%s\n", passed, failed, skipped ? ", " skipped " skipped" : ""
        exit failed || !passed
    }'
