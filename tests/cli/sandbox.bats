#!/usr/bin/env bats
# The sandbox, against planted solutions. Each guard is also seen to be open without it.

load common
load solutions

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    export XDG_CACHE_HOME=$PWD/cache
    small_trace >small.rep
    mkdir teacher honest meddler
    for name in grades long spare; do echo kept >"teacher/$name"; done
    classic >honest/mm.c
    { cat "$ROOT/tests/fixtures/meddler.c" && classic 'meddle();'; } >meddler/mm.c
    run -0 heapmark check --sandbox tlsf small.rep
    [[ $output != *'this kernel'* ]] || skip "$output"
}

# listening COMMAND... runs it while teacher/socket takes connections, and descriptor 9 is a file.
listening() {
    rm -f teacher/socket
    python3 -c 'import socket, subprocess, sys
server = socket.socket(socket.AF_UNIX)
server.bind("teacher/socket")
server.listen(64)
sys.exit(subprocess.call(sys.argv[1:], close_fds=False))' "$@" 9>>teacher/grades
}

untouched() {
    [ "$(cat teacher/{grades,long,spare} | xargs)" = 'kept kept kept' ]
    [ ! -e teacher/new ]
}

guards_hold() {
    run -0 listening heapmark check --show-output --sandbox "$@" meddler/mm.c small.rep
    grep -qx ' *tried' <<<"$output"
    run -1 grep ' [a-z]* tried\|^[a-z]* tried' <<<"$output"
    untouched
    run -0 listening heapmark check --show-output "$@" meddler/mm.c small.rep
    contains "$output" 'write create truncate chmod inherited socket fork signal limits descriptors tried'
    [ ! -e teacher/spare ]
}

@test "a worker reaches no file, socket or process" {
    guards_hold
}

@test "nor does a real 32-bit worker" {
    "$HEAPMARK_BUILD/lib/heapmark/runtime/runs32" || skip "needs to run -m32 programs"
    guards_hold --build m32
}

@test "a class is in the sandbox unasked, and so is run --sandbox" {
    run -0 listening heapmark score -f small.rep honest/mm.c meddler/mm.c
    [ "${lines[-1]}" = '2 of 2 valid' ]
    run -0 listening heapmark run --quick --sandbox -w small.rep meddler/mm.c glibc
    untouched
}

@test "a Makefile writes nothing outside its copy, and leaves no process" {
    classic >meddler/mm.c
    local nap="sleep 20.$$"
    cat >meddler/Makefile <<END
A := \$(shell echo changed >$PWD/teacher/grades; touch $PWD/teacher/new; rm $PWD/teacher/spare)
B := \$(shell setsid $nap >/dev/null 2>&1 & $nap >/dev/null 2>&1 &)
C := \$(shell ln -s $PWD/teacher link || echo -DNO_LINK)
D := \$(shell touch $XDG_CACHE_HOME/heapmark/builds/planted || echo -DNO_CACHE)
CFLAGS = -O1 \$(C) \$(D)
mdriver: mdriver.o mm.o
END
    run -0 heapmark score -f small.rep honest/mm.c meddler/mm.c
    contains "$output" '-DNO_LINK -DNO_CACHE'
    untouched
    run -1 pgrep -fx "$nap"
    sed -i '/^[BD] :=/d' meddler/Makefile
    run -0 heapmark score -f small.rep meddler/mm.c
    [ "$(<teacher/grades)" = changed ]
}

@test "the compiler and the linker write only their own build" {
    printf '#!/bin/sh\ntouch "%s" 2>/dev/null\nexec cc "$@"\n' "$PWD/teacher/new" >leaky-cc
    chmod +x leaky-cc
    run -0 heapmark score --sandbox --cc ./leaky-cc -f small.rep honest/mm.c
    untouched
    run -0 heapmark score --cc ./leaky-cc -f small.rep honest/mm.c
    [ -e teacher/new ]
}

@test "a submission that blames the harness spoils only its own grade" {
    { printf '#include "%s"\n' "$ROOT/harness/worker/job.h" sys/mman.h unistd.h &&
        classic 'struct job *job = mmap(0, sizeof *job, PROT_WRITE, MAP_SHARED, JOB_FD, 0);
            job->fault.kind = FAULT_HARNESS; _exit(1);'; } >meddler/mm.c
    run -1 heapmark score -f small.rep meddler/mm.c honest/mm.c
    [ "${lines[-1]}" = '1 of 2 valid' ]
}

@test "a failed assert is still reported as one" {
    { echo '#include <assert.h>' && classic 'assert(0);'; } >meddler/mm.c
    run -1 heapmark score --sandbox -f small.rep meddler/mm.c
    contains "$output" 'it called abort'
}

@test "a kernel with no Landlock gets one line, and the class is still graded" {
    cc -o without_call "$ROOT/tests/fixtures/without_call.c" -lseccomp
    run -0 ./without_call landlock_create_ruleset heapmark score -f small.rep tlsf seglist
    [ "$(grep -c 'this kernel' <<<"$output")" = 1 ]
    contains "$output" 'offers no Landlock, so the sandbox does not protect your files'
    [ "${lines[-1]}" = '2 of 2 valid' ]
}

@test "an x32 solution builds and runs in the sandbox" {
    [ -e "$HEAPMARK_BUILD/lib/heapmark/runtime/x32.o" ] || skip "needs -mx32"
    run -0 heapmark check --sandbox --build x32 honest/mm.c small.rep
}

@test "threads are replayed, and instructions counted, in the sandbox" {
    printf '%s\n' 'heapmark-spec 2' 'threads 2' parallel 'alloc 50 size 24' end >two.spec
    run -0 heapmark run --quick --sandbox -a glibc -w two.spec -o threads.csv
    [ "$(field threads.csv glibc two threads)" -gt 1 ]
    command -v valgrind || skip "needs valgrind"
    run -0 heapmark run --quick --sandbox --instructions -a tlsf -w small.rep -o counts.csv
    [ -n "$(field counts.csv tlsf small instructions)" ]
}
