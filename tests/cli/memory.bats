#!/usr/bin/env bats
# Memory over time: the readings at the end and after idling, malloc_trim, huge pages, the charts.

load common

MIB=1048576

# spike FILE [LINE] writes a trace of 4 MB, of which only the last block stays. LINE ends it.
spike() {
    {
        seq -f 'a %g 4000' 0 999
        echo "${THREAD:-}"
        seq -f 'f %g' 0 998
        echo "${2:-}"
    } >"$1"
}

@test "the end's figures show what a trim gives back, with threads and without" {
    spike kept.rep
    spike trimmed.rep '# malloc-trim: 0'
    THREAD='# thread: 1' spike handed.rep $'# malloc-trim: 0\nf -1'
    heapmark run --untimed -a glibc -a tlsf -w kept.rep -w trimmed.rep -w handed.rep -o r.csv
    [ "$(field r.csv glibc kept end_payload)" = 4000 ]
    (($(field r.csv glibc kept end_rss) > 3 * MIB))
    (($(field r.csv glibc trimmed end_rss) < MIB && $(field r.csv glibc trimmed peak_rss) > 3 * MIB))
    (($(field r.csv glibc handed threads) == 2 && $(field r.csv glibc handed end_rss) < MIB))
    (($(field r.csv tlsf trimmed end_rss) > 3 * MIB))
    [ "$(field r.csv glibc kept trace_hash)" = "$(field r.csv glibc trimmed trace_hash)" ]
    [ -z "$(field r.csv glibc kept idle_rss)" ]
    contains "$(field r.csv glibc kept rss_over_ops)" " 1000:4000000:"

    cp trimmed.rep kept.rep
    heapmark run --untimed --resume -a glibc -w kept.rep -o r.csv
    (($(field r.csv glibc kept end_rss) < MIB))
}

@test "record keeps a call of malloc_trim, and its argument" {
    echo 'int main(void) { free(malloc(9)); malloc_trim(4096); return !malloc(7); }' |
        cc -O0 -fno-builtin -include malloc.h -x c - -o trims
    heapmark record -o t.rep -- ./trims
    contains "$(cat t.rep)" $'f 0\n# malloc-trim: 4096\na 0 7'
}

@test "--idle sees what a library gives back later, and lazy pages are told apart" {
    spike s.rep
    local prompt='MALLOC_CONF=dirty_decay_ms:100,background_thread:true jemalloc'
    local lazy='MALLOC_CONF=dirty_decay_ms:100,background_thread:true,muzzy_decay_ms:-1 jemalloc'
    run -0 heapmark run --untimed --idle 1.5 --timeout 1 -j 2 -a "$prompt" -a "$lazy" -w s.rep -o r.csv
    contains "$output" "MiB lazy)"
    (($(field r.csv "$prompt" s idle_rss) < 2 * MIB))
    (($(field r.csv "$lazy" s idle_rss) > 3 * MIB && $(field r.csv "$lazy" s idle_lazy_free) > 2 * MIB))
    run -2 heapmark run --idle -1
    contains "$output" "--idle needs a number of seconds"
}

@test "rows with huge pages are not resumed or merged with rows without" {
    spike s.rep
    heapmark run --untimed -a glibc -w s.rep -o off.csv
    heapmark run --untimed --huge-pages -a tlsf -w s.rep -o on.csv
    [ "$(field off.csv glibc s huge_pages)" = off ]
    [[ $(field on.csv tlsf s huge_pages) =~ ^(always|madvise|never)$ ]]
    run -2 heapmark run --untimed --huge-pages --resume -a glibc -w s.rep -o off.csv
    contains "$output" "cannot resume"
    heapmark plot off.csv on.csv -o charts --format svg
    contains "$(cat charts/rss-util.dat)" "s (huge pages: "
}

@test "memory is charted over a replay and over a program's run, and damaged samples are left out" {
    printf '%s\n' allocator,workload,status,util,kops,rss_over_ops 'a,w,ok,,,1:5:4096 2:0:8192' 'b,w,ok,,,1:5:4096 2:x' >r.csv
    printf '%s\n' allocator,program,status,time_ratio,rss_ratio,peak_rss,rss_over_time 'glibc,p,ok,,,9000,0.1:4096 0.2:9000' >p.csv
    heapmark plot r.csv p.csv -o charts --format svg
    contains "$(cat charts/memory-w.dat)" $'2\t0\t8192'
    contains "$(cat charts/memory-w.svg)" "Not drawn: b."
    contains "$(cat charts/programs-memory-p.dat)" $'0.2\t9000'
}

@test "a spec's kept pools are live at the end" {
    heapmark run --untimed -a glibc -w "$ROOT/tests/formats/spec-3.spec" -o r.csv
    [ "$(field r.csv glibc spec-3 end_payload)" = 300 ]
    printf 'keep cahce\nalloc size 8 in cache\n' >typo.spec
    run -2 heapmark info typo.spec
    contains "$output" "typo.spec:1: nothing is ever put in the pool 'cahce'"
}

@test "compare does not set memory with huge pages against memory without" {
    printf '%s\n' allocator,workload,status,util,kops,heap,peak_payload,peak_rss,huge_pages a,w,ok,,,system,9000000,10000000,off >old.csv
    sed s/10000000/90000000/ old.csv >new.csv
    run -1 heapmark compare old.csv new.csv
    sed -i 's/off$/always/' new.csv
    run -0 heapmark compare old.csv new.csv
    contains "$output" "other huge pages"
}
