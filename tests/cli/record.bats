#!/usr/bin/env bats
# `heapmark record`: exact traces, and the programs and accidents that break recorders.

load common
load ../record/common

@test "known calls give the exact trace, plain or compressed" {
    run -0 heapmark record -o out.rep -- calls common
    contains "$output" "out.rep: 17 operations of calls"
    holds out.rep "$COMMON_CALLS"
    is_valid out.rep
    heapmark record -o out.rep.zst --note 'description=Known calls' calls common
    zstd -dc out.rep.zst | grep -x '# description: Known calls'
    holds out.rep.zst "$COMMON_CALLS"
}

@test "valloc and pvalloc are aligned to a page" {
    page=$(getconf PAGESIZE)
    heapmark record -o out.rep -- calls pages
    holds out.rep "m 0 10 $page" 'f 0' "m 0 $page $page" 'f 0'
}

@test "C++ new and delete" {
    heapmark record -o out.rep -- operators
    diff <(operations out.rep | tail -n 8) \
        <(printf '%s\nf 1\n' 'a 1 1001' 'a 1 1002' 'a 1 1003' 'm 1 1024 256')
}

@test "calls that fail are counted and left out, and errno is the program's" {
    run -0 heapmark record -o out.rep -- calls failures
    contains "$output" "failed calls left out: 5"
    holds out.rep 'a 0 8' 'f 0'
    heapmark record -o out.rep -- calls errno
}

@test "recording a replay gives back its trace" {
    heapmark record -o common.rep -- calls common
    for workload in common.rep realloc2 sqlite; do
        heapmark convert $workload first.rep
        operations first.rep | heapmark record -o second.rep -- replay
        cmp <(renumbered first.rep) <(renumbered second.rep)
    done
}

