#!/usr/bin/env bats
# plot and report, with the real gnuplot.
# shellcheck disable=SC2154 # `run` sets stderr

load common

KNOWN=$ROOT/tests/fixtures/known.csv

# texts FILE.svg prints each piece of text in the picture. It fails unless the file is sound XML.
texts() {
    python3 -c 'import sys, xml.etree.ElementTree as tree
for text in tree.parse(sys.argv[1]).iter("{http://www.w3.org/2000/svg}text"):
    print("".join(text.itertext()).strip())' "$1"
}

@test "plot leaves each picture beside its data and a script that draws it again" {
    run -0 --separate-stderr heapmark plot "$KNOWN" "$ROOT/tests/formats/programs-1.csv" -o 'a b/c'
    contains "$stderr" "run --details"
    for chart in util rss-util speed speed-ratio tradeoff tradeoff-rss latency scaling lab-index programs-time \
        programs-memory; do
        contains "$output" "a b/c/$chart.png"
        contains "$(head -c 4 "a b/c/$chart.png")" PNG
        [[ -s "a b/c/$chart.dat" ]]
    done
    cd 'a b/c'
    mv speed.png before.png
    LC_ALL=C.UTF-8 run -0 gnuplot speed.gp # in the C locale, 5.4 warns of its own degree sign
    [[ $output == "" ]]
    cmp speed.png before.png
    gnuplot -e "format='pdf'" speed.gp
    [[ $(head -c 4 speed.pdf) == %PDF ]]
}

@test "a report has findings, tables and charts, and its page needs no other file" {
    run -0 heapmark report "$KNOWN" -o out --format svg --title 'Lab <5>'
    contains "$(cat out/report.md)" "- Fastest on the simulated heap, over 3 workloads: fast, 34.20 times"
    contains "$(cat out/tables/util.tex)" 'live-1k & \textbf{90.0\%} & 60.0\%'
    run -1 grep -e '# Real programs' -e '{{' out/report.md
    grep -o 'charts/[a-z-]*\.svg' out/report.md >links
    [[ $(wc -l <links) == 9 ]]
    grep -o 'base64,[^"]*' out/report.html | cut -d, -f2 >embedded
    paste links embedded | while read -r link picture; do
        base64 -d <<<"$picture" | cmp - "out/$link"
    done
    run -1 grep -E '(src|href)="[^d#]|<link' out/report.html
    contains "$(cat out/report.html)" "<h1>Lab &lt;5&gt;</h1>"
    contains "$(texts out/charts/util.svg)" crash
    contains "$(cat out/report.md)" "[Space against speed](#space-against-speed)"
    diff <(grep -o 'href="#[^"]*' out/report.html | cut -d'#' -f2) \
        <(grep -o '<a id="[^"]*' out/report.html | cut -d'"' -f2)
}

