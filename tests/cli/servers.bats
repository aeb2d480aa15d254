#!/usr/bin/env bats
# heapmark programs --client
# shellcheck disable=SC2016 # inner shells expand what is quoted here

load common

REDIS=(./redis-server --port 0 --unixsocket r.sock --save '' --pidfile pid)

# The package redis-tools has the server under another name, and starts no service.
setup() {
    cd "$BATS_TEST_TMPDIR" || return
    ln -s "$(command -v redis-check-rdb)" redis-server
    export TMPDIR=$PWD
}

value() {
    sqlite3 :memory: '.import --csv out.csv r' "select $2 from r where allocator = '$1'"
}

is_gone() {
    [[ $(ps -o state= -p "$1") != [RSD] ]]
}

@test "redis is timed and weighed on each allocator, and its own jemalloc is overridden" {
    cat >client <<'END'
redis-benchmark -s r.sock -q -t set -n 3000 -r 100000000 -d 4000 -P 20 || exit
echo "$(cat pid) $(redis-cli -s r.sock info memory | grep -Po 'allocator_allocated:\K\d+')" >>seen
redis-cli -s r.sock memory malloc-stats | grep -Po '^Allocated: \K\d+' >>in-jemalloc
grep -Po 'VmRSS:\s*\K\d+' /proc/$(cat pid)/status >>kib
END
    run -0 heapmark programs --rounds 2 --huge-pages --timeout 60 -a tlsf -a jemalloc -o out.csv \
        --client 'sh client' -- "${REDIS[@]}"
    # A profile, three checks and two rounds of three, each with a server of its own.
    [[ $(cut -d ' ' -f 1 seen | sort -u | wc -l) == 10 && ! -e r.sock ]]
    [[ $(awk '$1 > 10e6' in-jemalloc | wc -l) == 3 ]]
    contains "$(value glibc detail)" 'libjemalloc.so.2, which was overridden'
    [[ $(value glibc ld_preload) == LD_PRELOAD=libc.so.6:* && -z $(value jemalloc detail) ]]
    [[ $(value tlsf "rounds = '2' and abs(peak_rss / 1024.0 / $(sed -n 3p kib) - 1) < 0.1") == 1 ]]
    (($(value glibc malloc_calls) > 3000))
}

@test "a server is waited for, weighed with its children, and may go into the background" {
    run -0 heapmark programs --untimed --huge-pages -a glibc -o out.csv \
        --client 'redis-cli -s r.sock ping' -- sh -c \
        'for i in 1 2; do dd if=/dev/zero bs=30M count=1 | sleep 60 & done; sleep 0.3; "$@"' - \
        "${REDIS[@]}" --daemonize yes
    (($(value glibc peak_rss) > 60 << 20))
    [[ ! -e r.sock ]]
}

@test "a server with no socket needs --ready" {
    local server=(sh -c 'trap "rm up; exit" TERM; sleep 0.2; touch up; sleep 60 & wait')
    run -2 heapmark programs --untimed -a glibc --timeout 0.5 --client 'test -e up' -- "${server[@]}"
    contains "$output" --ready
    run -0 heapmark programs --untimed -a glibc --ready 'test -e up' --client 'test -e up' -- "${server[@]}"
}

@test "a failure is laid at the server's or the client's door" {
    run -2 heapmark programs --untimed -a glibc --client true -- sh -c 'echo no port >&2; exit 3'
    contains "$output" 'The server ended with status 3: no port'
    run -2 heapmark programs --untimed -a glibc --client false -- "${REDIS[@]}"
    contains "$output" 'The client ended with status 1'
    run -2 heapmark programs --untimed -a glibc --ready 'test -s pid' \
        --client 'sh -c "kill -USR1 $(cat pid); rm pid; sleep 0.2"' -- sh -c 'echo $$ >pid; exec sleep 60'
    contains "$output" 'The server was ended by signal'
    run -2 heapmark programs --untimed -a glibc --timeout 1 --client 'sleep 60' -- "${REDIS[@]}"
    contains "$output" 'The client did not finish'
    [[ ! -e r.sock ]]
}

@test "the server and the client are stopped however heapmark is" {
    for signal in INT TERM KILL; do
        rm -f client-pid
        env --default-signal=INT heapmark programs --untimed -a glibc \
            --client 'sh -c "sleep 60 & echo $! >new; mv new client-pid; wait"' -- \
            "${REDIS[@]}" --daemonize yes 3>&- &
        eventually test -e client-pid
        local server
        server=$(cat pid)
        kill -$signal $!
        wait $! || true
        eventually is_gone "$server"
        eventually is_gone "$(cat client-pid)"
    done
}

@test "wrong usage is status 2" {
    run -2 heapmark programs --client true
    run -2 heapmark programs --ready true -- true
    run -2 heapmark programs --client 'true | true' -- true
    contains "$output" 'no shell'
    run -2 heapmark programs --client nonesuch -- true
    contains "$output" '--client: nonesuch: no such program'
}
