# shellcheck shell=bash
# For the tests of compare and history.

export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_SYSTEM=/dev/null
export GIT_AUTHOR_NAME=test GIT_AUTHOR_EMAIL=test@example.invalid
export GIT_COMMITTER_NAME=test GIT_COMMITTER_EMAIL=test@example.invalid

# tune FILE.c [LINE]... writes tests/fixtures/tunable.c with those lines in front.
tune() {
    { printf '%s\n' "${@:2}" && cat "$ROOT/tests/fixtures/tunable.c"; } >"$1"
}

# Writes small.rep and other.rep. Only the first asks for 100 bytes.
write_traces() {
    awk 'BEGIN { for (i = 0; i < 300; i++) print "a", i, 100 + i % 50; print "r 0 5000" }' >small.rep
    printf '%s\n' 'a 0 24' 'a 1 4000' 'f 0' 'f 1' >other.rep
}

commit() {
    git add -A
    git commit -q --allow-empty -m "$1"
}

# edit FROM.csv SQL prints the file as the statement leaves its table r.
edit() {
    sqlite3 -csv -header :memory: ".import --csv '$1' r" "$2" "select * from r"
}

# The names, contents and times of everything in the current folder, .git included.
snapshot() {
    find . -type f -printf '%p %T@\n' -exec cksum {} + | sort
}
