#!/usr/bin/env bats
# `make setup`, against a mock apt-get that "installs" a command by making it.

load common

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    mkdir bin
    export MOCKS=$PWD/bin LOG=$PWD/log HEAPMARK_PACKAGES=$PWD/packages.txt PATH=$PWD/bin:$PATH
    printf '%s\n' 'libc6-dev build header:stdio.h' 'old-name|widget build,run command:widget' \
        'linter lint command:linter' >packages.txt
    # shellcheck disable=SC2016
    {
        mock apt-get 'case "$*" in
                --simulate*gcc-multilib*) echo "Remv gcc-arm-linux-gnueabi [4:12]"; exit ;;
                --simulate*) exit ;;
            esac
            echo "apt-get $*" >>"$LOG"
            if rm "$LOG.$1-lock" 2>/dev/null || [ -e "$LOG.stuck" ]; then
                echo "E: Could not get lock /var/lib/apt/lists/lock. It is held by process 7" >&2
                exit 100
            fi
            [ "$1" = update ] && exit
            sleep 0.3; shift 4; for name; do ln -s /bin/true "$MOCKS/$name"; done'
        mock apt-cache 'case "$*" in
                depends*) echo "  Depends: gcc-12-multilib" ;;
                *old-name) echo "Candidate: (none)" ;;
                *) echo "Candidate: 1.0" ;;
            esac'
        mock sudo 'echo sudo >>"$LOG"; exec "$@"'
        mock id 'echo "${MOCK_UID:-0}"'
    }
    : >log
}

mock() {
    printf '#!/bin/sh\n%s\n' "$2" >"bin/$1"
    chmod +x "bin/$1"
}

in_project() {
    make -C "$ROOT" BUILD="$PWD/build" "$@"
}

@test "setup installs only what is missing, and nothing the second time" {
    run -0 in_project setup
    [ "$(cat log)" = $'apt-get update\napt-get install -y --no-install-recommends --no-remove widget linter' ]
    run -0 in_project setup
    contains "$output" "nothing is missing"
    [ "$(wc -l <log)" = 2 ]
}

@test "setup waits for another apt, in update and in install, but not for ever" {
    touch log.update-lock log.install-lock
    run -0 in_project setup
    contains "$output" "another apt is running"
    [ "$(cut -d' ' -f2 log | xargs)" = "update update install install" ]
    [ -e bin/widget ]

    rm bin/widget
    touch log.stuck
    LOCK_SECONDS=0 run -2 in_project setup
    contains "$output" "Could not get lock"
}

@test "setup goes without a package that would remove another" {
    echo 'gcc-multilib run command:absent' >>packages.txt
    run -0 in_project setup
    contains "$output" "gcc-multilib would remove gcc-arm-linux-gnueabi; going on without it"
    contains "$(tail -n 1 log)" "--no-remove widget linter gcc-12-multilib"
    [ ! -e bin/gcc-multilib ]
}

@test "setup asks for gcc-multilib on x86-64, and not on arm64" {
    grep '^gcc-multilib' "$ROOT/mk/packages.txt" >packages.txt
    mock dpkg-query 'exit 1'
    mock uname 'echo aarch64'
    run -0 in_project setup
    contains "$output" "nothing is missing"
    [ ! -s log ]
    mock uname 'echo x86_64'
    run -2 "$ROOT/mk/packages.sh" check run
    contains "$output" "Missing packages: gcc-multilib"
}

@test "setup uses sudo only when not root" {
    MOCK_UID=1000 run -0 in_project setup
    [ "$(grep -c sudo log)" = 2 ]
}

@test "the rest of the same make call sees the new packages, also under -j" {
    run -0 in_project -j4 "$PWD/build/obj/harness/base/text.o" setup
    [ -f build/obj/harness/base/text.o ]
    run -1 grep linter log
}

@test "plain make bench installs nothing, and says what is missing" {
    run -2 in_project bench REPORT="$PWD/report"
    contains "$output" "Missing packages: old-name|widget"
    contains "$output" "make setup"
    [ ! -s log ]
}

@test "without apt-get, setup lists what to install" {
    rm bin/apt-get
    for tool in bash env dirname grep cc as; do ln -s "$(command -v $tool)" bin/; done
    sed -i /libc6-dev/d packages.txt
    run -2 env PATH="$MOCKS" "$ROOT/mk/packages.sh" install build lint
    contains "$output" "no apt-get here"
    contains "$output" "  linter"
}
