#!/usr/bin/env bats
# The answer that ends `run` on a recording and `programs` on a command. tests/unit/choice_test.c has its rules.

load common

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    cc "$ROOT/tests/manual/app.c" -o app
    heapmark record -o app.rep -- ./app
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$BATS_FILE_TMPDIR"/app* .
}

@test "a library's start-up is in its cold time, and not in its warm one" {
    printf '#include <unistd.h>\n__attribute__((constructor)) static void nap(void) { usleep(60000); }\n' >nap.c
    cc -shared -fPIC -O2 -fno-builtin nap.c "$ROOT/tests/fixtures/bump_library.c" -o nap.so
    printf '# program: tiny\n# cpu-seconds: 1000\na 0 8\nf 0\n' >tiny.rep
    run -0 heapmark run --rounds 2 -w tiny.rep -a ./nap.so -a glibc -a tlsf -o r.csv
    contains "$output" 'Fastest: nothing clearly beats glibc. Its best rival is nap,'
    contains "$output" "of the command's 1,000,000 ms of CPU time"
    # It sleeps for 0.06 s, but a stall of glibc's counts as the machine's and is taken off both.
    awk "BEGIN { exit !($(field r.csv nap tiny cold_seconds) >= 0.02 && $(field r.csv nap tiny seconds) < 0.02) }"
    [ -n "$(field r.csv nap tiny cold_ratio_low)" ]
    [ "$(field r.csv glibc tiny cold_ratio)" = 1 ]
    [ -z "$(field r.csv tlsf tiny cold_seconds)" ]
}

@test "only one recording gets an answer and a cold time" {
    printf 'a 0 8\nf 0\n' >plain.rep
    { echo '# program: tiny' && cat plain.rep; } >tiny.rep
    for workloads in -wplain.rep '-wtiny.rep -wplain.rep'; do
        # shellcheck disable=SC2086 # one option or two
        run -0 heapmark run --rounds 2 $workloads -a glibc -a libtlsf -o r.csv
        [[ $output != *Fastest* ]]
        [ -z "$(field r.csv glibc plain cold_seconds)$(field r.csv glibc tiny cold_seconds)" ]
    done
    run -0 heapmark run --quick -w tiny.rep -a glibc -a libtlsf
    contains "$output" 'Fastest: unknown, since one round cannot tell.'
    contains "$output" "unknown, since the trace does not give the program's time"
}

@test "record notes the command's CPU time" {
    grep -Eq '^# cpu-seconds: [0-9]+\.[0-9]*[1-9]' app.rep
}

@test "the line to paste carries the settings, quoted, and works" {
    # Freed neighbours of live blocks stay resident, unless each block is a mapping of its own.
    cat >holes.c <<'END'
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
int main(void)
{
    static char *blocks[400];
    for (int i = 0; i < 400; i++) memset(blocks[i] = malloc(100000), 1, i % 2 ? 1 : 100000);
    for (int i = 0; i < 400; i += 2) free(blocks[i]);
    memset(malloc(20000000), 1, 20000000);
    usleep(20000);
}
END
    cc -fno-builtin holes.c -o holes
    run -0 heapmark programs --untimed -a "NOTE='a b' MALLOC_MMAP_THRESHOLD_=65536 glibc" -- ./holes
    contains "$output" 'Fastest: unknown, since nothing was timed.'
    [ "${lines[-1]}" = "  NOTE='a b' MALLOC_MMAP_THRESHOLD_=65536" ]
    [ "$(bash -c "${lines[-1]} printenv NOTE")" = 'a b' ]
}

@test "a note that several allocators share is given once" {
    cc "$ROOT/tests/manual/app.c" -Wl,--no-as-needed -l:libjemalloc.so.2 -o linked
    run -0 heapmark programs --untimed -a tlsf -a jemalloc -- ./linked
    [ "$(grep -c 'which was overridden' <<<"$output")" = 1 ]
    contains "$output" 'linked on glibc, tlsf: linked is linked with libjemalloc.so.2'
    contains "$output" 'The program is linked with jemalloc'
}
