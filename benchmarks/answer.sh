#!/usr/bin/env bash
# How often the answer for a recording calls an allocator faster than glibc, where the program itself
# runs slower on it. The programs are short, so that start-up and page faults count.
set -euo pipefail
# shellcheck source=benchmarks/common.bash
source benchmarks/common.bash

inputs=$ROOT/workloads/programs/inputs
allocators=(jemalloc mimalloc tcmalloc libhybrid libtlsf)
export LC_ALL=C PYTHONMALLOC=malloc PYTHONHASHSEED=1 PERL_HASH_SEED=1 PERL_PERTURB_KEYS=0
awk -f "$inputs/random.awk" -f "$inputs/orders.awk" -v size=150 >orders.json
awk -f "$inputs/random.awk" -f "$inputs/text.awk" -v size=300 -v longest=12 >text.txt
python=$(python3 -c 'import sys; print(sys.executable)')

# trial NAME COMMAND... adds a line to cases.txt for each allocator: whether its warm replay is called
# faster, whether the answer calls it so, and the program's time over glibc's with its interval.
trial() {
    local name=$1 allocator warm called
    shift
    heapmark record -o "$name.rep" -- "$@" >/dev/null 2>&1
    heapmark programs --rounds "${ROUNDS:-12}" "${allocators[@]/#/-a}" -o program.csv -- "$@" >/dev/null
    # The answer names only its winner, so each allocator meets glibc alone.
    for allocator in "${allocators[@]}"; do
        heapmark run --rounds 6 -w "$name.rep" -a glibc -a "$allocator" >answer.txt
        called=$(grep -c "^Fastest: $allocator," answer.txt || true)
        warm=$(grep -c "^Fastest: $allocator,\|Faster than glibc once warm" answer.txt || true)
        echo "$name $allocator $warm $called $(query program.csv "select printf('%.3f %.3f %.3f',
            time_ratio, time_ratio_low, time_ratio_high) from r where allocator = '$allocator'")"
    done >>cases.txt
}

trial lua lua5.4 -E "$inputs/trees.lua" 30
trial jq jq -c 'group_by(.customer)[] | map(.note / " ") | add | unique' orders.json
trial perl perl "$inputs/concordance.pl" text.txt
trial python "$python" -S -B -c 'print(len({str(n): [n] for n in range(5000)}))'
trial sqlite sqlite3 -init /dev/null :memory: 'create table t as select value, hex(value) as text
    from generate_series(1, 3000); create index i on t(text); select count(*) from t'
# shellcheck disable=SC2016 # the inner shell expands it
trial bash bash -c 'for ((n = 0; n < 1000; n++)); do words[n]=word$n; done'

count() {
    awk "$1 { n++ } END { print n + 0 }" cases.txt
}

(echo program allocator warm answer time/glibc low high && cat cases.txt) |
    awk '{ printf "%-8s %-10s %5s %7s %11s %6s %6s\n", $1, $2, $3, $4, $5, $6, $7 }'
# shellcheck disable=SC2016 # these are awk's fields
{
    report "cases" "$(count 1)" 'x == 30'
    echo "the program ran slower in $(count '$5 > 1'), and warm replays alone call $(count '$3 && $5 > 1') of those faster"
    echo "the program was clearly faster in $(count '$7 < 1'), and the answer finds $(count '$4 && $7 < 1') of those"
    report "the answer says faster, and the program ran slower" "$(count '$4 && $5 > 1')" 'x <= 2'
    report "the same, where the program's whole interval is slower" "$(count '$4 && $6 > 1')" 'x == 0'
}
finish
