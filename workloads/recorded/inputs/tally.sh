#!/usr/bin/env bash
# tally.sh FILE: ranks the sections and visitors of a web server's log, in the shell alone.
declare -A bytes_of visitors_of
mapfile -t lines <"$1"

section_of() {
    local path=${1#\"/}
    path=${path%%[/?\"]*}
    section=${path:0:4}
}

for line in "${lines[@]}"; do
    read -r _ who method url status bytes <<<"$line"
    [[ $status == 200 && $method =~ ^(GET|HEAD)$ ]] || continue
    section_of "$url"
    bytes_of[$section]=$((${bytes_of[$section]:-0} + bytes))
    [[ ${visitors_of[$section]} == *" $who"* ]] || visitors_of[$section]+=" $who"
done
for section in "${!bytes_of[@]}"; do
    printf '%-6s %9d%s\n' "${section^^}" "${bytes_of[$section]}" "${visitors_of[$section]//visitor/#}"
done