@test "names are drawn as typed, in bars and in a heat table, and nothing runs" {
    # shellcheck disable=SC2016
    local names=('a_b^c "q"1' '`touch ran` $(touch ran) @x' "<b>&amp;|it's, {x}" '中文' '#1 \n 100%s')
    for workloads in 2 12; do
        {
            echo allocator,workload,status,util,kops,p50_ns,ops,peak_blocks
            for name in "${names[@]}"; do
                for ((w = 1; w <= workloads; w++)); do
                    quoted=${name//\"/\"\"}
                    echo "\"$quoted\",\"${names[1]} ${w}00\",ok,0.${#name},${#name}000,5,9,${w}00"
                done
            done
        } >names.csv
        heapmark plot names.csv -o out --format svg
        for chart in util speed speed-ratio tradeoff latency scaling lab-index; do
            texts out/$chart.svg >drawn
            for name in "${names[@]}"; do grep -Fxq -- "$name" drawn; done
        done
        texts out/speed.svg | grep -Fx "${names[1]} 200"
    done
    [[ $(find . -name ran) == "" ]]
}

@test "a spreadsheet's copy gives the same report" {
    { echo 'My results' && sed 's/,/;/g; s/\([0-9]\)\.\([0-9]\)/\1,\2/g; s/$/\r/' "$KNOWN"; } |
        iconv -t UTF-16 >saved.csv
    heapmark report "$KNOWN" -o a --format svg
    heapmark report saved.csv -o b --format svg
    diff -r a b
}

@test "two machines share the space charts, and have speed charts of their own" {
    sed 's/,m1$/,m2/; s/^tight/other/' "$KNOWN" >second.csv
    run -0 heapmark plot "$KNOWN" second.csv -o out --format svg
    contains "$output" "2 machines"
    contains "$(cat out/util.dat)" other
    contains "$(cat out/speed-machine-m2.dat)" other
    run -1 grep other out/speed-machine-m1.dat
    [[ ! -e out/speed.svg ]]
}

@test "a run's own file is plotted, also untimed, and also when nothing finished" {
    heapmark run --untimed -a seglist -w coalescing -o run.csv
    run -0 heapmark report run.csv -o out --format pdf
    contains "$output" "No chart of speed"
    contains "$(cat out/report.md)" "(charts/util.png)"
    [[ -s out/charts/util.pdf && -s out/charts/util.png ]]

    printf 'allocator,workload,status,util,kops\nmm,w,crash,,\n' >failed.csv
    heapmark report failed.csv -o failed
    contains "$(cat failed/report.md)" "Failed: 1 of 1 run, by mm"
}

@test "a single cell is enough for every chart but scaling" {
    head -n 1 "$KNOWN" >one.csv
    grep ^tight,live-10k "$KNOWN" >>one.csv
    run -0 --separate-stderr heapmark plot one.csv -o out --format svg
    [[ ${#lines[@]} == 7 ]]
}

@test "a template of one's own is filled in, and a slip in it is named before anything is written" {
    printf '# Mine\n\n{{table means}}\n' >mine.md
    heapmark report "$KNOWN" -o out --template mine.md --format svg
    contains "$(cat out/report.html)" "<h1>Mine</h1>"
    contains "$(cat out/report.md)" "| fast | simulated | 1 | **1.84 ±"

    printf '\n{{table menas}}\n' >>mine.md
    run -2 heapmark report "$KNOWN" -o none --template mine.md
    contains "$output" "mine.md:5: {{table menas}} is unknown"
    [[ ! -e none ]]
    run -2 heapmark report "$KNOWN" -o out --template out/report.md
    contains "$output" "overwrite its own template"
}

@test "bad input, wrong usage and a missing gnuplot are exit 2" {
    sed '3s/,0.8,/,most,/' "$KNOWN" >bad.csv
    run -2 heapmark plot bad.csv -o out
    contains "$output" "bad.csv:3: util 'most' is not a number"
    head -n 1 "$KNOWN" >bare.csv
    run -2 heapmark report bare.csv -o out
    contains "$output" "no rows"
    run -2 heapmark report "$ROOT/tests/formats/grades-1.csv" -o out
    contains "$output" "grades-1.csv holds grades from heapmark score"
    run -2 heapmark plot "$KNOWN"
    contains "$output" "-o DIR"
    run -2 heapmark plot "$KNOWN" -o out --format gif
    contains "$output" "png, svg or pdf"
    run -2 env PATH=/nowhere "$HEAPMARK_BUILD/bin/heapmark" plot "$KNOWN" -o out
    contains "$output" "gnuplot-nox"
    [[ ! -e out ]]
    run -2 heapmark plot "$KNOWN" -o bad.csv
    contains "$output" "bad.csv: cannot make this folder"
}

@test "pictures and tables of an earlier call are kept, and named" {
    { head -n 1 "$KNOWN" && grep ',ok,' "$KNOWN" | head -n 1; } >one.csv
    run -0 heapmark report "$KNOWN" -o out --format svg
    [[ $output != *"earlier call"* ]]
    echo mine | tee out/charts/photo.png >out/tables/mine.tex
    run -0 heapmark report "$KNOWN" -o out --format svg
    [[ $output != *"earlier call"* ]]
    mkdir aside
    mv out/charts/*.svg aside
    mv aside/{util,scaling}.svg out/charts
    run -0 heapmark report one.csv -o out
    contains "$output" "from other results: out/charts/scaling.svg, out/charts/util.svg, out/tables/"
    [[ $output != *photo* && $output != *mine* && -s out/charts/scaling.svg ]]
    run -0 heapmark plot one.csv -o out/charts
    contains "$output" "from other results: out/charts/scaling.svg and out/charts/util.svg."
}

@test "a picture of rough times says so itself" {
    heapmark run --quick -w coalescing -w realloc2 -o quick.csv seglist tlsf
    heapmark plot quick.csv -o quick --format svg
    heapmark plot "$KNOWN" -o full --format svg
    for chart in speed speed-ratio tradeoff lab-index; do
        contains "$(texts quick/$chart.svg)" "take them as rough"
        [[ $(texts full/$chart.svg) != *rough* ]]
    done
    printf '%s\n' allocator,program,status,seconds,rounds,time_ratio,rss_ratio glibc,ls,ok,0.002,1,1,1 \
        tlsf,ls,ok,0.004,1,2,1 >programs.csv
    heapmark plot programs.csv -o brief --format svg
    contains "$(texts brief/programs-time.svg)" "starting up is much of the time: ls"
    contains "$(texts brief/programs-time.svg)" "from one round"
}

@test "a picture of means names who failed, and the workloads that it leaves out" {
    heapmark plot "$KNOWN" -o failed --format svg
    grep -v ^poor, "$KNOWN" >sound.csv
    heapmark plot sound.csv -o sound --format svg
    grep -e ^allocator, -e ^poor, "$KNOWN" >all.csv
    heapmark plot all.csv -o all --format svg
    for chart in tradeoff latency; do
        contains "$(texts failed/$chart.svg)" "did not finish every workload: poor (crash)."
        contains "$(texts all/$chart.svg)" "Did not finish every workload: poor (crash)."
        contains "$(texts all/$chart.svg)" "as not every allocator finished them: odd."
        [[ $(texts sound/$chart.svg) != *@(not finish|Left out)* ]]
    done
}

@test "the axis of time against live blocks takes in the intervals" {
    {
        echo allocator,workload,status,heap,util,kops,kops_low,kops_high,rounds,peak_blocks,ops
        printf 'glibc,%s,ok,system,,%s,9,%s,1000\n' scaling-1k 10000,9000,11000 1000 \
            scaling-10k 2000,800,3000 10000 scaling-100k 1000,450,2000 100000
    } >wide.csv
    heapmark plot wide.csv -o wide --format svg
    grep -qx 'y_high = 5000' wide/scaling.gp # the slowest point is at 1,000 ns, and its end at 2,222
}
