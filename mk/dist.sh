#!/usr/bin/env bash
# dist.sh NAME TARBALL: packs the source tree under the folder NAME. From a git checkout it takes
# the tracked files, and adds COMMIT so that results can still name the commit.
set -euo pipefail

name=$1 tarball=$2
stage=$(mktemp -d)
trap 'rm -rf "$stage" "$tarball.tmp"' EXIT
mkdir "$stage/$name"

if [[ -e .git ]]; then
    git describe --always --abbrev=12 --dirty --exclude='*' >"$stage/$name/COMMIT"
    git ls-files -z
else
    find . \( -path ./build -o -path ./reports/latest -o -name 'heapmark-*.tar.gz' \) -prune -o \
        ! -type d -print0
fi | tar --null -T - -cf - | tar -C "$stage/$name" -xf -

tar -C "$stage" --sort=name --owner=0 --group=0 --numeric-owner -czf "$tarball.tmp" "$name"
mv "$tarball.tmp" "$tarball"
echo "Wrote $tarball"
