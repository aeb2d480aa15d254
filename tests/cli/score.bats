#!/usr/bin/env bats
# `heapmark score`, on a bump allocator whose utilisation is known exactly.

load common
load solutions

# Utilisation, at an alignment of 8: half.rep 8/16, most.rep 72/80, small.rep 64/104.
setup() {
    cd "$BATS_TEST_TMPDIR" || return
    mkdir traces
    printf '%s\n' 1 1 2 0 'a 0 8' 'f 0' >traces/half.rep
    printf '%s\n' 2 1 2 0 'a 0 72' 'f 0' >traces/most.rep
    { printf '%s\n' 0 2 5 0 && small_trace; } >traces/small.rep
    classic >mm.c
}

# config NAME=VALUE...
# shellcheck disable=SC1003
config() {
    printf '%s\n' '#define TRACEDIR "/a/course/server/"' '#define DEFAULT_TRACEFILES \' \
        '  "most.rep", /* "absent.rep", */ \' '  "half.rep", "small.rep", "most.rep"' >config.h
    for setting; do echo "#define ${setting/=/ }" >>config.h; done
}

@test "the classic driver's lines, with config.h's traces in its order and its constants" {
    config UTIL_WEIGHT=.50 AVG_LIBC_THRUPUT=1E3 'MAX_HEAP=(20*(1<<20))'
    run -0 --separate-stderr heapmark score mm.c -vg
    [ "${lines[0]}/${lines[1]}" = 'Team Name:bumpers/Member 1 :Ada:ada@example.org' ]
    [ "${lines[2]}" = 'Using default tracefiles in ./traces/' ]
    contains "${lines[3]}" '64-bit (low heap)'
    [ "${lines[4]}" = 'Rules: config.h; alignment 8; heap limit 20 MiB' ]
    [ "$(xargs <<<"${lines[6]}")" = 'trace valid util ops secs Kops' ]
    [ "$(awk '$2 == "yes" && NF == 6 { print $1, $3, $4 }' <<<"$output" | xargs)" = '0 90% 2 1 50% 2 2 62% 5 3 90% 2' ]
    [ "$(awk '$1 == "Total" { print $2, $3 }' <<<"$output")" = '73% 11' ]
    [ "$(tail -n 3 <<<"$output")" = $'Perf index = 36 (util) + 50 (thru) = 86/100\ncorrect:4\nperfidx:86' ]
}

@test "speed short of the target gets its share of the points" {
    config AVG_LIBC_THRUPUT=2e9
    run -0 heapmark score mm.c -V
    share=$(awk '$1 == "thru:" { print 40 * $2 / 2e6 }' <<<"$output")
    points=$(awk '$1 == "Perf" { print $7 }' <<<"$output")
    awk "BEGIN { exit !($points < 40 && ($points - $share) ^ 2 < 0.26) }"
}

@test "the 2010 index scales both parts, and counts traces by their weights" {
    config UTIL_WEIGHT=.61 MIN_SPACE=0.70 MAX_SPACE=0.90 MIN_SPEED=1e13 MAX_SPEED=2e13
    of_2010 >mm.c
    run -0 heapmark score mm.c -V
    # (90 + 50 + 90) / 3, a third of the way from 70 to 90; only half.rep counts for speed.
    [ "$(awk '$1 == "Total" { print $2, $3 }' <<<"$output")" = '76.67% 2' ]
    [ "$(awk '$2 == "yes" { print $7 }' <<<"$output" | xargs)" = 'util both - util' ]
    contains "$output" 'Perf index = 20 (util) + 0 (thru) = 20/100'
    run -0 heapmark score mm.c -f traces/small.rep -V
    contains "$output" 'util: 61.54%'

    config MAX_SPACE=0.84 MAX_SPEED=1000
    run -0 heapmark score mm.c -f traces/half.rep -f traces/most.rep
    contains "$output" 'Perf index = 50 (util) + 40 (thru) = 90/100'
}

@test "the 2016 index needs a reference speed, and makes none up" {
    config ALIGNMENT=16 MIN_SPACE=0.1 MAX_SPACE=0.2 MIN_SPEED_RATIO=0.5 MAX_SPEED_RATIO=0.9
    of_2016 >mm.c
    run -0 heapmark score mm.c
    contains "$output" 'Perf index = 60 (util) + ? (thru) = ?/100'
    run -2 heapmark score mm.c -g
    contains "$output" --reference-kops
    run -0 heapmark score mm.c -gV --reference-kops 10
    contains "$output" 'where 5 gets no points and 9 gets all 40'
    [ "${lines[-1]}" = perfidx:100 ]
}

@test "the course's heap limit holds, and any error gives an index of 0" {
    config MAX_HEAP=100
    run -1 --separate-stderr heapmark score mm.c -avg
    contains "$output" 'ERROR [trace 2, small]: '
    [ "$(grep '^ 2 ' <<<"$output" | xargs)" = '2 no - - - -' ]
    [ "$(tail -n 3 <<<"$output")" = $'Terminated with 1 errors\ncorrect:3\nperfidx:0' ]
    heapmark score mm.c --max-heap 1K
}

