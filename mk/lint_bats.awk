# Finds lines of bats tests that do not check what they seem to. A test fails only through `set -e`.

function refuse(why) {
    printf "%s:%d: %s\n", FILENAME, FNR, why
    failed = 1
}

# The statement without its comment, its quoted text and whatever is inside brackets.
function outline(text,    before) {
    gsub(/\\.|'[^']*'|"([^"\\]|\\.)*"|(^| )#[^\n]*/, "Q", text)
    do {
        before = text
        gsub(/\([^()]*\)|\{[^{}]*\}|\[\[([^]]|\][^]])*\]\]/, "B", text)
    } while (text != before)
    return text
}

FNR == 1 { statement = here_document = "" }
here_document { if ($1 == here_document) here_document = ""; next }
match($0, /[^<]<<-?'?[A-Z]+/) { here_document = substr($0, RSTART, RLENGTH); gsub(/^.|[^A-Z]/, "", here_document) }
/^[^ ].*\{$|^\}$/ { statement = ""; next }

{
    statement = statement $0
    text = outline(statement)
    if (text ~ /(\\|&&|\|)$|['"({]|\[\[/) {
        if (!sub(/\\$/, "", statement)) statement = statement "\n"
        next
    }
    if (text ~ /^ *([A-Za-z_]+=[^ ]* +)*run / && statement !~ /run +(--[a-z-]+ +)*(!|"?-[0-9$"])/)
        refuse("give run the status that it should see, as in `run -0`")
    if (text ~ /run ! grep/)
        refuse("`run ! grep` passes when the file is missing: use `run -1 grep`")
    if (text !~ /\|\||^ *(if|elif|while|until) /) {
        if (text ~ /^ *! /) refuse("`! command` cannot fail a test: use `run -1 command`")
        if (text ~ /&&/ && text !~ /&& *(continue|break|return)/)
            refuse("a failure before && cannot fail a test: write two commands")
    }
    if (text ~ /[^|]\| *(head|grep -[A-Za-z]*q)/ && text !~ /head -[cn] -/)
        refuse("under pipefail, a reader that stops early can fail the writer: use <(...)")
    statement = ""
}

END { exit failed }
