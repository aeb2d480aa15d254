#!/usr/bin/env bats
# Replaying threads as threads.

load common

library() {
    cc -O1 -D_GNU_SOURCE -fno-builtin -shared -fPIC "${@:2}" "$ROOT/tests/fixtures/locked_library.c" -o "$1.so"
}

# Threads that hand blocks over, resize them and end, in three rounds.
swap_spec() {
    cat >swap.spec <<'END'
heapmark-spec 2
threads 3
shared box
alloc 200 size 40 in box
repeat 3
    parallel
        repeat 400
            alloc size 24 in box
            alloc size 100
            resize random to 200 in box
            free random in box
            free oldest
        end
    end
end
END
}

@test "every pass runs with threads on a system allocator, and in one on the simulated heap" {
    swap_spec
    run -0 heapmark run --rounds 2 -a tlsf -a glibc -a libtlsf -a libhybrid -w swap.spec -o r.csv
    contains "$output" "the threads of swap were replayed serially on the simulated heap"
    contains "$output" "left out"
    [ "$(field r.csv tlsf swap threads)" = 1 ]
    [ "$(field r.csv tlsf swap ratio_base)" = tlsf ]
    [ -z "$(field r.csv tlsf swap shared_lines)" ]
    for name in glibc libtlsf libhybrid; do
        [ "$(field r.csv $name swap threads)" = 10 ]
        [ "$(field r.csv $name swap ratio_base)" = glibc ]
        [ "$(field r.csv $name swap timing_id)" != "$(field r.csv tlsf swap timing_id)" ]
        for column in kops floor_kops p99_ns peak_rss shared_lines; do
            [ -n "$(field r.csv $name swap $column)" ]
        done
    done
}

@test "serial and threaded rows are not compared, merged or resumed as one" {
    swap_spec
    heapmark run --quick -a glibc -w swap.spec -o threaded.csv
    run -0 heapmark run --quick --serial -a glibc -w swap.spec -o serial.csv
    contains "$output" "replayed serially (--serial)"
    [ "$(field serial.csv glibc swap threads)" = 1 ]
    run -2 heapmark compare serial.csv threaded.csv
    contains "$output" "other threads"
    heapmark report serial.csv threaded.csv -o report
    grep -rq "are kept apart" report
    run -0 heapmark run --quick --resume -a glibc -w swap.spec -o serial.csv
    contains "$output" "0 of 1 cells were kept"
    run -0 heapmark run --quick --resume -a glibc -w swap.spec -o serial.csv
    contains "$output" "1 of 1 cells were kept"
}

@test "a library that is not thread-safe is caught, and passes serially" {
    swap_spec
    library racy -DLOCK=0
    library safe
    heapmark check ./safe.so swap.spec
    heapmark check --serial ./racy.so swap.spec
    run -1 heapmark check ./racy.so swap.spec
    contains "$output" "not thread-safe"
    run -1 heapmark run --untimed -a ./racy.so -w swap.spec
    contains "$output" "not thread-safe"
}

# Thread 1 makes so many calls in a row before thread 2 starts, and one more as it ends.
turns_trace() {
    printf '%s\n' 0 3 $(($1 + 3)) 1 '# thread-ends: marked' 'a 0 8' '# thread: 1'
    seq 2 "$1" | sed 's/.*/f -1/'
    printf '%s\n' 'a 1 111' '# thread: 2' 'a 2 222' '# thread: 1' 'f -1'
}

@test "a thread does not start during a long run of calls that another made alone" {
    library turns -DTURNS=1
    turns_trace 1024 >long.rep
    heapmark run --untimed -a ./turns.so -w long.rep -o r.csv
    [ "$(field r.csv turns long status)/$(field r.csv turns long threads)" = ok/3 ]
    turns_trace 1023 >short.rep
    run -1 heapmark check ./turns.so short.rep
    contains "$output" "thread-safe"
}

@test "a hang in one thread ends in timeout" {
    swap_spec
    library hang -DHANG=1
    run -1 timeout 60 heapmark run --untimed --timeout 1 -a ./hang.so -w swap.spec -o r.csv
    [ "$(field r.csv hang swap status)" = timeout ]
}

@test "400 threads work, and cost the allocator nothing of the worker's" {
    printf 'heapmark-spec 2\nparallel\nrepeat 20\nalloc size 8\nfree all\nend\nend\n' >many.spec
    library strict -DNO_CALLOC=1
    run -0 taskset -c "$(taskset -cp $$ | grep -o '[0-9]*$')" \
        heapmark run --rounds 1 --threads 400 -a ./strict.so -w many.spec -o r.csv
    contains "$output" "threads outnumber cores in many@400"
    [ "$(field r.csv strict many@400 threads)" -ge 400 ]
    [ "$(field r.csv strict many@400 peak_rss)" -le 65536 ]
}

@test "shared cache lines are counted exactly" {
    # Each thread waits for a block of the one before, so the library lays them out in this order.
    # Of four blocks to a line, lines 0 and 2 hold two threads' blocks.
    printf '%s\n' 0 12 14 1 'a 0 8' 'a 1 8' 'a 2 8' '# thread: 1' 'f 2' 'a 2 8' 'a 3 8' \
        'a 4 8' 'a 5 8' 'a 6 8' 'a 7 8' 'a 8 8' 'a 9 8' '# thread: 0' 'f 9' 'a 9 8' >lines.rep
    library safe
    heapmark run --untimed -a ./safe.so -w lines.rep -o r.csv
    [ "$(field r.csv safe lines shared_lines)" = 2 ]
}