@test "a file that does not build still gets its autograder lines" {
    classic oops >mm.c
    run -1 --separate-stderr heapmark score mm.c -g
    [ "$(tail -n 2 <<<"$output")" = $'correct:0\nperfidx:0' ]
}

@test "the team is checked unless -a is given, and may have more members or named fields" {
    sed -i 's/"Ada"/""/' mm.c
    run -1 heapmark score mm.c
    contains "$output" 'member 1'
    heapmark score mm.c -a
    classic | sed 's/"", ""/"Bo", "b" "o", "Cy", "cy"/' >mm.c
    run -0 heapmark score mm.c
    contains "$output" $'Member 2 :Bo:bo\nMember 3 :Cy:cy'
    classic | sed 's/team = .*/team = {.id1 = "i", .teamname = "t", .name1 = "n"};/' >mm.c
    run -0 heapmark score mm.c
    contains "$output" $'Team Name:t\nMember 1 :n:i'
}

@test "-t names the folder, missing traces are named, and with none the lab suite is used" {
    config
    mv traces elsewhere
    rm elsewhere/half.rep
    run -0 heapmark score mm.c -t elsewhere -l
    contains "$output" "Only 3 of the course's 4 are there, so its figures will differ. Missing: half.rep"
    contains "$output" 'Results for libc malloc:'
    run -2 heapmark score mm.c -t absent
    run -0 heapmark score seglist -t elsewhere -g
    contains "$output" $'Using every trace in elsewhere/\n'
    contains "$output" correct:2

    run -1 heapmark score mm.c -V --max-heap 1K
    contains "$output" "using heapmark's lab suite"
    contains "$output" realloc2
}

@test "what cannot be scored is refused" {
    run -2 heapmark score
    run -2 heapmark score glibc
    run -2 heapmark score mm.c traces/half.rep
    config MIN_SPACE=0.9 MAX_SPACE=0.5
    run -2 heapmark score mm.c
    contains "$output" 'config.h: MAX_SPACE must be set, and be more than MIN_SPACE'
}

@test "listed traces are found a folder up" {
    config
    mv mm.c config.h "$(mkdir traces/mine && echo traces/mine)"
    mv traces handout
    run -0 heapmark score handout/mine/mm.c -V
    contains "$output" 'util: 72.88%'
}

@test "a lone file takes the config.h that lies with -t, or else its family's use of weights" {
    mkdir mine
    of_2010 >mine/mm.c
    run -0 heapmark score mine/mm.c -t traces -V
    contains "$output" 'util: 70.00%'
    contains "$output" 'Assumed: a trace counts as its header says'
    config MAX_SPACE=0.9 MAX_SPEED=1
    run -0 heapmark score mine/mm.c -t traces -V
    contains "$output" 'util: 76.67%'
    contains "$output" "Assumed: config.h is this course's"
}

@test "a driver with a formula of its own is named, and one with the usual is not" {
    config
    echo 'int main() { p1 = avg_mm_util * UTIL_WEIGHT; perfindex = 100 * (p1 + p2); }' >mdriver.c
    run -0 heapmark score mm.c
    [[ $output != *Assumed* ]]
    cp mdriver.c usual
    for change in 's/avg_mm_util/& * &/' 's/100/120/' 's/}/perfindex -= late; }/' 's/perfindex/grade/'; do
        sed "$change" usual >mdriver.c
        run -0 heapmark score mm.c
        contains "$output" 'mdriver.c has one of its own'
    done
}

@test "with no realloc, only heapmark's own traces are left out" {
    classic | grep -v mm_realloc >mm.c
    run -1 heapmark score mm.c
    contains "$output" 'does not define mm_realloc'
    rm -r traces
    run -0 heapmark score mm.c
    contains "$output" 'left out realloc and realloc2'
    contains "$output" 'Perf index = 22 (util)'
}

@test "state that survives mm_init gives the second replay's utilisation, and is named" {
    classic 'static int again; if (again++) mem_sbrk(16);' >mm.c
    run -0 heapmark score mm.c -V -f traces/half.rep
    contains "$output" 'util: 25.00%'
    contains "$output" 'peaks at 16 bytes in the first replay and 32 in the second'
    run -0 heapmark check mm.c traces/half.rep
    contains "$output" 'State survives mm_init'
}

@test "what a solution prints is pointed out by score, and shown by check" {
    run -0 heapmark score mm.c
    [[ $output != *prints* ]]
    classic 'for (int i = 0; i < 1000; i++) printf("line %d\n", i);' >mm.c
    run -0 heapmark score mm.c
    [ "$(grep -c 'It prints' <<<"$output")" = 1 ]
    run -0 heapmark check mm.c traces/half.rep
    contains "$output" $'line 999\n\nIt printed on half. Add --show-output'
    run -0 heapmark check mm.c traces/half.rep --show-output
    [ "$(grep -c '^line ' <<<"$output")" = 1000 ]
    classic 'printf("out "); fputs("err", stderr); __builtin_trap();' >mm.c
    run -1 heapmark check mm.c traces/half.rep --show-output --no-shrink
    contains "$output" $'What it prints on half:\nout err'
}
