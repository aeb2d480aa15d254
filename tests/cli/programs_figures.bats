#!/usr/bin/env bats
# Whose figures a row of `heapmark programs` holds, and what they cover.
# shellcheck disable=SC2016 # inner shells expand what is quoted here

load common

value() {
    sqlite3 :memory: '.import --csv out.csv r' "select $2 from r where allocator = '$1'"
}

# build NAME FLAG... compiles standard input.
build() {
    cc -O1 -fno-builtin -include stdlib.h -include string.h -include unistd.h -x c - -x none -o "$@"
}

@test "new and delete leave a linked jemalloc, from the first constructor on" {
    echo 'char *early = (delete[] new char[9], delete new int, new char[7]);' |
        g++ -shared -fPIC -x c++ - -o libearly.so
    g++ -x c++ - -x none -o chain -Wl,--no-as-needed ./libearly.so -l:libjemalloc.so.2 <<'END'
#include <cstdint>
#include <cstdio>
extern "C" int mallctl(const char *, void *, size_t *, void *, size_t);
struct alignas(64) wide { char text[200]; };
int main() {
    for (int i = 0; i < 2000; i++) { delete new wide; delete[] new char[999]; delete new int; }
    uint64_t bytes = 0;
    size_t length = sizeof bytes;
    mallctl("thread.allocated", &bytes, &length, nullptr, 0);
    std::puts(bytes ? "on jemalloc" : "elsewhere");
}
END
    for allocator in tlsf glibc mimalloc; do
        run -0 --separate-stderr heapmark exec -a $allocator -- sh -c './chain; exit $?'
        [[ $output == elsewhere ]]
    done
    [[ $(heapmark exec -a jemalloc -- ./chain) == 'on jemalloc' ]]
    heapmark record -o out.rep -- ./chain
    (($(grep -c '^[am] ' out.rep) >= 6000))
    heapmark programs --quick -a tlsf -o out.csv -- sh -c './chain >>seen; true'
    [[ $(sort -u seen) == elsewhere ]]
}

@test "a program that takes blocks from its linked allocator by name is refused, or marked" {
    build direct -l:libjemalloc.so.2 <<<'void *mallocx(size_t, int); int main(void) { free(mallocx(9, 0)); }'
    run -2 heapmark exec -a tlsf -- ./direct
    contains "$output" 'calls mallocx in libjemalloc'
    run -0 heapmark exec -a jemalloc -- ./direct
    run -2 heapmark programs --untimed -a jemalloc -- ./direct
    build asks -l:libjemalloc.so.2 <<<'void *mallocx(size_t, int); int main(void) { return !mallocx(9, 0); }'
    heapmark programs --untimed --allow-partial -a tlsf -o out.csv -- sh -c './asks; true'
    heapmark report out.csv -o report --format svg
    contains "$(cat report/report.md)" 'another malloc'
}

@test "functions that a library lacks are named" {
    cc -shared -fPIC -Daligned_alloc=other -Dvalloc=another "$ROOT/tests/fixtures/bump_library.c" -o libpart.so
    build pages <<<'int main(void) { return !valloc(9); }'
    run -0 heapmark programs --untimed -a ./libpart.so -a tlsf -o out.csv -- ./pages
    contains "$output" 'libpart.so does not define valloc'
    [[ -z $(value tlsf detail) ]]
}

@test "a library finds its neighbour from a folder that LD_PRELOAD cannot spell" {
    mkdir 'my build'
    build 'my build/libextra.so' -shared -fPIC <<<'int extra;'
    cc -shared -fPIC "$ROOT/tests/fixtures/bump_library.c" -o 'my build/libmine.so' \
        -Wl,--no-as-needed,-rpath,'$ORIGIN' -L'my build' -lextra
    printf 'a 0 100\nf 0\n' >one.rep
    heapmark run --untimed -a 'my build/libmine.so' -w one.rep
    heapmark programs --untimed -a 'my build/libmine.so' -- true
}

@test "calls are counted in every process, and few of them get a warning" {
    build calls <<<'int main(int n, char **v) { fork(); for (n = atoi(v[1]); n--;) free(malloc(2000)); wait(0); }' \
        -include sys/wait.h
    run -0 heapmark programs --untimed -a glibc -o out.csv -- ./calls 6
    contains "$output" 'only 12 calls to malloc'
    [[ -z $(value glibc malloc_share) ]]
    run -0 heapmark programs --untimed -a glibc -o out.csv -- ./calls 5000
    [[ $(value glibc malloc_calls) == 10000 && -z $(value glibc detail) ]]
}

@test "the share of CPU time in the allocator follows the program's" {
    build share -include time.h <<'END'
int main(int count, char **words) {
    while (clock() < CLOCKS_PER_SEC * 0.3)
        for (volatile int i = 0; i < 9999; i++)
            if (count > 1) free(calloc(1, 20000));
}
END
    heapmark programs --untimed --huge-pages -a glibc -o out.csv -- ./share
    [[ $(value glibc malloc_share) == 0 ]]
    heapmark programs --untimed --huge-pages -a glibc -o out.csv -- ./share allocating
    [[ $(value glibc 'malloc_share + 0 > 0.8') == 1 ]]
}

@test "memory is followed over time, shared pages count once, and a child left behind counts" {
    build phases <<'END'
int main(void) {
    int done[2];
    char *shared = memset(malloc(40 << 20), 1, 40 << 20);
    if (pipe(done) == 0 && fork() == 0) {
        setsid();
        char *own = memset(malloc(20 << 20), 1, 20 << 20);
        usleep(300000);
        free(own);
        free(shared);
        return write(done[1], "", 1) + sleep(60);
    }
    int got = read(done[0], shared, 1);
    return got != 1;
}
END
    run -0 heapmark programs --untimed -a glibc -o out.csv -- ./phases
    contains "$output" 'outlived it'
    (($(value glibc peak_rss) > 60 << 20 && $(value glibc peak_rss) < 66 << 20))
    local series
    series=$(value glibc rss_over_time)
    [[ $series == *":$(value glibc peak_rss) "* ]]
    ((${series##*:} < 4 << 20))
    run -1 pgrep -f '^\./phases$'
}

@test "rows say how huge pages were set, and a great difference gets a warning" {
    grep -qs '\[always\]\|\[madvise\]' /sys/kernel/mm/transparent_hugepage/enabled || skip 'no huge pages'
    build sparse -include sys/mman.h <<'END'
int main(void) {
    char *space = aligned_alloc(2 << 20, 64 << 20);
    madvise(space, 64 << 20, MADV_HUGEPAGE);
    for (int i = 0; i < 32; i++) space[i << 21] = 1;
}
END
    heapmark programs --untimed --huge-pages -a glibc -o out.csv -- ./sparse
    [[ $(value glibc huge_pages) == @(always|madvise) ]]
    (($(value glibc peak_rss) > 32 << 20)) || skip 'the kernel had no huge pages to give'
    run -0 heapmark programs --untimed -a glibc -o out.csv -- ./sparse
    contains "$output" --huge-pages
    [[ $(value glibc huge_pages) == off ]]
    (($(value glibc peak_rss) < 4 << 20))
}

@test "a full disk or a limit is not put down to an allocator" {
    for failure in 'exec dd if=/dev/zero of=/dev/full count=1 status=none' 'ulimit -f 0; echo >big'; do
        run -2 heapmark programs --untimed -a tlsf -o out.csv -- \
            sh -c "case \$LD_PRELOAD in *libtlsf*) $failure;; esac"
        contains "$output" 'this machine could not run it'
        [[ ! -e out.csv ]]
    done
}
