# shellcheck shell=bash
# Bash completion for heapmark. It asks the program itself for commands, options and names.

_heapmark() {
    local program=$1 word=$2 before=$3 command=${COMP_WORDS[1]} choices='' i
    COMPREPLY=()
    for ((i = 2; i < COMP_CWORD; i++)); do
        if [[ ${COMP_WORDS[i]} == -- ]]; then
            ((i + 1 < COMP_CWORD)) || mapfile -t COMPREPLY < <(compgen -c -- "$word")
            return
        fi
    done

    if ((COMP_CWORD == 1)); then
        choices="--help --version $("$program" --help | awk '/^  [a-z]+  / { print $1 }')"
    elif [[ $word == -* ]]; then
        choices=$("$program" "$command" --help 2>/dev/null |
            sed -n 's/^ \{2,6\}\(-[^-], \)\{0,1\}\(--[a-z0-9-]*\).*/\2/p')
    else
        case $command:$before in
        *:--format) choices='png svg pdf' ;;
        *:-w | *:--workload | gen:gen | info:info)
            choices=$("$program" list --names workloads && "$program" list --names suites)
            ;;
        *:-a | *:--allocator | run:run | score:score | check:check | dump:dump | compare:compare)
            choices=$("$program" list --names allocators)
            ;;
        list:*) choices='allocators workloads suites' ;;
        esac
        # Wherever a name goes, so does a file.
        [[ $command == list ]] || mapfile -t COMPREPLY < <(compgen -f -- "$word")
    fi
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o filenames -o default -F _heapmark heapmark
