#!/usr/bin/env bats
# heapmark programs
# shellcheck disable=SC2016 # inner shells expand what is quoted here
# shellcheck disable=SC2030,SC2031 # each test sets its own TMPDIR

load common

# value ALLOCATOR COLUMN, from out.csv, which holds one program
value() {
    rows "select \"$2\" from r where allocator = '$1'"
}

rows() {
    sqlite3 :memory: '.import --csv out.csv r' "$1"
}

holds() {
    awk "BEGIN { exit !($1) }" || { echo "false: $1" && return 1; }
}

# on_tlsf SCRIPT OPTION... measures a shell that runs SCRIPT only when it is on tlsf.
on_tlsf() {
    heapmark programs -a tlsf -a buddy -o out.csv "${@:2}" -- \
        sh -c "case \$LD_PRELOAD in *libtlsf*) $1;; esac"
}

@test "every shipped program gives glibc's output on a drop-in" {
    run -0 heapmark programs --quick --untimed --scale 0.2 -a hybrid -o out.csv
    [[ $(rows "select count(*) from r where status = 'ok' and rss_ratio > 0") == 20 ]]
    contains "$output" 'geo. mean'
}

@test "every drop-in gives glibc's output" {
    run -0 heapmark programs --quick --untimed --scale 0.2 --timeout 60 -a all -p sqlite3 -p xz -o out.csv
    local libraries=("$HEAPMARK_BUILD"/lib/heapmark/lib*.so)
    [[ $(rows "select count(*) from r where status != 'ok'") == 0 ]]
    (($(rows 'select count(distinct allocator) from r') > ${#libraries[@]}))
}

@test "times and memory land in the right allocator's row" {
    run -0 on_tlsf 'sleep 0.2; dd if=/dev/zero of=/dev/null bs=64M count=1' --rounds 2 --timeout 60
    holds "$(value tlsf seconds) >= 0.2 && $(value tlsf rounds) == 2"
    holds "($(value tlsf time_ratio) * $(value glibc seconds) / $(value tlsf seconds) - 1)^2 < 1e-12"
    holds "$(value tlsf time_ratio_low) <= $(value tlsf time_ratio_high)"
    holds "$(value tlsf peak_rss) > 63 * 2^20 && $(value tlsf peak_rss) < 72 * 2^20"
    holds "$(value buddy peak_rss) < 4 * 2^20 && $(value tlsf rss_ratio) > 16"
    [[ $(value glibc time_ratio) == 1 && $(value glibc rss_ratio) == 1 ]]
}

@test "every check comes before any timing, and rounds are shuffled" {
    mkdir bin
    cat >bin/hyperfine <<'END'
#!/bin/sh
[ "$1" = --version ] && exec echo hyperfine 1.15.0
for word; do case $word in --export-csv=*) printf 'command,median\ntimed,0.5\n' >"${word#*=}" ;; esac; done
case $word in *libtlsf*) printf t ;; *) printf g ;; esac >>order
END
    chmod +x bin/hyperfine
    PATH=$PWD/bin:$PATH heapmark programs -a tlsf --rounds 30 -o out.csv -- sh -c 'printf -- -- >>order'
    [[ $(cat order) == ----* ]]
    [[ $(sed 's/^-*//' order | fold -w2 | sort -u | xargs) == 'gt tg' ]]
    [[ $(value tlsf seconds) == 0.5 ]]
}

@test "a timeout is shown, has no figures, and is no failure" {
    run -0 on_tlsf 'sleep 60' --quick --timeout 1
    contains "$output" 'did not finish in 1 s'
    [[ $(value tlsf status) == timeout && -z $(value tlsf seconds)$(value tlsf peak_rss) ]]
    [[ $(value buddy status) == ok ]]
}

@test "a crash, a bad status or a wrong output spoils one row and fails the run" {
    run -1 on_tlsf 'kill -SEGV $$' --untimed
    [[ $(value tlsf status) == crash && $(value buddy status) == ok ]]
    run -1 on_tlsf 'echo no good >&2; exit 3' --untimed
    contains "$(value tlsf detail)" 'status 3: no good'
    run -0 on_tlsf 'echo other' --untimed
    run -1 on_tlsf 'echo other' --untimed --same-output
    [[ $(value tlsf status) == invalid && -z $(value tlsf peak_rss) ]]
    run -1 on_tlsf 'mkdir once' --quick
    contains "$(value tlsf detail)" 'failed in a timed run'
}

