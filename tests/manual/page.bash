#!/usr/bin/env bash
# page.bash PAGE.md: runs the page's commands in order, in the current folder, and stops at the first
# whose status or output is not as the page shows. script.awk says how a page is read.
set -euo pipefail

page=$1
printed=$(mktemp)

# Drops empty lines, and makes each run of blanks one space.
squeeze() {
    awk 'NF { $1 = $1; print }'
}

# shows EXPECTED: whether a run of whole lines of the output matches it.
shows() {
    local pattern
    pattern=$(squeeze <<<"$1" | sed -e 's/^\.\.\.$/(.*\\n)*?/' -e t \
        -e 's/[][\\*?+(){}|^$.]/\\&/g' -e 's/\(\\\.\)\{3\}/.*/g' -e 's/$/\\n/' | tr -d '\n')
    LC_ALL=C grep -qzP "(?m)^$pattern" <(squeeze <"$printed")
}

# Reports the step that the script ended in, if any.
finish() {
    local output
    output=$(tail -n 60 "$printed")
    rm -f "$printed"
    [[ -n ${step_line:-} ]] || return 0
    printf '%s:%s: %s\n%s\nIt printed:\n%s\n' "$page" "$step_line" "$step_fault" "$step_command" "$output" >&4
    exit 1
}

# step LINE STATUS COMMAND EXPECTED. Steps share this shell, so a cd or a variable lasts.
step() {
    local step_status=0
    step_line=$1 step_command=$3 step_fault="this did not exit with $2:"
    if (($2 == 0)); then
        eval "$3" >"$printed" 2>&1
    else
        eval "$3" >"$printed" 2>&1 || step_status=$?
        ((step_status == $2))
    fi
    step_fault="this did not print"$'\n'"$4""The command:"
    [[ -z $4 ]] || shows "$4"
    step_line=
}

exec 4>&2 </dev/null
trap finish EXIT
script=$(awk -f "${BASH_SOURCE[0]%/*}/script.awk" "$page")
eval "$script"
