#!/usr/bin/env bash
# Fails if a folder of harness/ includes a header of one that comes after it, if a folder is not
# in the list, or if modules include each other in a circle.
set -euo pipefail
cd "$(dirname "$0")/../harness"

layers=(base trace record worker measure solution lookup programs diagnose details results score
    compare history output cli)
status=0
for folder in */; do
    if [[ " ${layers[*]} " != *" ${folder%/} "* ]]; then
        echo "harness/$folder has no place among the layers in mk/layers.sh" >&2
        status=1
    fi
done
for ((low = 0; low < ${#layers[@]}; low++)); do
    for high in "${layers[@]:low+1}"; do
        if grep -rn "#include \"$high/" "${layers[low]}"; then
            echo "harness/${layers[low]} must not depend on harness/$high" >&2
            status=1
        fi
    done
done

# A module is a .c file and its header. tsort names the members of a circle.
if ! grep -ro --include='*.[ch]' '^#include "[^"]*/[^"]*"' -- * |
    sed -E 's/\.[ch]:#include "/ /; s/\.h"$//' | tsort >/dev/null; then
    echo "those modules of harness/ include each other" >&2
    status=1
fi
exit $status
