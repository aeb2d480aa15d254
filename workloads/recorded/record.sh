#!/usr/bin/env bash
# record.sh [NAME...]: makes the recordings in this folder again, or only those named.
# Programs run in a scratch folder with a bare environment, so that nothing of this machine's
# set-up gets into what they do.
set -euo pipefail

here=$(realpath "$(dirname "$0")")
heapmark=$(realpath "${BUILD:-build}/bin/heapmark")
output=$(realpath "${RECORDINGS:-$here}")
wanted=("$@")
made=0
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp "$here"/inputs/* "$here"/../programs/inputs/indexers.pl "$scratch"
cd "$scratch"

bare() {
    env -i PATH=/usr/local/bin:/usr/bin:/bin LC_ALL=C GIT_CONFIG_NOSYSTEM=1 PERL_HASH_SEED=1 \
        PYTHONHASHSEED=1 "$@"
}

# The inputs that a recording can ask for. Each takes a size.
orders() { bare lua5.4 generate.lua orders "$1" >orders.json; }
requests() { bare lua5.4 generate.lua requests "$1" >requests.log; }
prose() { bare lua5.4 generate.lua prose "$1" >prose.md; }
samples() { bare lua5.4 generate.lua samples "$1" >samples.txt; }
commits() {
    prose 1200
    rm -rf book
    bare git init -q --bare -b main book
    bare lua5.4 history.lua "$1" <prose.md | bare git -C book fast-import --quiet
}

# record NAME DESCRIPTION INPUT [VARIABLE=VALUE...] PROGRAM ARGUMENT...
# INPUT is a size and one of the functions above, or empty.
record() {
    local name=$1 description=$2 input=$3 settings=() notes=() folder=$output size kind version
    shift 3
    [[ ${#wanted[@]} == 0 || " ${wanted[*]} " == *" $name "* ]] || return 0
    local command=$*
    ((${#command} <= 100)) || command="${command:0:96} ..."
    notes=(--note "description=$description" --note "command=$command")
    while [[ $1 == *=* ]]; do
        settings+=("$1")
        shift
    done
    version=$(bare "$1" "$([[ $1 == lua* ]] && echo -v || echo --version)" |
        grep -oE '[0-9]+\.[0-9]+(\.[0-9]+)?' | sed -n 1p)
    notes+=(--note "made-with=$1 $version, $(getconf GNU_LIBC_VERSION), $(uname -m)")
    if [[ -n $input ]]; then
        read -r size kind <<<"$input"
        "$kind" "$size"
        notes+=(--note "input=generated $kind, size $size")
    fi
    bare "${settings[@]}" "$heapmark" record -o "$name.rep" "${notes[@]}" \
        --note "made-by=make recordings ONLY=$name" -- "$@" >/dev/null </dev/null
    [[ $name != *-large ]] || folder=$output/large
    [[ $name != *-threads ]] || folder=$output/threads
    mkdir -p "$folder"
    zstd -q -19 "$name.rep"
    mv "$name.rep.zst" "$folder"
    made=$((made + 1))
}

record bash "Bash tallies a web server's log" '70 requests' bash tally.sh requests.log
record clang-format 'clang-format, a C++ program, lays out two source files' '' \
    clang-format --style=Google routes.cc calculator.c
record gcc 'GCC compiles a small C program' '' gcc -Og -S calculator.c
record git 'Git shows a history with its patches and renames' '150 commits' \
    git -C book log --patch --stat --find-renames
record gnuplot 'gnuplot fits, smooths and draws four charts' '8000 samples' gnuplot charts.gp
record jq 'jq totals JSON orders by customer' '290 orders' jq -nrf sales.jq orders.json
record lua 'Lua turns Markdown into a site with a search index' '850 prose' lua5.4 site.lua prose.md
record perl "Perl finds the visits in a web server's log" '1250 requests' \
    perl sessions.pl requests.log
record python 'Python analyses and archives JSON orders; small objects stay in its own pools' \
    '230 orders' python3 -S review.py orders.json
record sqlite 'SQLite loads, indexes, searches and amends an order book' '600 orders' \
    sqlite3 :memory: '.read shop.sql'

record gcc-large 'GCC compiles and optimises C++ that uses the standard containers' '' \
    g++ -std=c++17 -O1 -S routes.cc
record lua-large 'Lua turns a long Markdown book into a site with a search index' '16500 prose' \
    lua5.4 site.lua prose.md
record perl-large "Perl finds the visits in a web server's long log" '25000 requests' \
    perl sessions.pl requests.log
record python-large 'Python analyses and archives JSON orders, with every object from malloc' \
    '1100 orders' PYTHONMALLOC=malloc python3 -S review.py orders.json
record sqlite-large 'SQLite loads, indexes, searches and amends a large order book' '12000 orders' \
    sqlite3 :memory: '.read shop.sql'

record git-threads 'Git searches 196 revisions of a history on four threads' '400 commits' \
    git -C book grep --threads=4 --count -F an main~{0..390..2}
record perl-threads 'Perl builds indexes on three threads, which report to a fourth' '' \
    perl indexers.pl 60 3
record python-threads 'Python parses and compresses JSON orders in a pool of four threads' \
    '1000 orders' PYTHONMALLOC=malloc python3 -S pipeline.py orders.json

if ((made < ${#wanted[@]})); then
    echo "record.sh: not all of these are recordings: ${wanted[*]}" >&2
    exit 2
fi
