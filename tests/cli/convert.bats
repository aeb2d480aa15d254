#!/usr/bin/env bats
# `heapmark convert`, on logs that mtrace and valgrind write during the test.

load common
load ../record/common

with_mtrace() {
    MALLOC_TRACE=$1 LD_PRELOAD=libc_malloc_debug.so.0 "${@:2}"
}

with_valgrind() {
    valgrind --trace-malloc=yes --run-libc-freeres=no --run-cxx-freeres=no "$@"
}

LOGS=$BATS_TEST_DIRNAME/../record/logs

need_aligned_results() {
    ! grep -q aligned_alloc <(grep -A 1 'posix_memalign(' "$VALGRIND_LOG") ||
        skip "this valgrind logs no result for posix_memalign"
}

setup_file() {
    export MTRACE_LOG=$BATS_FILE_TMPDIR/mtrace.log VALGRIND_LOG=$BATS_FILE_TMPDIR/valgrind.log
    with_mtrace "$MTRACE_LOG" calls traced
    with_valgrind --log-file="$VALGRIND_LOG" calls common
}

@test "an mtrace log, which knows only malloc, realloc and free" {
    run -0 heapmark convert "$MTRACE_LOG" out.rep
    contains "$output" "out.rep: 16 operations"
    holds out.rep 'a 0 10' 'a 1 21' 'r 0 5000' 'a 2 32' 'r 2 40' 'a 3 100' 'a 4 256' 'a 5 33' 'a 6 0' \
        'f 2' 'f 0' 'f 1' 'f 3' 'f 4' 'f 5' 'f 6'
    is_valid out.rep
}

@test "a valgrind log gives the exact calls" {
    need_aligned_results
    heapmark convert "$VALGRIND_LOG" out.rep.zst
    holds out.rep.zst "$COMMON_CALLS"
    is_valid out.rep.zst
}

@test "valgrind's log of a real program, among its output, matches the recording" {
    script='local t = {} for i = 1, 500 do t[i] = ("x"):rep(i) io.stderr:write(i % 9, " ") end'
    seq -f 'step %g of 5' 5 >mixed.log
    with_valgrind --time-stamp=yes lua5.4 -e "$script" 2>>mixed.log
    heapmark convert mixed.log converted.rep
    heapmark record -o recorded.rep -- lua5.4 -e "$script"
    diff <(operations converted.rep | cut -d ' ' -f 1,3 | sort) <(operations recorded.rep | cut -d ' ' -f 1,3 | sort)
}

@test "C++ operators, and calls that fail, in valgrind's log" {
    with_valgrind -q operators 2>&1 | heapmark convert - out.rep
    diff <(operations out.rep | tail -n 8) \
        <(printf '%s\nf 1\n' 'a 1 1001' 'a 1 1002' 'a 1 1003' 'm 1 1024 256')
    with_valgrind --log-file=log calls failures || true
    run -0 heapmark convert log out.rep
    # glibc's own reallocarray and posix_memalign refuse these before older releases see them.
    [[ $output =~ failed\ calls\ left\ out:\ [345]($|[^0-9]) ]]
    holds out.rep 'a 0 8' 'f 0'
}

