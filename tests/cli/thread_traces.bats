#!/usr/bin/env bats
# Threads in recordings, in other tools' logs and in specs.

load common
load ../record/common

LOGS=$ROOT/tests/record/logs

# fact LABEL ARGUMENT... prints the first value on that line of `info`.
fact() {
    heapmark info "${@:2}" | sed -n "s/^ *$1   *\([^ ]*\).*/\1/p" | sed -n 1p
}

# story TRACE prints its operations and its threads' marks, on one line.
story() {
    grep -E '^([arfcm] |# thread(-end)?:)' "$1" | sed 's/^# thread: /T/; s/^# thread-end: /end /' | paste -sd ,
}

# generated SPEC OPTION... prints the story of what it generates.
generated() {
    printf '%b' "$1" >t.spec
    heapmark gen t.spec "${@:2}" -o t.rep
    story t.rep
}

# refused SPEC LINE CAUSE
refused() {
    printf '%b' "$1" >t.spec
    run -2 heapmark gen t.spec
    contains "$output" "t.spec:$2: "
    contains "$output" "$3"
}

@test "a recording marks the threads that exit, and leaves out one that never allocates" {
    run -0 timeout 60 heapmark record -o out.rep -- calls lives
    [[ $output == *" operations of calls; 3 threads" ]]
    [ "$(fact 'that exit' out.rep) $(fact 'most at once' out.rep)" = "1 3" ]
    # The first thread outlives the second's block, and is gone before the main thread's last.
    [ "$(grep -E ' 50[0-9]$|thread-end:' out.rep | sed 's/^a [0-9]* //' | paste -sd ,)" = \
        "501,502,# thread-end: 1,503" ]
}

@test "a crowd of threads that pass blocks around loses no call, even when it is killed" {
    for end in 0:0 9:137; do
        run -"${end#*:}" env GLIBC_TUNABLES=glibc.malloc.tcache_count=0:glibc.malloc.arena_max=1 \
            timeout 60 heapmark record -o out.rep -- calls crowd "${end%:*}"
        # A free out of its order would add a remark.
        [[ $output == *" operations of calls; 101 threads" ]]
        [ "$(grep -c '^a [0-9]* 777$' out.rep) $(fact 'that exit' out.rep)" = "200000 100" ]
    done
}

@test "so it is where the kernel does not trust the time-stamp counter" {
    echo kvm-clock >source.txt
    clock=/sys/devices/system/clocksource/clocksource0/current_clocksource
    unshare -rm mount --bind source.txt $clock || skip "cannot mount here"
    run -0 unshare -rm sh -c "mount --bind source.txt $clock &&
        exec timeout 60 heapmark record -o out.rep -- calls crowd 0"
    [[ $output == *" operations of calls; 101 threads" ]]
    [ "$(grep -c '^a [0-9]* 777$' out.rep)" = 200000 ]
}

@test "a limit on file size that leaves room for one lane alone loses no call" {
    run -0 bash -c 'ulimit -f 2000; timeout 60 heapmark record -o out.rep.zst -- calls crowd 0'
    [[ $output == *" operations of calls; 101 threads" ]]
    [ "$(operations out.rep.zst | grep -c ' 777$')" = 200000 ]
}

@test "traces that differ only in threads share a trace hash, and not a thread hash" {
    printf 'a 0 8\n# thread: 1\na 1 8\nf 1\n# thread: 0\nf 0\n' >own.rep
    sed 's/thread: 1/thread: 7/' own.rep >renumbered.rep
    printf 'a 0 8\n# thread: 1\na 1 8\n# thread: 0\nf 1\nf 0\n' >handed.rep
    { cat own.rep && echo '# thread-end: 1'; } >idle.rep
    [ "$(for t in *.rep; do fact 'trace hash' "$t"; done | sort -u | wc -l)" = 1 ]
    [ "$(for t in *.rep; do fact 'thread hash' "$t"; done | sort -u | wc -l)" = 3 ]
    [ "$(fact 'thread hash' own.rep)" = "$(fact 'thread hash' renumbered.rep)" ]
    [ "$(fact 'handed over' own.rep) $(fact 'handed over' handed.rep)" = "0.0% 50.0%" ]
    contains "$(heapmark info own.rep)" "assumed: the trace does not mark their ends"
}

@test "the samples of threads keep their hashes, through convert too" {
    for sample in trace-1-threads.rep:0b0a83f9072434d1 spec-2.spec:1c1695ac58804eec; do
        heapmark convert "$ROOT/tests/formats/${sample%:*}" copy.rep
        [ "$(fact 'thread hash' "$ROOT/tests/formats/${sample%:*}")" = "${sample#*:}" ]
        [ "$(fact 'thread hash' copy.rep)" = "${sample#*:}" ]
    done
    run -0 heapmark convert --classic "$ROOT/tests/formats/trace-1-threads.rep" classic.rep
    contains "$output" "operations moved to the first thread: 5"
}

@test "an Android dump, in which a thread's number comes again after its end" {
    gzip <"$LOGS/android.log" >dump
    run -0 heapmark convert dump out.rep
    contains "$output" "9 operations; 3 threads; failed calls left out: 1"
    [ "$(story out.rep)" = "a 0 10,c 1 21,T1,r 0 5000,r 2 32,m 3 100 64,f -1,end 1,T0,f 0,T2,f 1,T0,r 2 0" ]
    [ "$(fact 'that exit' out.rep)" = 1 ]
}

