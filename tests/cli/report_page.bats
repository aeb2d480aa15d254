#!/usr/bin/env bats
# The report of a class, and its page in a real browser.

load common

# class_results COUNT: sN has a util of N/4 % and runs at 50 N Mops/s, but s2 ties with s3, and s4 crashes.
class_results() {
    echo allocator,workload,status,util,ceiling,kops,kops_low,kops_high,ops,p50_ns,p99_ns,p999_ns
    awk -v count="$1" 'BEGIN {
        for (n = 1; n <= count; n++) {
            k = n == 2 ? 3 : n
            figures = k / 400 ",1," k * 50000 "," k * 49000 "," k * 51000 ",9," k "," 2 * k "," 3 * k
            print "s" n ",one,ok," figures
            print "s" n ",two," (n == 4 ? "crash,,,,,,9,,," : "ok," figures)
        }
    }'
}

@test "a class has short charts that name its best and worst" {
    class_results 100 >class.csv
    heapmark report class.csv -o out --format svg
    contains "$(cat out/report.md)" "- 99 of 100 valid."
    for chart in util speed speed-ratio latency lab-index tradeoff; do
        height=$(grep -m 1 -o ' height="[0-9]*' "out/charts/$chart.svg")
        ((${height#*\"} > 100 && ${height#*\"} < 1000))
        grep -q 's100<' "out/charts/$chart.svg"
        grep -q 's1<' "out/charts/$chart.svg"
    done
}

@test "tables sort and filter from the keyboard, fetch nothing, and are whole without scripts" {
    class_results 45 >class.csv
    heapmark report class.csv -o out --format svg
    HOME=$PWD PYTHONPATH=$ROOT/tests/cli timeout 120 python3 -B - <<'END'
from browser import Page

def table(caption):
    return f"[...document.querySelectorAll('p + table')].find(t => t.previousElementSibling.textContent.includes('{caption}'))"

def check(caption, want):
    got = page.value(f"[...{table(caption)}.tBodies[0].rows].filter(r => r.offsetHeight).map(r => r.cells[0].textContent)")
    assert got == [f"s{n}" if isinstance(n, int) else n for n in want], got

def sort(caption, heading):
    page.value(f"[...{table(caption)}.querySelectorAll('button')].find(b => b.textContent == '{heading}').focus()")
    page.press("Enter")

MEANS, WORST, UTIL = "Means,", "worst workload", "Utilisation"
everyone, rising = list(range(1, 46)), [1, 2, 3, *range(5, 46)]
falling = [*range(45, 4, -1), 2, 3, 1]
with Page() as page:
    page.open("out/report.html")
    sort(MEANS, "Mops/s")  # "50.0 ±2%" to "2,250 ±2%"
    check(MEANS, rising + [4])
    page.press(" ")
    check(MEANS, falling + [4])
    page.press("Tab")
    page.press("Enter")  # util: "0.2%" to "11.2%"
    check(MEANS, rising + [4])
    assert page.value("[...document.querySelectorAll('[aria-sort=ascending]')].map(h => h.textContent)") == ["util"]
    sort(MEANS, "allocator")
    check(MEANS, everyone)
    sort(WORST, "lowest speed")  # "one (1,000 Mops/s)"
    page.press("Enter")
    check(WORST, [*range(45, 3, -1), 2, 3, 1])

    sort(UTIL, "two")
    page.press("Enter")
    check(UTIL, falling + [4, "(ceiling)"])
    page.press("Enter")
    check(UTIL, everyone + ["(ceiling)"])
    page.value(f"{table(UTIL)}.previousElementSibling.querySelector('input').focus()")
    page.call("Input.insertText", text="S4")
    check(UTIL, [4, *range(40, 46), "(ceiling)"])
    page.call("Input.insertText", text=" crash")
    check(UTIL, [4, "(ceiling)"])
    assert page.value("document.activeElement.nextElementSibling.value") == "1 of 45 rows"
    schemes = {sent["request"]["url"].split(":")[0] for sent in page.seen("Network.requestWillBeSent")}
    assert schemes == {"file", "data"}, schemes
    assert not page.seen("Runtime.exceptionThrown")

    page.open("out/report.html", scripts=False)
    check(UTIL, everyone + ["(ceiling)"])
    assert page.value("document.querySelectorAll('button, input').length") == 0
END
}
