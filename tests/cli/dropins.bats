#!/usr/bin/env bats
# The drop-in libraries, preloaded and linked by hand. tests/dropin/ has the programs.

load common

LIBRARIES=$HEAPMARK_BUILD/lib/heapmark

# on_each_library COMMAND... runs it with each library preloaded in turn.
on_each_library() {
    local library
    for library in "$LIBRARIES"/lib*.so; do
        ln -sf "$library" preloaded.so # the build's path may hold a space
        LD_PRELOAD=./preloaded.so "$@" >said 2>&1 && ! grep -q 'cannot be preloaded' said && continue
        echo "$library" && cat said && return 1
    done
}

@test "every built-in has a library, which exports the malloc family and nothing else" {
    local wanted=(aligned_alloc calloc cfree free free_aligned_sized free_sized
        heapmark_bytes_in_use heapmark_heap_size malloc malloc_usable_size memalign posix_memalign
        pvalloc realloc reallocarray valloc) worker
    for worker in "$LIBRARIES"/workers/*.16; do
        nm -D --defined-only -j "$LIBRARIES/lib$(basename "$worker" .16).so" |
            grep -vx mallinfo2 | LC_ALL=C sort | diff - <(printf '%s\n' "${wanted[@]}")
    done
}

@test "no library calls a function that allocates, or has dynamic thread-local storage" {
    nm -D --undefined-only -j "$LIBRARIES"/lib*.so >imports
    grep -q mmap imports
    run -1 grep -E '__tls_get_addr|dlopen|dlsym|fopen|opendir|printf' imports
    # hybrid must hear of a thread's exit, and makes this call where it can serve a malloc.
    nm -A -D --undefined-only "$LIBRARIES"/lib*.so >imports
    run -0 grep pthread_setspecific imports
    [[ ${#lines[@]} == 1 && $output == */libhybrid.so:* ]]
}

@test "glibc itself keeps the contract that the libraries are held to" {
    "$HEAPMARK_BUILD/dropin/contract"
    "$HEAPMARK_BUILD/dropin/concurrency"
}

@test "each library keeps malloc's contract" {
    on_each_library "$HEAPMARK_BUILD/dropin/contract"
}

@test "each library is safe under threads and across fork" {
    on_each_library "$HEAPMARK_BUILD/dropin/concurrency"
}

@test "a program can link each library and ask for bytes in use and heap size" {
    cc -c -I "$HEAPMARK_BUILD/include" "$ROOT/tests/dropin/linked.c"
    local library
    for library in "$LIBRARIES"/lib*.so; do
        echo "$library"
        cc linked.o "$library" -Wl,-rpath,"$LIBRARIES" -o linked
        ./linked
    done
}
