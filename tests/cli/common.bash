# shellcheck shell=bash
# Loaded by every .bats file: heapmark is on the PATH, and each test starts in an empty folder.

bats_require_minimum_version 1.5.0
set -o pipefail

ROOT=$(realpath "$BATS_TEST_DIRNAME/../..")
export ROOT HEAPMARK_BUILD=${HEAPMARK_BUILD:-$ROOT/build}
export PATH=$HEAPMARK_BUILD/bin:$PATH

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# field FILE.csv ALLOCATOR WORKLOAD COLUMN prints one value of a results file.
field() {
    sqlite3 :memory: ".import --csv '$1' results" \
        "select \"$4\" from results where allocator = '$2' and workload = '$3'"
}

# contains TEXT PART fails, showing both, unless PART is in TEXT.
contains() {
    [[ $1 == *"$2"* ]] || {
        printf 'expected to find: %s\nin: %s\n' "$2" "$1" >&2
        return 1
    }
}

# plant BUG writes BUG.c: tests/fixtures/planted.c with that bug switched on.
plant() {
    { echo "#define BUG $1" && cat "$ROOT/tests/fixtures/planted.c"; } >"$1.c"
}

# eventually COMMAND... retries until the command succeeds, for half a minute at most.
eventually() {
    local tries
    for ((tries = 0; tries < 600; tries++)); do
        if "$@"; then return 0; fi
        sleep 0.05
    done
    echo "never came true: $*" >&2
    return 1
}
