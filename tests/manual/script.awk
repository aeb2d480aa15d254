# Turns a page of the manual into a bash script that runs its commands. page.bash runs the script.
#
#   ```sh                     commands, which must succeed
#   ```console                "$ command" (continued by "> "), then output that it must print, where
#                             "..." stands for any text, or alone for any lines; blanks may differ
#   # exits with N            after a command: the status that it must have
#   <!-- test: COMMAND -->    a step that the reader does not see
#   <!-- file: NAME -->       saves the next block
#   <!-- not run: REASON -->  skips the next block
#
# A command in any other block is an error. furnish() in tests/cli/manual.bats makes the files that
# every page starts with. To try one page: PAGES=docs/student.md bats -f commands tests/cli/manual.bats

function refuse(why) {
    printf "%s:%d: %s\n", FILENAME, FNR, why >"/dev/stderr"
    failed = 1
}

function quoted(text) {
    gsub(/'/, "'\\''", text)
    return "'" text "'"
}

function looks_like_a_command(text) {
    return text ~ /^[ \t]*(- run: )?(\$ |(sudo |[.a-z\/]*\/)?(heapmark|make|cc|gcc|git|gnuplot) +[-a-z]|benchmarks\/[a-z]+\.sh)/
}

function flush(    status) {
    if (command == "") return
    status = match(command, /# exits with [0-9]+/) ? substr(command, RSTART + 13, RLENGTH - 13) : 0
    printf "step %d %d %s %s\n", start, status, quoted(command), quoted(expected)
    command = expected = ""
}

function add(text) {
    if (command == "") start = FNR
    command = command text "\n"
}

function comment(key,    text) {
    text = $0
    sub("^ *<!-- " key ": *", "", text)
    sub(/ *--> *$/, "", text)
    return text
}

!kind && /^ *<!-- test:/ { add(comment("test")); flush(); next }
!kind && /^ *<!-- file:/ { mark = "file"; name = comment("file"); next }
!kind && /^ *<!-- not run:/ {
    mark = "skipped"
    if (split(comment("not run"), words, " ") < 3) refuse("say why the block cannot be run")
    next
}

/^ *(```|~~~)/ && !kind {
    indent = match($0, /[`~]/)
    language = $0
    gsub(/[ `~]/, "", language)
    kind = mark ? mark : language ~ /^(sh|bash|shell)$/ ? "sh" : language == "console" ? "console" : "text"
    mark = contents = ""
    next
}

/^ *(```|~~~) *$/ {
    flush()
    if (kind == "file") printf "printf %%s %s >%s\n", quoted(contents), quoted(name)
    kind = ""
    next
}

kind { $0 = substr($0, indent) }
kind == "file" { contents = contents $0 "\n" }
kind == "text" && looks_like_a_command($0) { refuse("a command belongs in an sh or console block") }
!kind && /^(    |\t)/ && looks_like_a_command($0) { refuse("a command belongs in an sh or console block") }
!kind && mark && NF { refuse("no block follows the mark"); mark = "" }

# A block is one step, so that loops stay whole, but a command that may fail is a step by itself.
kind == "sh" {
    if (/# exits with/ && command !~ /\\\n$/) flush()
    add($0)
    if (/# exits with/) flush()
}

kind == "console" {
    if (/^\$ /) { flush(); add(substr($0, 3)) }
    else if (command == "") refuse("output with no command before it")
    else if (/^> / && expected == "") add(substr($0, 3))
    else expected = expected $0 "\n"
}

END {
    if (kind) refuse("a block is not closed")
    exit failed
}
