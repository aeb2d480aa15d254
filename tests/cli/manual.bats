#!/usr/bin/env bats
# The manual's commands are run as they are printed. tests/manual/script.awk says how a page is read.

load common

PAGE=$ROOT/tests/manual/page.bash

pages() {
    find "$ROOT/README.md" "$ROOT/docs" "$ROOT/allocators" -name '*.md' | sort
}

commands() {
    heapmark --help | awk '/^  [a-z]+  / { print $1 }'
}

# Fills the current folder with what every page takes its reader to have.
furnish() {
    mkdir -p traces submissions/{alice,bob}
    heapmark gen coalescing -o traces/coalescing.rep
    heapmark gen realloc2 -o traces/realloc2.rep
    cp "$ROOT/allocators/seglist.c" mm.c
    cp "$ROOT/allocators/seglist.c" submissions/alice/mm.c
    cp "$ROOT/allocators/tlsf.c" submissions/bob/mm.c
    cp "$ROOT/tests/manual/app.c" .
    cc app.c -o app
    ln -s "$HEAPMARK_BUILD" build
    cp -r "$ROOT/allocators" .
    ln -s "$ROOT/workloads" .
    git init -q
    git config user.name test
    git config user.email test@example.invalid
    git add mm.c
    git commit -qm 'Start'
    git commit -qm 'Go on' --allow-empty
}

# anchors PAGE prints the names that links may give its headings.
anchors() {
    sed -n 's/^#\+ //p' "$1" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-'
}

@test "every page's commands run, and print what it shows" {
    local page folder failed=0
    export -f plant
    export GIT_CONFIG_GLOBAL=/dev/null
    mkdir start
    (cd start && furnish)
    for page in ${PAGES:-$(pages)}; do
        [[ $page == /* ]] || page=$ROOT/$page
        folder=$(mktemp -d page.XXXXXX)
        cp -a start/. "$folder"
        env -C "$folder" timeout 300 "$PAGE" "$page" || failed=1
    done
    ((failed == 0))
}

# shellcheck disable=SC2016 # the backquotes are Markdown
@test "a page fails for a wrong status, a wrong output, or a command that would not be run" {
    local text
    for text in '```sh\nfalse\ntrue\n```' '```sh\nfalse | cat\n```' '```sh\ntrue # exits with 1\n```' \
        '```console\n$ echo 12 3\n2 3\n```' '```console\n$ echo 1 23\n1 2\n```' \
        '```console\n$ seq 3\n1\n3\n```' '```console\n$ seq 3\n3\n...\n1\n```' \
        '```console\n$ echo a\n*\n```' '```console\n1\n```' '<!-- test: false -->' '```sh\ntrue' \
        '```\nheapmark list\n```' '    heapmark list' '<!-- not run: -->\n```sh\ntrue\n```'; do
        printf '%b\n' "$text" >page.md
        run -1 "$PAGE" page.md
        contains "$output" "page.md:"
    done
    printf '%b\n' '<!-- file: a -->\n```\n1   x\n2\n3\n```' '```console\n$ cat a\n1 x\n...\n3\n```' \
        '```sh\nfalse # exits with 1\ntouch ran\n```' \
        '<!-- not run: it would fail -->\n```sh\nfalse\n```' >page.md
    "$PAGE" page.md
    [ -e ran ]
}

@test "make bench, which the README shows at full size, writes a report" {
    make -s -C "$ROOT" bench BUILD="$PWD/build" PRODUCT= HEAPMARK="$HEAPMARK_BUILD/bin/heapmark" \
        ALLOCATORS=seglist WORKLOADS=coalescing OPTIONS=--quick PROGRAMS=no FORMAT=svg REPORT="$PWD/latest"
    [ "$(field latest/results.csv seglist coalescing peak_heap)" = 12400 ]
    grep -q '<img' latest/report.html
}

@test "every link leads to a file and a heading, and the README lists every page" {
    local page link file
    for page in $(pages); do
        while read -r link; do
            file=${page%/*}/${link%%#*}
            [[ $link != '#'* ]] || file=$page
            [ -e "$file" ] || contains "$page" "a file $link"
            [[ $link != *'#'* ]] || grep -qxF -- "${link#*#}" <(anchors "$file") ||
                contains "$page" "a heading $link"
        done < <(grep -oP '\]\((?!https?:)\K[^)]+' "$page")
        [[ $page != "$ROOT"/docs/* ]] || contains "$(cat "$ROOT/README.md")" "(docs/${page##*/})"
    done
}

# shellcheck disable=SC2016 # the backquotes are Markdown
@test "every option, command and make target that the prose names exists" {
    local command word
    for command in $(commands); do
        heapmark "$command" --help
    done >help.txt
    pages | xargs -d '\n' grep -ohP '(?<!`)`[^`]+`' >quoted.txt
    grep -oP '^`(heapmark [^`]*?)?\K--[a-z-]+' quoted.txt | sort -u >options
    while read -r word; do
        grep -qE -e "$word([^a-z-]|$)" help.txt || contains "--help" "the option $word"
    done <options
    grep -oP '^`heapmark \K[a-z]+' quoted.txt | sort -u >named
    run -1 grep -vxFf <(commands) named
    make -s -C "$ROOT" BUILD="$PWD/build" help | awk '{ print $2 }' >targets
    grep -oP '^`make \K[a-z ]*[a-z]' quoted.txt | tr ' ' '\n' >named
    run -1 grep -vxFf targets named
}

@test "every page that the code names exists" {
    local page
    for page in $(cd "$ROOT" && grep -rhoIE 'docs/[a-z-]+\.md' allocators benchmarks harness mk plots reports/*.*); do
        [ -e "$ROOT/$page" ] || contains "docs/" "$page"
    done
}

@test "every command is in the manual, and its help has an example" {
    local command
    contains "$(commands)" history
    for command in $(commands); do
        grep -q "^| \`${command}[ \`]" "$ROOT/docs/commands.md"
        contains "$(heapmark "$command" --help)" "  heapmark $command"
    done
}
