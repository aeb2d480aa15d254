# shellcheck shell=bash
# Shared by the tests of details, of their charts and of dump.

# walked FLAW writes FLAW.c: tests/fixtures/walked.c with that flaw switched on.
walked() {
    { echo "#define FLAW $1" && cat "$ROOT/tests/fixtures/walked.c"; } >"$1.c"
}

# Writes hole.rep. At its peak, operation 5, it has 250 bytes live around one hole.
hole_trace() {
    printf '%s\n' 'a 0 20' 'a 1 100' 'a 2 30' 'f 1' 'a 3 200' 'f 0' 'f 2' >hole.rep
}

# Writes mixed.spec: blocks of many sizes, around holes.
mixed_spec() {
    printf '%s\n' 'heapmark-spec 1' 'fill 300 in s size choice 12 100 500 5000' 'free 60% in s' \
        'fill 300 in t size choice 24 700 70000' >mixed.spec
}

# details_of FOLDER ALLOCATOR prints the path of that allocator's file.
details_of() {
    grep -lx "allocator $2" "$1"/*.txt
}

# block FILE.dat INDEX prints that block of a chart's data, with spaces between fields.
block() {
    awk -v want="$2" '/^#/ { next } NF == 0 { blanks++; next } int(blanks / 2) == want { $1 = $1; print }' "$1"
}

# same TEXT LINE... fails, showing the difference, unless TEXT is those lines.
same() {
    diff <(printf '%s\n' "${@:2}") <(printf '%s\n' "$1")
}