@test "--threads runs a spec at each count, and needs such a spec" {
    swap_spec
    heapmark run --untimed --threads 1,4 -a glibc -w swap.spec -w lifo -o r.csv
    [ "$(field r.csv glibc swap@1 threads)" = 4 ]
    [ "$(field r.csv glibc swap@4 threads)" = 13 ]
    [ "$(field r.csv glibc lifo threads)" = 1 ]
    run -2 heapmark run --threads 2 -w lifo
    contains "$output" "--threads needs a spec"
    run -2 heapmark run --threads 1,,2 -w swap.spec
}

@test "the threaded worker is clean under ThreadSanitizer" {
    swap_spec
    mkdir -p copy/lib/heapmark
    cp -a "$HEAPMARK_BUILD/bin" copy
    ln -s "$HEAPMARK_BUILD/share" copy
    cp -as "$HEAPMARK_BUILD"/lib/heapmark/* copy/lib/heapmark
    ln -sf "$HEAPMARK_BUILD/fixtures/system-threads-tsan" copy/lib/heapmark/workers/system-threads
    # Some kernels place memory where ThreadSanitizer does not expect it, unless told not to.
    local fixed=(setarch -R)
    "${fixed[@]}" true || fixed=()
    export TSAN_OPTIONS="halt_on_error=1 log_path=$PWD/race"
    "${fixed[@]}" copy/bin/heapmark run --rounds 1 -a glibc -w swap.spec -o r.csv || {
        cat race.*
        false
    }
    [ -n "$(field r.csv glibc swap p50_ns)" ]
}

@test "each timed replay with threads has a fresh process, and writes to every page" {
    printf '%s\n' 0 2 4 1 'a 0 8' '# thread: 1' 'a 1 77777' 'f 1' 'f 0' >two.rep
    cc -O1 -fno-builtin -shared -fPIC -I"$ROOT/harness" "$ROOT/tests/fixtures/once_library.c" -o once.so
    heapmark run --rounds 2 -a ./once.so -w two.rep -o r.csv
    [ "$(field r.csv once two rounds)" = 2 ]
}

# glibc and lean on a one-thread workload, and on a spec at three counts, of which the first was serial.
thread_rows() {
    echo allocator,workload,status,heap,util,kops,kops_low,kops_high,peak_rss,rss_util,threads,shared_lines,threads_at_once,cores
    printf '%s\n' glibc,plain,ok,system,,1000,990,1010,2097152,0.5,1,,, lean,plain,ok,system,,4000,3990,4010,2097152,0.5,1,,, \
        glibc,spin@1,ok,system,,7000,6990,7010,2097152,0.5,1,,, lean,spin@1,ok,system,,7000,6990,7010,2097152,0.5,1,,, \
        glibc,spin@4,ok,system,,8000,7990,8010,12582912,0.3,4,77,4,2 lean,spin@4,ok,system,,1000,990,1010,4194304,0.9,4,5,4,2 \
        glibc,spin@2,ok,system,,8000,7990,8010,4194304,0.5,2,33,2,2 lean,spin@2,ok,system,,1000,990,1010,4194304,0.5,2,0,2,2
}

@test "the report charts threads, and keeps them out of the one-thread means" {
    thread_rows >r.csv
    run -0 heapmark report r.csv -o report --format svg
    page=$(tr -d "\\\\" <report/report.md)
    contains "$page" "Fastest, on plain: lean, 4.00 times as fast as glibc"
    contains "$page" "The means leave out 3 workloads with threads."
    contains "$page" "With threads. Fastest over 2 workloads: glibc, 8.00 times as fast as lean"
    contains "$page" "on spin@4, where glibc holds 3.0 times as much as lean. Threads outnumbered cores in spin@4."
    grep -Eq '^\| spin@4 +\| +77 +\| +5 +\|' <<<"$page"
    [ "$(awk '$1 == "glibc" { printf "%s:%s:%s ", $3, $4, $7 }' report/charts/threads-memory.dat)" = "1:2:0 2:4:1 4:12:1 " ]
    grep -q 'take turns: spin@4 (4 on 2)' report/charts/threads-speed.svg
    grep -q 'Not joined.*spin@1' report/charts/threads-speed.svg
}

@test "the chart of speed against threads holds its intervals, or says that it does not" {
    {
        echo allocator,workload,status,heap,util,kops,kops_low,kops_high,rounds,threads
        printf 'glibc,%s,ok,system,,%s,9,2\n' near@1 1000,900,1100 near@2 2000,1500,3000 \
            far@1 1000,900,1100 far@2 2000,100,40000
    } >r.csv
    run -0 heapmark plot r.csv -o charts --format svg
    grep -Eq 'highest.*\[3(\.0*)?, *4(\.0*)?\]' charts/threads-speed.gp
    grep -q 'An interval reaches above the panel: far\.' charts/threads-speed.svg
}

@test "history finds no step in time between serial and threaded rows" {
    history_rows() {
        echo revision,committed,depth,subject,history_format,allocator,workload,status,heap,util,ops,trace_hash,machine,kops,kops_low,kops_high,rounds,threads,format
        for n in 1 2 3 4 5 6; do
            ((n > 3)) && speed=1000,990,1010,9,$1 || speed=9000,8990,9010,9,1
            echo "c$n,2026-01-0${n}T00:00:00Z,$n,Change $n,1,lib,work,ok,system,,1000,ab,m,$speed,1"
        done
    }
    history_rows 1 >serial.csv
    run -0 heapmark history steps -f serial.csv
    contains "$output" "stepped at c4"
    history_rows 2 >mixed.csv
    run -0 heapmark history steps -f mixed.csv
    [[ $output != *"stepped at"* ]]
}
