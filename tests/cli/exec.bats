#!/usr/bin/env bats
# heapmark exec

load common

# build NAME FLAG... compiles standard input.
build() {
    cc -x c - -o "$1" "${@:2}"
}

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    build supplier -D_GNU_SOURCE -ldl <<'END'
#include <dlfcn.h>
#include <stdio.h>
int main(void) { Dl_info i; dladdr(dlsym(RTLD_DEFAULT, "malloc"), &i); return puts(i.dli_fname) < 0; }
END
    echo 'int main(void) { return 0; }' | build static -static
    cc -shared -fPIC "$ROOT/tests/fixtures/bump_library.c" -o libbump.so
    export PATH=$BATS_FILE_TMPDIR:$PATH
}

@test "the command and its children run on the allocator" {
    run -0 heapmark exec -a tlsf -- supplier
    contains "$output" libtlsf.so
    run -0 heapmark exec -a seglist -- sh -c 'supplier; true'
    contains "$output" libseglist.so
    run -0 heapmark exec -a glibc -- supplier
    contains "$output" libc.so
    run -0 heapmark exec -a jemalloc -- supplier
    contains "$output" libjemalloc.so
}

@test "arguments, input, output, status and signals are the command's own" {
    run -7 --separate-stderr heapmark exec -a tlsf sh -c 'cat; echo "$*" >&2; exit 7' - -a 'b c' <<<in
    # shellcheck disable=SC2154 # run sets it
    [[ $output == in && $stderr == '-a b c' ]]
    # shellcheck disable=SC2016 # for the inner shell
    run -143 heapmark exec -a tlsf -- sh -c 'kill $$'
}

@test "a user's library works from a path that LD_PRELOAD cannot spell" {
    mkdir 'my libs:1'
    cp "$BATS_FILE_TMPDIR/libbump.so" 'my libs:1/'
    run -0 heapmark exec -a 'my libs:1/libbump.so' -- supplier
    contains "$output" libbump.so
}

@test "a library that does not replace malloc is an error, and the command does not run" {
    echo 'int nothing;' | build libempty.so -shared -fPIC
    echo 'not a library' >libtext.so
    for library in libempty.so libtext.so libmissing.so; do
        run -2 heapmark exec -a ./$library -- touch ran
        contains "$output" $library
    done
    [[ ! -e ran ]]
}

@test "a program whose malloc cannot be replaced is not run" {
    run -2 heapmark exec -a tlsf -- static
    contains "$output" 'statically linked'
    run -2 heapmark exec -a tlsf -- env static
    contains "$output" 'statically linked'
    run -2 heapmark exec -a tlsf -- env -i /bin/true
    contains "$output" 'LD_PRELOAD cleared'
    echo 'int main(void) { return 0; }' | build own "$ROOT/tests/fixtures/bump_library.c"
    run -2 heapmark exec -a tlsf -- ./own
    contains "$output" 'has its own malloc'
}

@test "a child whose malloc cannot be replaced gets a warning" {
    run -3 heapmark exec -a tlsf -- sh -c 'static; exit 3'
    contains "$output" 'warning'
    contains "$output" 'statically linked'
}

@test "a program that is not position-independent is proved too" {
    build fixed -fno-pie -no-pie <<'END'
#include <stdlib.h>
int main(void) { void *(*volatile take)(size_t) = malloc; return !take(1); }
END
    run -0 heapmark exec -a tlsf -- ./fixed
    [[ -z $output ]]
}

@test "wrong usage is status 2" {
    run -2 heapmark exec -- true
    run -2 heapmark exec -a tlsf
    run -2 heapmark exec -a peers -- true
    contains "$output" 'one allocator'
    run -2 heapmark exec -a nonesuch -- true
    run -2 heapmark exec -a tlsf -- nonesuch
    contains "$output" 'no such program'
}
