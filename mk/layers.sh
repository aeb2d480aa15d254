#!/usr/bin/env bash
# Fails if a folder of harness/ includes a header of one that comes after it.
set -euo pipefail
cd "$(dirname "$0")/../harness"

layers=(base trace record worker measure results present regress cli)
status=0
for ((low = 0; low < ${#layers[@]}; low++)); do
    [[ -d ${layers[low]} ]] || continue
    for high in "${layers[@]:low+1}"; do
        if grep -rn "#include \"$high/" "${layers[low]}"; then
            echo "harness/${layers[low]} must not depend on harness/$high" >&2
            status=1
        fi
    done
done
exit $status
