#!/usr/bin/env bats
# A library is measured only if it has really taken over malloc.

load common

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    printf '%s\n' 'a 0 100' 'a 1 2' 'a 2 2' 'a 3 2' 'r 0 300' 'f 0' 'f 1' >tiny.rep
}

# library NAME.so FLAGS...
library() {
    cc -shared -fPIC -o "$@" "$ROOT/tests/fixtures/bump_library.c"
}

@test "the peers pass the checker, each from its own library" {
    run -0 heapmark run --quick peers -w tiny.rep -w realloc2 -o out.csv
    for peer in jemalloc mimalloc tcmalloc; do
        contains "$(field out.csv $peer tiny build)" "lib$peer"
    done
    [ "$(field out.csv glibc tiny heap)" = system ]
}

@test "a user's library works from a folder with a space and a colon, packing tiny blocks tightly" {
    mkdir "my libs:2"
    library "my libs:2/bump.so"
    run -0 heapmark run --quick -a "my libs:2/bump.so" -w tiny.rep -o out.csv
    [ "$(field out.csv bump tiny status)" = ok ]
}

@test "a library goes through the same checker" {
    library bump.so -DSHORT_BY=1
    echo 'a 0 3'$'\n''a 1 1' >pair.rep
    run -1 heapmark run --quick bump.so -w pair.rep -o out.csv
    contains "$(field out.csv bump pair detail)" "overlaps the live block of 3 bytes"
}

@test "a library that does not load, lacks malloc or hands it on to glibc is an error" {
    echo "not a library, whatever its name may say, and long enough to have a header" >text.so
    run -2 heapmark run text.so -w tiny.rep
    contains "$output" "did not take over malloc"
    contains "$output" "cannot be preloaded"

    echo 'int answer;' | cc -shared -fPIC -x c - -o empty.so
    run -2 heapmark run empty.so -w tiny.rep
    contains "$output" "does not supply malloc"

    library shim.so -DSHIM=1
    run -2 heapmark run shim.so -w tiny.rep
    contains "$output" "hands every call on to glibc"
    GLIBC_TUNABLES=glibc.malloc.tcache_count=32 MALLOC_MMAP_THRESHOLD_=1024 run -2 heapmark run shim.so -w tiny.rep

    run -2 heapmark run absent.so -w tiny.rep
    contains "$output" "absent.so: No such file"
}

@test "glibc is glibc even when heapmark itself runs on another allocator" {
    printf '%s\n' 'a 0 8000000' 'f 0' 'a 1 10' >spike.rep
    heapmark run --untimed glibc -w spike.rep -o plain.csv
    LD_PRELOAD=libjemalloc.so.2 heapmark run --untimed glibc -w spike.rep -o preloaded.csv
    [ "$(field preloaded.csv glibc spike status)" = ok ]
    difference=$(($(field plain.csv glibc spike peak_rss) - $(field preloaded.csv glibc spike peak_rss)))
    ((difference * difference <= 8192 * 8192))
}

@test "tuning from the environment is written into the row" {
    MALLOC_TRIM_THRESHOLD_=99 heapmark run --quick glibc -w tiny.rep -o out.csv
    contains "$(field out.csv glibc tiny flags)" "MALLOC_TRIM_THRESHOLD_=99"
}

@test "libNAME is a built-in's drop-in library" {
    run -0 heapmark run --quick libtlsf tlsf -w tiny.rep -o out.csv
    [ "$(field out.csv libtlsf tiny build) $(field out.csv libtlsf tiny heap)" = "libtlsf.so system" ]
}

@test "a library that crashes spoils only its own cells" {
    library crash.so -DCRASH=1
    run -1 heapmark run --quick crash.so seglist -w tiny.rep -o out.csv
    [ "$(field out.csv crash tiny status) $(field out.csv seglist tiny status)" = "crash ok" ]
}

@test "a library that has run out of memory is not timed returning NULL" {
    library bump.so
    printf '%s\n' 'a 0 20000000' 'f 0' >once.rep
    run -1 heapmark run --quick bump.so -w once.rep -o out.csv
    [ "$(field out.csv bump once status),$(field out.csv bump once kops)" = "out-of-memory," ]
    contains "$output" "replayed again"
}

@test "the peak inside a realloc that copies is counted, and none where it remaps" {
    printf '%s\n' 'a 0 40000000' 'a 1 9000000' 'r 0 41000000' 'r 0 60000000' >grow.rep
    heapmark run --untimed glibc mimalloc -w grow.rep -o out.csv
    (($(field out.csv glibc grow peak_rss) < 70000000))
    (($(field out.csv mimalloc grow peak_rss) > 89000000))
}

@test "memory that was resident at start-up is shown, and never gives a ratio over 1" {
    library warm.so -DWARM=1
    echo 'a 0 5000000' >five.rep
    run -0 heapmark run --untimed warm.so -w five.rep -o out.csv
    [ "$(field out.csv warm five rss_util)" = "" ]
    (($(field out.csv warm five start_rss) > 4194304))
    contains "$output" "grew by less than the payload"
}