# Both samples are of one program, which makes each call with good and with bad arguments.
@test "every call in the logs of valgrind 3.19 and 3.24" {
    freed() { printf '%s\nf 1\n' "$@"; }
    plain=$(freed 'a 1 1' 'c 1 6' && printf '%s\n' 'r 1 7' 'r 1 8' 'r 1 0' 'a 1 0' 'f 1' 'r 1 15' 'r 1 20' 'r 1 0' 'f -1')
    aligned=$(freed 'm 1 10 64' 'm 1 11 4' 'm 1 11 1' 'm 1 0 64' 'm 1 12 64' && echo 'f -1' && freed 'm 1 0 64' 'm 1 128 64')
    operators=$(freed 'a 1 '{21..26} 'm 1 '{27..32}' 256')

    run -0 heapmark convert "$LOGS/valgrind-3.19.log" old.rep
    [ "$output" = "heapmark: old.rep: 66 operations; failed calls left out: 5
heapmark: this valgrind log does not keep threads" ]
    holds old.rep 'a 0 72704' "$plain" "$aligned" "$(freed 'm 1 14 4' 'm 1 15 64' 'm 1 0 64' 'm 1 16 4096')" \
        "$operators" "$(freed 'm 1 33 4')" 'f -1' "$(freed 'a 1 99')"

    # This release refuses an alignment of 3 to aligned_alloc and new, and logs no size for valloc.
    run -0 heapmark convert "$LOGS/valgrind-3.24.log" new.rep
    contains "$output" "results with no call are left out (1)"
    contains "$output" "62 operations; failed calls left out: 9; frees of unknown blocks dropped: 1"
    holds new.rep 'a 0 73728' "$plain" "$aligned" 'f -1' "$(freed 'm 1 15 64' 'm 1 0 64')" \
        "$operators" 'f -1' 'f -1' "$(freed 'a 1 99')"
}

@test "a valgrind that logs no result for aligned requests loses only those, and says so" {
    for i in {1..70}; do
        printf -- '--7-- %s\n' 'posix_memalign(al 64, size 9)' "reallocarray(0x0,1,$i) = 0x100" ' = 0x100' \
            'aligned_alloc(al 64, size 64)free(0x100)'
    done >log
    run -0 heapmark convert log out.rep
    contains "$output" "aligned requests with no result are left out (140)"
    [[ $output != *"threads wrote"* ]]
    holds out.rep "$(printf 'r 0 %d\nf 0\n' {1..70})"
}

@test "another thread's calls may come between a call and its result" {
    printf -- '--7-- %s\n' 'malloc_usable_size(0x10)malloc(1)reallocarray(0x0,2,3) = 0x200' \
        'malloc(7) = 0x300' ' = 0x200' ' = 24' ' = 0x100' 'free(0x100)' 'free(0x200)' >log
    run -0 heapmark convert log out.rep
    [[ $output != *warning* ]]
    holds out.rep 'r 0 6' 'a 1 7' 'a 2 1' 'f 2' 'f 0'
    printf -- '--7-- %s\n' 'malloc(1)malloc(2)' ' = 0x100' ' = 0x200' >log
    run -0 heapmark convert log out.rep
    contains "$output" "threads wrote at once"
}

@test "a valgrind log of several processes gives one, and names another" {
    with_valgrind --log-file=log "$RECORDEES/calls" family
    run -0 heapmark convert log parent.rep
    length_is parent.rep 10
    [[ $output =~ such\ as\ --pid\ ([0-9]+) ]]
    heapmark convert --pid "${BASH_REMATCH[1]}" log child.rep
    length_is child.rep 20
    run -2 heapmark convert --pid 1 log none.rep
    contains "$output" "no allocator calls of process 1"
}

@test "a log is found by content: piped, compressed, or saved on Windows" {
    for log in "$MTRACE_LOG" "$VALGRIND_LOG"; do
        heapmark convert "$log" plain.rep
        zstd -c <"$log" | heapmark convert - - | cmp - plain.rep
        sed 's/$/\r/' "$log" | iconv -t UTF-16 >windows.rep
        heapmark convert windows.rep - | cmp - plain.rep
    done
}

@test "--classic writes a, r and f alone, under a header that is right" {
    need_aligned_results
    run -0 heapmark convert --classic "$VALGRIND_LOG" out.rep
    contains "$output" "16 operations; callocs and aligned requests made plain: 4; requests for 0 bytes raised to 1: 1; frees of NULL left out: 1"
    diff <(tail -n +2 out.rep) <(printf '%s\n' 7 16 1 'a 0 10' 'a 1 21' 'r 0 5000' 'a 2 32' 'r 2 40' \
        'a 3 100' 'a 4 256' 'a 5 33' 'a 6 1' 'f 2' 'f 0' 'f 1' 'f 3' 'f 4' 'f 5' 'f 6')
    heapmark convert --classic lua out.rep
    # As the lab's driver asserts: the count of operations, and ids that end at the header's.
    awk 'NR == 2 { ids = $1 } NR == 3 { ops = $1 } NR <= 4 { next }
        !/^([ar] [0-9]+ [1-9][0-9]*|f [0-9]+)$/ || ($1 != "a" && !($2 in live)) { exit wrong = 1 }
        { live[$2]; if ($1 == "f") delete live[$2]; if ($2 > top) top = $2 }
        END { exit wrong || NR - 4 != ops || top + 1 != ids }' out.rep
}

@test "a trace keeps its operations, threads and notes, even onto itself" {
    heapmark record -o first.rep --note 'description=Four threads' -- calls threads
    heapmark convert first.rep second.rep.zst
    heapmark convert second.rep.zst second.rep.zst
    zstd -dc second.rep.zst | cmp - first.rep
}

@test "a built-in workload converts to what gen writes, and a suite is refused" {
    heapmark convert binary converted.rep
    heapmark gen binary -o generated.rep
    cmp <(operations converted.rep) <(operations generated.rep)
    run -2 heapmark convert lab out.rep
    contains "$output" lab
}

@test "a log that is cut short gives what it has, with a warning" {
    { head -n 3 "$MTRACE_LOG" && printf '@ ./calls:[0x19'; } >cut.log
    run -0 heapmark convert cut.log out.rep
    contains "$output" "cut.log:4: "
    holds out.rep 'a 0 10' 'a 1 21'
}

@test "a log that starts late has its unknown frees dropped and counted" {
    sed 3d "$MTRACE_LOG" >late.log
    run -0 heapmark convert late.log out.rep
    contains "$output" "frees of unknown blocks dropped: 1"
    is_valid out.rep
}

@test "bad input names the file, the line and the cause, and leaves the old output" {
    echo old >out.rep
    sed '3s/0x15$/0xzz/' "$MTRACE_LOG" >bad.log
    run -2 heapmark convert bad.log out.rep
    contains "$output" "bad.log:3: not a line of an mtrace log"
    printf 'a 0 1\nf 0\nf 0\n' >bad.rep
    run -2 heapmark convert bad.rep out.rep
    contains "$output" "bad.rep:3: "
    grep -v -- '^--' "$VALGRIND_LOG" >quiet.log
    run -2 heapmark convert quiet.log out.rep
    contains "$output" "run valgrind with --trace-malloc=yes"
    run -2 heapmark convert "$ROOT/VERSION.missing" out.rep
    echo 'Dear diary,' >prose.txt
    run -2 heapmark convert prose.txt out.rep
    contains "$output" "prose.txt: not a trace"
    [ "$(cat out.rep)" = old ]
}
