#!/usr/bin/env bats
# A replay that the machine stops is an error, and no result of the allocator's.

load common

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    echo 'a 0 100' >tiny.rep
}

# stopped LIMIT WORDS ARGUMENT...: under that ulimit, `run` gives those words and no rows.
stopped() {
    run -2 bash -c "ulimit $1"' && heapmark run --untimed -o out.csv "$@"' - "${@:3}"
    contains "$output" "this machine could not run"
    contains "$output" "$2"
    [[ ! -e out.csv ]]
}

@test "a heap that a limit on memory keeps from growing" {
    printf '%s\n' 'a 0 300000000' >big.rep
    stopped '-v 200000' "limit on memory" glibc -w big.rep
    stopped '-d 200000' "limit on memory" glibc -w big.rep
    stopped '-v 200000' "no room for its heap" tlsf -w big.rep
}

@test "a worker that is killed, or that reaches a limit on CPU time" {
    cc -shared -fPIC -o killed.so -DCRASH=1 -include signal.h \
        '-DSTOP=raise(SIGKILL)' "$ROOT/tests/fixtures/bump_library.c"
    stopped '-c 0' "was killed" killed.so -w tiny.rep
    run -1 heapmark run --untimed --sandbox killed.so -w tiny.rep -o boxed.csv
    [[ $(field boxed.csv killed tiny status) == unsupported ]]
    cc -shared -fPIC -o busy.so -DCRASH=1 -include signal.h '-DSTOP=raise(SIGXCPU)' \
        "$ROOT/tests/fixtures/bump_library.c"
    stopped '-t 100' "CPU time" busy.so -w tiny.rep
}

@test "too few files never give a row, and a crash under a wide limit is still a crash" {
    for files in 8 12 16 20; do
        run -0 bash -c "ulimit -n $files && heapmark run --untimed jemalloc -w tiny.rep; ((\$? != 1))"
        [[ $output != *crash* ]]
    done
    cc -shared -fPIC -o crash.so -DCRASH=1 "$ROOT/tests/fixtures/bump_library.c"
    run -1 bash -c 'ulimit -v 8000000 && heapmark run --untimed crash.so -w tiny.rep -o out.csv'
    [[ $(field out.csv crash tiny status) == crash ]]
}