@test "a command that is unsound on glibc blames no allocator" {
    run -2 heapmark programs --untimed -a tlsf -o out.csv -- false
    contains "$output" 'fails on glibc'
    run -2 heapmark programs --untimed -a tlsf -o out.csv --same-output -- sh -c 'echo $$'
    contains "$output" 'varies from run to run'
    [[ ! -e out.csv ]]
}

@test "work that escapes the preload is refused, unless that is allowed" {
    echo 'int main(void) { return 0; }' | cc -static -x c - -o static
    run -2 heapmark programs --untimed -a tlsf -- ./static
    contains "$output" 'statically linked'
    run -2 heapmark programs --untimed -a tlsf -- sh -c './static; true'
    contains "$output" --allow-partial
    run -0 heapmark programs --untimed --allow-partial -a tlsf -o out.csv -- sh -c './static; true'
    contains "$(value tlsf detail)" 'another malloc'
}

@test "a command's words and input reach every run unchanged" {
    echo hello >'in put'
    cc -shared -fPIC "$ROOT/tests/fixtures/bump_library.c" -o 'lib bump.so'
    run -0 heapmark programs --quick -a './lib bump.so' --input 'in put' -o out.csv -- \
        sh -c 'read -r line; printf "[%s]" "$line" "$@" >>seen; echo >>seen' - "it's" '' '{x} $y #z' é
    [[ $(sort -u seen) == "[hello][it's][][{x} \$y #z][é]" && $(wc -l <seen) -ge 4 ]]
    run -2 heapmark programs --input <(echo) -- cat
    contains "$output" 'ordinary file'
}

@test "a definition prepares its inputs, scales them and compares its files" {
    export TMPDIR=$PWD/tmp
    mkdir tmp
    cp "$ROOT/tests/formats/sample-1.program" .
    run -0 heapmark programs --untimed --quick --scale 2 -a tlsf -p sample-1.program -o out.csv
    contains "$(value tlsf command)" '--lines=20 '
    [[ -z $(ls -A tmp) ]]
    printf '%s\n' 'command sh -c "echo $LD_PRELOAD >made"' 'output made' >differs.program
    run -1 heapmark programs --untimed -a tlsf -p differs.program
    contains "$output" 'not what it is on glibc'
}

@test "a missing package skips its program, and hyperfine is needed only for times" {
    printf '%s\n' 'needs nonesuch some-package' 'command nonesuch' >absent.program
    run -0 heapmark programs --untimed -a tlsf -p absent.program -- true
    contains "$output" 'skipping absent: the package some-package is not installed'
    run -2 env PATH="$HEAPMARK_BUILD/bin" heapmark programs -a tlsf -- /bin/true
    contains "$output" 'package hyperfine'
    run -0 env PATH="$HEAPMARK_BUILD/bin" heapmark programs --untimed -a tlsf -- /bin/true
}

@test "a stopped run keeps the old file and its finished programs, and leaves nothing running" {
    export TMPDIR=$PWD/tmp
    mkdir tmp
    echo old >out.csv
    echo 'command true' >first.program
    heapmark programs --untimed -a tlsf -p first.program -o out.csv -- \
        sh -c 'echo $$ >new; mv new pid; exec sleep 60' 3>&- &
    eventually test -e pid
    kill $!
    local status=0
    wait $! || status=$?
    [[ $status == 143 && $(cat out.csv) == old && -z $(ls -A tmp) ]]
    [[ $(grep -c ,first,ok, out.csv.partial) == 2 ]]
    eventually sh -c "! grep -qs '^State:.[RS]' /proc/$(cat pid)/status"
}

@test "--list names the programs, and wrong usage is status 2" {
    run -0 heapmark programs --list
    [[ $(cut -d ' ' -f 1 <<<"$output" | xargs) == 'gcc git jq lua perl-threads perl python3 sort sqlite3 xz' ]]
    run -2 heapmark programs git
    contains "$output" 'needs -a or -p'
    run -2 heapmark programs -p nonesuch
    run -2 heapmark programs --input /dev/null
    run -2 heapmark programs -o no/such/folder.csv -- touch ran
    [[ ! -e ran ]]
}
