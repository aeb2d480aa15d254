# shellcheck shell=bash
# Sourced by the benchmarks, from the project's root. Leaves them in a scratch folder.

ROOT=$PWD
BUILT=$(realpath "${BUILD:-build}")
PATH=$BUILT/bin:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit 2
export ROOT XDG_CACHE_HOME=$scratch/cache
missed=0

# calculate EXPRESSION, in awk
calculate() {
    awk "BEGIN { printf \"%.6g\", $1 }"
}

# report WHAT FIGURE TARGET: the target is a condition on x, such as 'x <= 2'.
report() {
    local verdict=ok
    awk -v x="$2" "BEGIN { exit !(x != \"\" && ($3)) }" || verdict=MISSED missed=1
    printf '%-66s %10.4g   %-24s %s\n' "$1" "$2" "${3//x /}" $verdict
}

finish() {
    exit $missed
}

# seconds COMMAND... prints how long it took. It must exit 0, or with the status in EXPECT.
seconds() {
    local start=$EPOCHREALTIME
    "$@" >/dev/null || (($? == ${EXPECT:-0})) || return
    calculate "$EPOCHREALTIME - $start"
}

# The median of the numbers on standard input.
median() {
    sort -g | awk '{ v[NR] = $1 } END { print (v[int((NR + 1) / 2)] + v[int(NR / 2) + 1]) / 2 }'
}

# query FILE.csv SQL, over the table r
query() {
    sqlite3 :memory: ".import --csv '$1' r" "$2"
}

# churn OPERATIONS LIVE [mixed] writes a trace that keeps LIVE blocks, replacing one at random each step.
# Unless they are mixed, no two sizes share a list of seglist, whose search would take all the time.
churn() {
    awk -v ops="$1" -v live="$2" -v mixed="${3:-}" '
    function size() { return mixed ? 8 + int(rand() * 248) : 2 ^ (4 + int(rand() * 5)) - 8 }
    BEGIN {
        srand(1)
        print 0; print live; print ops; print 1
        for (i = 0; i < live; i++) print "a", i, size()
        for (n = 2 * live; n < ops; n += 2) {
            i = int(rand() * live)
            print "f", i; print "a", i, size()
        }
        for (i = 0; i < live; i++) print "f", i
    }'
}
