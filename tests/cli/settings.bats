#!/usr/bin/env bats
# Settings before an allocator's name reach what is measured, and nothing else.

load common

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    seq -f 'a %g 2500' 0 599 >rows.rep
}

# Nearly every block of rows.rep gets a page of its own.
PAGED=MALLOC_MMAP_THRESHOLD_=1024

@test "each setting is a row, and changes that row alone" {
    heapmark run --untimed -w rows.rep -a glibc -a "$PAGED glibc" -a "$PAGED  glibc" -o out.csv
    [[ $(wc -l <out.csv) == 3 ]]
    (($(field out.csv glibc rows peak_rss) < 600 * 3000))
    (($(field out.csv "$PAGED glibc" rows peak_rss) > 600 * 3500))
}

@test "rows that inherited other settings are kept apart" {
    heapmark run --untimed -w rows.rep -a glibc -o plain.csv
    env $PAGED heapmark run --untimed -w rows.rep -a glibc -o paged.csv
    heapmark report plain.csv paged.csv -o out --format svg
    contains "$(<out/report.md)" "glibc (plain) and glibc (paged)"
}

@test "a setting that a peer rejects or would ignore gives no figures; tuned has none such" {
    for name in 'MALLOC_CONF=nonsense:1 jemalloc' 'MALLOC_CONF=narenas:1 glibc' \
        'MALLOC_TOP_PAD_=1M glibc' 'GLIBC_TUNABLES=glibc.malloc.nonsense=1 glibc' \
        'MIMALLOC_NONSENSE=1 mimalloc' 'MIMALLOC_VERBOSE=maybe mimalloc' 'TCMALLOC_NONSENSE=1 tcmalloc'; do
        run -1 heapmark run --untimed -w rows.rep -a "$name" -o out.csv
        [[ $(field out.csv "$name" rows status) == unsupported ]]
    done
    run -0 heapmark run --untimed -w rows.rep -a tuned -o out.csv
    [[ $(grep -c ',rows,ok,' out.csv) == 8 && $output != *unsupported* ]]
}

@test "a path with = or a space is a path, with settings before it or not" {
    cp "$HEAPMARK_BUILD/lib/heapmark/libtlsf.so" 'A=1 b.so'
    [[ $(heapmark exec -a 'A=1 b.so' -- env | grep -c '^A=') == 0 ]]
    [[ $(heapmark exec -a "B='x y' A=1 b.so" -- env | grep '^[AB]=') == 'B=x y' ]]
}

@test "programs gives settings to the program, and stores the text to paste" {
    heapmark programs --untimed -a 'MALLOC_CONF=narenas:1,tcache:false jemalloc' -o out.csv -- \
        sh -c "echo \"[\$MALLOC_CONF]\$(grep -c -z ^MALLOC_CONF /proc/\$PPID/environ)\" >>$PWD/seen"
    [[ $(sort -u seen | LC_ALL=C sort | xargs) == '[]0 [narenas:1,tcache:false]0' ]]
    contains "$(<out.csv)" '"MALLOC_CONF=narenas:1,tcache:false LD_PRELOAD=/'
}
