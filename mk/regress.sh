#!/usr/bin/env bash
# regress.sh accept                    writes BASELINE from the built-ins in BUILD
# regress.sh stored [OPTION]...        holds them against BASELINE
# regress.sh revision REV [OPTION]...  holds them against the allocators of a revision
set -euo pipefail
shopt -s extglob

# Every built-in is checked on all of these. The rest is under callgrind, where an implicit list
# would take minutes: so all are counted and timed on a few, and the main ones on some more.
read -ra checked <<<"${CHECKED:-default}"
read -ra counted <<<"${COUNTED-coalescing random realloc2}"
read -ra counted_for_main <<<"${COUNTED_FOR_MAIN-binary2 server vectors gcc sqlite}"
main=(hybrid tlsf realloc-optimized)

heapmark=$BUILD/bin/heapmark
workers=lib/heapmark/workers
scratch=$(mktemp -d)
trap 'rm -rf "$scratch" "$BUILD/regress"' EXIT
untimed=()
[[ ${TIME:-} != no ]] || untimed=(--untimed --quick)

die() {
    echo "regress: $*" >&2
    exit 2
}

# builtins_of TREE: the names of its allocators. A build folder may still hold some that are gone.
builtins_of() {
    local path name
    for path in "$1"/allocators/*; do
        name=$(basename "$path" .c)
        if [[ $path == *.c || -f $path/$name.c ]]; then echo "$name"; fi
    done
}

# gather FROM TO NAME...: a build folder that has just those allocators.
gather() {
    local from to=$2 name
    from=$(realpath "$1")
    rm -rf "$to" && mkdir -p "$to/$workers"
    cp "$from/lib/heapmark/settings.txt" "$to/lib/heapmark/"
    for name in "${@:3}"; do
        if [[ -f $from/$workers/$name.8 ]]; then ln -s "$from/$workers/$name.8" "$to/$workers/"; fi
    done
}

# measure N WORKLOADS ARGUMENT...: writes N.csv, unless the list of workloads is empty.
measure() {
    local -n workloads=$2
    ((${#workloads[@]} == 0)) || "$heapmark" run "${workloads[@]/#/-w}" "${@:3}" -o "$scratch/$1.csv" >"$scratch/table" ||
        { cat "$scratch/table" && die "the run failed, so $BASELINE is as it was"; }
}

accept() {
    command -v valgrind >/dev/null || die "a baseline needs instruction counts: install the package valgrind"
    measure 1 checked --untimed --quick "${names[@]}"
    measure 2 counted --instructions "${untimed[@]}" "${names[@]}"
    measure 3 counted_for_main --instructions "${untimed[@]}" "${main[@]}"
    # The later row for a cell takes the place of the earlier.
    awk -F, '{ key = $1 FS $2 } !(key in row) { order[++n] = key } { row[key] = $0 }
        END { for (i = 1; i <= n; i++) print row[order[i]] }' "$scratch"/[123].csv >"$BASELINE.$$" ||
        { rm -f "$BASELINE.$$" && exit 2; }
    mv "$BASELINE.$$" "$BASELINE"
    echo "Wrote $(($(wc -l <"$BASELINE") - 1)) cells to $BASELINE."
}

stored() {
    [[ -f $BASELINE ]] || die "there is no $BASELINE; 'make baseline' writes it"
    gather "$BUILD" "$BUILD/regress/now" "${names[@]}"
    local status=0
    "$heapmark" compare --brief "${untimed[@]:0:1}" "$@" "$BASELINE" "$BUILD/regress/now" || status=$?
    ((status != 1)) || echo "If the change is meant, 'make baseline' accepts it." >&2
    ((status != 2)) || echo "'make regress BASE=REV' builds both sides here, and needs no baseline." >&2
    return $status
}

# The revision's allocators are linked with today's replay code, so only they differ.
build_revision() {
    local tree=$scratch/source name targets=()
    mkdir "$tree"
    git archive "$1" allocators | tar -x -C "$tree"
    cp allocators/allocators.mk "$tree/allocators/"
    ln -s "$PWD"/{Makefile,VERSION,mk,harness} "$tree/"
    for name in $(builtins_of "$tree"); do targets+=("build/$workers/$name.8"); done
    ((${#targets[@]})) || die "$1 has no allocators"
    # It keeps the caller's variables, but cannot share its jobs.
    local flags=${MAKEFLAGS:-}
    MAKEFLAGS=${flags/--jobserver-auth=+([^ ])/} "$MAKE" -C "$tree" BUILD=build "${targets[@]}" >/dev/null ||
        die "the allocators of $1 do not build"
}

revision() {
    local commit name changed=() status=0
    commit=$(git rev-parse --quiet --verify --end-of-options "$1^{commit}") || die "there is no commit '$1'"
    shift
    build_revision "$commit"
    for name in "${names[@]}"; do
        [[ -f $scratch/source/build/$workers/$name.8 ]] || echo "$name is new, and has nothing to be held against."
    done
    for name in $(builtins_of "$scratch/source"); do
        [[ " ${names[*]} " == *" $name "* ]] &&
            cmp -s "$scratch/source/build/$workers/$name.8" "$BUILD/$workers/$name.8" || changed+=("$name")
    done
    if ((${#changed[@]} == 0)); then
        echo "No regression: every allocator of ${commit:0:7} gives the same worker today, byte for byte."
        return
    fi
    echo "Changed since ${commit:0:7}: ${changed[*]}"
    gather "$BUILD" "$BUILD/regress/now" "${names[@]}"
    ln -sfn "$scratch/source/build" "$BUILD/regress/${commit:0:7}"
    local compare=("$heapmark" compare --brief "$BUILD/regress/${commit:0:7}" "$BUILD/regress/now" "${changed[@]/#/-a}")
    "${compare[@]}" "${checked[@]/#/-w}" --untimed --no-instructions || status=$?
    # If only main allocators changed, there is time for their longer list.
    if ! grep -qvxF "${main[@]/#/-e}" < <(printf '%s\n' "${changed[@]}"); then
        counted+=("${counted_for_main[@]}")
    fi
    "${compare[@]}" "${counted[@]/#/-w}" "${untimed[@]:0:1}" "$@" || status=$((status ? status : $?))
    return $status
}

mapfile -t names < <(builtins_of .)
"$@"