@test "counts and bytes agree with valgrind's for a real program" {
    query='with recursive n(i) as (select 1 union select i + 1 from n limit 300) select group_concat(i) from n'
    heapmark record -o out.rep -- sqlite3 :memory: "$query"
    valgrind --run-libc-freeres=no --log-file=log sqlite3 :memory: "$query"
    # valgrind counts a realloc as an allocation and a free.
    ours=$(renumbered out.rep | awk '
        $2 < 0 { next }
        $1 == "f" || ($2 in seen) { frees++ }
        $1 != "f" { allocs++; bytes += $3; seen[$2] }
        END { print allocs " allocs " frees " frees " bytes " bytes allocated" }')
    contains "$(tr -d , <log)" "total heap usage: $ours"
}

@test "input, output and exit status pass through" {
    # shellcheck disable=SC2016 # for the inner shell
    run -5 --separate-stderr heapmark record -o out.rep -- bash -c 'read -r x; echo "<$x>"; echo oops >&2; exit 5' <<<hello
    [ "$output" = '<hello>' ]
    # shellcheck disable=SC2154 # set by run
    [ "${stderr_lines[0]}" = oops ]
    ls /proc/self/fd >bare.txt
    heapmark record -o out.rep -- ls /proc/self/fd >recorded.txt
    diff bare.txt recorded.txt
}

@test "calloc inside dlsym, and calls before constructors and after destructors" {
    heapmark record -o out.rep -- bash -c "LD_PRELOAD+=:$RECORDEES/early_and_late.so exec calls churn 5000"
    diff <(operations out.rep | grep -vx -e 'a 1 33' -e 'f 1') <(printf '%s\n' 'a 0 111' 'a 1 222' 'f 0')
}

@test "a call before the C library itself has started" {
    run -0 heapmark record -o out.rep -- calls preinit
    contains "$output" "2 operations of calls"
    holds out.rep 'a 0 88' 'f 0'
}

@test "threads that pass blocks around give one valid order, with each operation's thread" {
    run -0 env GLIBC_TUNABLES=glibc.malloc.tcache_count=0:glibc.malloc.arena_max=1 \
        heapmark record -o out.rep -- calls threads
    [[ $output == *" operations of calls; 5 threads" ]]
    is_valid out.rep
    # shellcheck disable=SC2016 # for awk
    run -0 awk '/^# thread:/ { thread = $NF } /^[ar] / && $3 >= 1000 { seen[thread " " $3]++ }
        END { for (pair in seen) print seen[pair] }' out.rep
    [ "${lines[*]}" = "20000 20000 20000 20000 20000 20000 20000 20000" ]
}

@test "another thread gets a block's old address before realloc returns" {
    run -0 env LD_PRELOAD="$RECORDEES/eager_reuse.so" heapmark record -o out.rep -- calls common
    [[ $output == *" operations of calls; 2 threads" ]]
    diff <(operations out.rep | grep -E ' (10|999|5000)$') <(printf '%s\n' 'a 0 10' 'a 2 999' 'r 0 5000')
}

@test "fork and exec: a trace for each image, the longest in FILE, and none overwritten" {
    echo precious >out-calls-1.rep
    run -0 heapmark record -o out.rep -- "$RECORDEES/calls" family
    length_is out.rep 60
    [ "$(cat out-calls-1.rep)" = precious ]
    [ "$(for file in out-calls-[2-9].rep; do operations "$file" | wc -l; done | sort | xargs)" = "10 20" ]
    contains "$output" ".rep: 20 operations of calls; frees of unknown blocks dropped: 1"
    contains "$output" ".rep: 10 operations of calls"
}

@test "a fork that goes round the C library, and forks while another thread allocates" {
    heapmark record -o raw.rep -- calls raw-fork
    length_is raw.rep 10
    holds raw-calls-1.rep 'a 0 11' 'f 0' 'a 0 11' 'f 0'
    heapmark record -o busy.rep.zst -- calls fork-among-threads
    children=(busy-calls-*.rep.zst)
    [ ${#children[@]} = 10 ]
    for child in "${children[@]}"; do holds "$child" 'a 0 55' 'f 0'; done
}

@test "gcc gives the compiler proper" {
    echo 'int twice(int x) { return 2 * x; }' >twice.c
    run -0 heapmark record -o out.rep.zst -- gcc -c twice.c
    [[ ${lines[0]} == "heapmark: out.rep.zst: "*" operations of cc1" ]]
    [ -s twice.o ]
    ls out-as-*.rep.zst out-gcc-*.rep.zst
}

@test "_exit, a crash and kill -9 lose nothing" {
    ulimit -c 0
    for end in 0:7 11:139 6:134 9:137; do
        run -"${end#*:}" heapmark record -o out.rep -- calls end "${end%:*}"
        length_is out.rep 100001
        [ "$(operations out.rep | tail -n 1)" = 'a 0 77' ]
        rm out.rep
    done
}

@test "a program that closes every descriptor, changes directory and clears its environment" {
    mkdir scratch
    TMPDIR=scratch heapmark record -o out.rep -- calls daemon
    length_is out.rep 100004
    holds out-calls-2.rep 'a 0 22' 'f 0'
    rmdir scratch
}

@test "blocks that were never seen are dropped and counted" {
    run -0 heapmark record -o out.rep -- calls strangers
    contains "$output" "frees of unknown blocks dropped: 1; reallocs of unknown blocks written as allocations: 1"
    holds out.rep 'r 0 300' 'f 0' 'a 0 400' 'f 0' 'a 1 400' 'f 1'
    grep -x '# remark: frees of unknown blocks dropped: 1' out.rep
}

@test "a static program runs, and the message says why nothing was recorded" {
    echo 'int puts(const char *); int main(void) { return puts("ran") < 0; }' | cc -static -x c - -o static
    echo old >out.rep
    run -2 heapmark record -o out.rep -- ./static
    [ "${lines[0]}" = ran ]
    contains "$output" "nothing was recorded: ./static is statically linked"
    [ "$(cat out.rep)" = old ]
    echo "#!$PWD/static" >script
    chmod +x script
    run -2 heapmark record -o out.rep -- ./script
    contains "$output" "./script has an interpreter that is static"
}

@test "so does one that a wrapper starts, or that is started without the environment" {
    echo 'int main(void) { return 0; }' | cc -static -x c - -o static
    mkdir below
    run -0 heapmark record -o out.rep -- bash -c 'cd below && ../static; true'
    contains "$output" "warning: $PWD/below/../static is statically linked"
    run -0 heapmark record -o out.rep -- timeout 60 ./static
    contains "$output" "static is statically linked"
    run -0 heapmark record -o out.rep -- make -s -f - <<<'all: ; ./static'
    contains "$output" "static is statically linked"
    run -0 heapmark record -o out.rep -- env -i "$RECORDEES/calls" common
    contains "$output" "calls did not reach the recorder"
}

@test "programs that are recorded, or that never start, draw no such warning" {
    echo 'calls common' >bare-script
    printf '#!/bin/sh\ncalls common\n' >script
    chmod +x script bare-script
    run -0 heapmark record -o out.rep -- sh -c 'env ./bare-script; ./bare-script; ./script; env missing; ./missing; true'
    [ "$(grep -c '17 operations of calls' <<<"$output")" = 3 ]
    [[ $output != *warning* ]]
}

@test "a setuid program gets its message" {
    cp "$(command -v id)" other
    chown 65534 other || skip "needs root"
    chmod u+s other
    [ "$(./other -u)" = 65534 ] || skip "setuid has no effect here"
    run -2 heapmark record -o out.rep -- ./other -u
    contains "$output" "nothing was recorded: ./other is setuid"
}

@test "so does one with its own malloc, and one that never allocates" {
    run -2 heapmark record -o out.rep -- calls-own-malloc churn 5
    contains "$output" "nothing was recorded: calls-own-malloc has its own malloc"
    run -2 heapmark record -o out.rep -- calls
    contains "$output" "calls made no call to malloc"
    [ ! -e out.rep ]
}

@test "a preloaded allocator is recorded through, with a warning if it takes C++ new" {
    LD_PRELOAD=libjemalloc.so.2 heapmark record -o out.rep -- calls churn 2
    [ "$(operations out.rep | grep -c ' 33$')" = 2 ]
    run -0 env LD_PRELOAD=libjemalloc.so.2 heapmark record -o out.rep -- operators
    contains "$output" "gets C++ new and delete from an allocator library"
}

# on_disk SIZE COMMAND... runs it with a disk of that size at ./small.
on_disk() {
    mkdir -p small
    # shellcheck disable=SC2016 # for the inner shell
    unshare -rm sh -c 'mount -t tmpfs -o "size=$0" none small && exec "$@"' "$@"
}

@test "a full disk is a clear error, and the program runs on" {
    on_disk 256k true || skip "cannot mount a small disk here"
    run -2 on_disk 256k heapmark record -o small/out.rep -- calls churn 500000
    [ "${lines[0]}" = "done" ]
    contains "$output" "cannot write small/out.rep: No space left on device"
    run -2 on_disk 256k env TMPDIR=small heapmark record -o out.rep -- calls churn 500000
    [ "${lines[0]}" = "done" ]
    contains "$output" "(TMPDIR chooses another place): No space left on device"
}

@test "so is a limit on file size, which leaves the old trace as it was" {
    echo old >out.rep
    for blocks in 100 2000; do
        run -2 bash -c "ulimit -f $blocks; heapmark record -o out.rep -- calls churn 500000"
        [ "${lines[0]}" = "done" ]
        contains "$output" "File too large"
        [ "$(cat out.rep)" = old ]
    done
}

@test "a signal to heapmark goes to the command, and the trace is written" {
    mkfifo input
    heapmark record -o out.rep -- calls linger <>input >said 3>&- &
    eventually grep -q waiting said
    kill -TERM $!
    wait $! || [ $? = 143 ]
    length_is out.rep 10
}

@test "a process that outlives the command, or a heapmark that is killed, runs on" {
    mkfifo input
    for ending in 0:true "137:kill -9 \$PPID"; do
        exec 8<>input
        run -"${ending%%:*}" env TMPDIR="$PWD" heapmark record -o out.rep -- sh -c "calls linger <input >said 2>&1 3>&- &
            until grep -qs waiting said; do sleep 0.05; done; ${ending#*:}" 8>&-
        [[ $ending != 0:true ]] || contains "$output" "10 operations of calls; cut short"
        exec 8>&-
        eventually grep -q "done" said
        rm said
    done
}

@test "heapmark may lie in a folder with a space and a colon" {
    mkdir -p "my tools:2"/{bin,lib/heapmark}
    cp "$HEAPMARK_BUILD/bin/heapmark" "my tools:2/bin"
    cp "$HEAPMARK_BUILD/lib/heapmark/record.so" "my tools:2/lib/heapmark"
    "my tools:2/bin/heapmark" record -o out.rep -- calls common
    holds out.rep "$COMMON_CALLS"
}

@test "wrong usage is refused before the command runs" {
    run -2 heapmark record -- touch ran
    contains "$output" "-o FILE"
    run -2 heapmark record -o missing/out.rep -- touch ran
    contains "$output" "missing/out.rep: cannot write"
    run -2 heapmark record -o - -- touch ran
    run -2 heapmark record -o out.rep --note 'no key' -- touch ran
    [ ! -e ran ]
    run -2 heapmark record -o out.rep -- no-such-program
    contains "$output" "cannot start no-such-program"
}

@test "a static child is noticed however it is started, and every child gets its arguments" {
    echo 'int main(int argc, char **argv) { return argc != 3; }' | cc -static -x c - -o static
    for how in execl execlp execle execv posix_spawnp system popen; do
        for command in 'record -o out.rep' 'exec -a tlsf'; do
            # shellcheck disable=SC2086 # a command and its option
            run -0 heapmark $command -- starter "$how" ./static
            contains "$output" "static is statically linked"
            # shellcheck disable=SC2086
            run -0 --separate-stderr heapmark $command -- starter "$how" /bin/echo
            [ "$output" = "one two" ]
            [[ ${stderr?} != *warning* ]]
        done
    done
}