@test "a logalloc log: one process, with addresses or slots, with threads or without" {
    run -0 heapmark convert "$LOGS/logalloc.log" out.rep
    contains "$output" "such as --pid 43"
    contains "$output" "does not keep the ends of threads"
    [ "$(story out.rep)" = "a 0 10,c 1 21,T1,r 0 5000,r 2 32,m 3 100 64,T0,m 4 5 4096,f 0" ]
    heapmark convert --pid 43 "$LOGS/logalloc.log" out.rep
    holds out.rep 'a 0 77'
    printf '1 %s\n' 'malloc(8)=#1' 'realloc(#1,9)=#1' 'memalign(32,5)=#2' 'free(#1)' | heapmark convert - out.rep
    [ "$(story out.rep)" = "a 0 8,r 0 9,m 1 5 32,f 0" ]
}

@test "heaptrack's files, raw and interpreted, and what each loses" {
    run -0 heapmark convert "$LOGS/heaptrack-raw.log" out.rep
    contains "$output" "does not keep threads"
    [[ $output != *newest* ]]
    holds out.rep 'a 0 10' 'a 1 256' 'f 0' 'a 0 32' 'f 1'
    zstd <"$LOGS/heaptrack-interpreted.log" >heaptrack.demo.zst
    run -0 heapmark convert heaptrack.demo.zst out.rep
    contains "$output" "a free is taken to release the newest"
    contains "$output" "frees of unknown blocks dropped: 1"
    holds out.rep 'a 0 10' 'a 1 10' 'a 2 256' 'f 1' 'f 2'
    contains "$(heapmark info out.rep)" "log-loses: threads"
}

@test "a bad line in any of these logs is named" {
    while IFS='|' read -r log line cause; do
        sed "5i $line" "$LOGS/$log.log" >bad.log
        run -2 heapmark convert bad.log out.rep
        contains "$output" "bad.log:5: $cause"
    done <<'END'
android|100: calloc 0xc000 8|calloc takes 3 numbers
android|100: calloc 0xc000 4294967296 4294967296|no allocator can have given
android|100: mmap 0xc000 8|not a line of an Android dump
logalloc|42 7 malloc(8)|not a line of a logalloc log
heaptrack-raw|+ 10 zz 5|not a line of a heaptrack file
heaptrack-raw|v 20000 4|this is heaptrack's format 4
heaptrack-interpreted|+ 7|no 'a' line has defined allocation 7
END
    [ ! -e out.rep ]
}

@test "a spec's threads take turns, have pools of their own, and leave them to the next" {
    spec='parallel\nalloc size 8\nalloc size 9\nfree newest\nend\nparallel\nfree all\nend\n'
    [ "$(generated "$spec")" = \
        "T1,a 0 8,T2,a 1 8,T1,a 2 9,T2,a 3 9,T1,f 2,T2,f 3,end 1,end 2,T3,f 0,T4,f 1,end 3,end 4" ]
    [ "$(generated "$spec" --threads 1)" = "T1,a 0 8,a 1 9,f 1,end 1,T2,f 0,end 2" ]
    [ "$(fact threads t.spec --threads 200)" = 400 ]
}

@test "blocks are handed over between parts and through shared pools; lives are a thread's own" {
    [ "$(generated 'threads 1\nparallel\nalloc 2 size 8\nalso\nfree oldest\nend\n')" = \
        "T1,a 0 8,a 1 8,T2,f 0,end 1,end 2,T0,f 1" ]
    [ "$(generated 'shared s\nalloc 2 size 8 in s\nparallel 2\nfree newest in s\nend\n')" = \
        "a 0 8,a 1 8,T1,f 1,T2,f 0,end 1,end 2" ]
    [ "$(generated 'parallel\nrepeat 2\nalloc size 8 life 2\nend\nend\n')" = \
        "T1,a 0 8,T2,a 1 8,T1,a 2 8,f 0,T2,a 3 8,f 1,T1,f 2,end 1,T2,f 3,end 2" ]
}

@test "mistakes with threads in a spec are named" {
    refused 'parallel\nalloc size 8\n' 1 "this parallel has no end"
    refused 'parallel\nparallel\n' 2 "cannot stand inside another"
    refused 'parallel\nrepeat 2\nalso\n' 3 "directly inside a parallel"
    refused 'parallel\nphase one\n' 2 "cannot start inside a parallel"
    refused 'threads 0\n' 1 "from 1 to 4,096"
    refused 'alloc size 8 in p\nparallel\nfree all in p\nend\n' 3 "shared NAME"
    refused 'repeat 70\nparallel 1000\nalloc size 8\nend\nend\n' 2 "limit of 65,536 threads"
    for workload in binary sqlite; do
        run -2 heapmark info --threads 4 $workload
        contains "$output" "its count of threads cannot be chosen"
    done
}

@test "the shipped threaded workloads allocate in several threads, and are not in default" {
    for file in "$ROOT"/workloads/synthetic/thread-*.spec "$ROOT"/workloads/recorded/threads/*; do
        heapmark info "$file" >info.txt
        awk '/most at once/ { several = $NF > 1 } /the busiest/ { spread = $3 + 0 < 75 }
            END { exit !(several && spread) }' info.txt
        (($(wc -c <"$file") < 1000000))
        run -1 grep -E 'remark|assumed|: .*/' info.txt
    done
    run -1 grep '^threads' <(heapmark info default)
}
