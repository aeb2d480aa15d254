#!/usr/bin/env bats
# Installed from the tarball (with gcc) and from a clone (with clang), the source then deleted, every
# command works from any folder as an ordinary user.

load common

setup_file() {
    PLACE=$(mktemp -d)
    export PLACE VERSION
    VERSION=$(cat "$ROOT/VERSION")
    chmod 755 "$PLACE"
    cd "$PLACE" || return
    make -C "$ROOT" dist DIST="$PLACE/release.tar.gz"
    tar xf release.tar.gz
    cp -r "heapmark-$VERSION" origin
    rm -f origin/COMMIT
    git -C origin init -q
    git -C origin add -A
    git -C origin -c user.name=test -c user.email=test@example.invalid commit -qm release
    git clone -q origin clone

    # Unoptimised, which builds in half the time.
    umask 077
    make -C "heapmark-$VERSION" install CFLAGS=-O0 DESTDIR="$PLACE/stage" PREFIX=/opt/heapmark >gcc.log 2>&1
    make -C clone install CC=clang CFLAGS=-O0 PREFIX="$PLACE/from clone" >clang.log 2>&1
    mv stage/opt/heapmark moved
    make -C clone install CC=clang CFLAGS=-O0 PREFIX="$PLACE/again"
    touch again/bin/other
    make -C clone uninstall PREFIX="$PLACE/again"
    rm -rf "heapmark-$VERSION" clone origin stage
}

teardown_file() {
    rm -rf "$PLACE"
}

# as_user PREFIX runs the script on standard input, in a new home.
as_user() {
    local home drop=()
    home=$(mktemp -d -p "$PLACE")
    chmod 777 "$home"
    (($(id -u) != 0)) || drop=(setpriv --reuid 65534 --regid 65534 --clear-groups)
    cd "$home" || return
    "${drop[@]}" env -i HOME="$home" XDG_CACHE_HOME="$home/cache" PREFIX="$1" PATH="$1/bin:/usr/bin:/bin" \
        bash -euxo pipefail -c "$(cat)"
}

every_command_works() {
    as_user "$1" <<'END'
cp "$PREFIX/share/heapmark/allocators/seglist.c" mm.c
heapmark list | grep hybrid
heapmark gen binary -o t.rep.zst
heapmark convert --classic t.rep.zst t.rep
heapmark info lua | grep operations
heapmark score mm.c -f t.rep | grep 'Perf index'
heapmark check mm.c t.rep
heapmark dump mm.c t.rep --at 3
heapmark record -o ls.rep -- ls /
heapmark exec -a tlsf -- ls /
heapmark run --quick --details -w ls.rep -o results.csv mm.c hybrid glibc
heapmark programs --quick -a tlsf -p sort -o programs.csv
heapmark report results.csv programs.csv -o report
heapmark plot results.csv -o charts --format svg
heapmark compare --untimed seglist mm.c -w ls.rep --no-instructions
heapmark history add results.csv --commit first
test -s report/report.html
test -d cache/heapmark
test ! -e .cache
END
}

@test "from the tarball, moved after it was installed" { every_command_works "$PLACE/moved"; }

@test "from a clone" { every_command_works "$PLACE/from clone"; }

@test "neither compiler warns" {
    run -1 grep -i warning: "$PLACE/gcc.log" "$PLACE/clang.log"
}

@test "uninstall removes all that is heapmark's, and nothing else" {
    [ "$(find "$PLACE/again" ! -type d)" = "$PLACE/again/bin/other" ]
}

@test "the version, the man page and completion" {
    [ "$("$PLACE/moved/bin/heapmark" --version)" = "heapmark $VERSION" ]
    grep -q '^\.SS compare' "$PLACE/moved/share/man/man1/heapmark.1"
    grep -qF 'shrink\-to' "$PLACE/moved/share/man/man1/heapmark.1"
    # shellcheck source=mk/completion.bash
    source "$PLACE/moved/share/bash-completion/completions/heapmark"
    COMP_WORDS=(heapmark run -a segl) COMP_CWORD=3
    _heapmark "$PLACE/moved/bin/heapmark" segl -a
    [ "${COMPREPLY[*]}" = "seglist-deferred seglist" ]
    COMP_WORDS=(heapmark check --shrink-to) COMP_CWORD=2
    _heapmark "$PLACE/moved/bin/heapmark" --shrink-to check
    [ "${COMPREPLY[*]}" = "--shrink-to" ]
}
