#!/usr/bin/env bash
# packages.sh check GROUP...    name the packages of these groups that are missing; exit 2 if any
# packages.sh install GROUP...  install them with apt-get; without apt-get, the same as check
set -euo pipefail

table=${HEAPMARK_PACKAGES:-$(dirname "$0")/packages.txt}
read -ra compiler <<<"${CC:-cc}"

is_present() {
    local package=$1 what=${2#*:}
    case $2 in
    "command:\$CC") command -v "${compiler[0]}" ;;
    command:*) command -v "$what" ;;
    header:*) echo "#if !__has_include(<$what>)"$'\n#error\n#endif' | "${compiler[@]}" -E -x c - ;;
    library:*) PATH=$PATH:/sbin:/usr/sbin ldconfig -p | grep -F "$what" ;;
    file:*) compgen -G "$what" ;;
    -) dpkg-query -W -f '${Status}' "$package" | grep 'ok installed' ;;
    esac >/dev/null 2>&1
}

missing_in() {
    local package groups probe group
    while read -r package groups probe; do
        [[ -n $package && $package != \#* ]] || continue
        for group in "$@"; do
            [[ ,$groups, == *,$group,* ]] || continue
            is_present "$package" "$probe" || echo "$package"
            break
        done
    done <"$table"
}

# Prints the first of the names joined by | that this release has, if any.
available_name() {
    local name
    for name in ${1//|/ }; do
        if LC_ALL=C apt-cache policy "$name" | grep 'Candidate: [^(]' >/dev/null; then
            echo "$name"
            return
        fi
    done
}

install_all() {
    local as_root=(env DEBIAN_FRONTEND=noninteractive) names=() package name
    if [[ $(id -u) != 0 ]]; then
        if ! command -v sudo >/dev/null; then
            echo "setup: there is no sudo here. As root, install: $*" >&2
            exit 2
        fi
        as_root=(sudo "${as_root[@]}")
    fi
    "${as_root[@]}" apt-get update || echo "setup: trying with the package lists at hand" >&2
    for package in "$@"; do
        name=$(available_name "$package")
        if [[ -n $name ]]; then
            names+=("$name")
        else
            echo "setup: this system offers no $package; going on without it" >&2
        fi
    done
    ((${#names[@]} == 0)) ||
        "${as_root[@]}" apt-get install -y --no-install-recommends "${names[@]}"
}

action=$1
shift
mapfile -t missing < <(missing_in "$@")

if ((${#missing[@]} == 0)); then
    [[ $action == check ]] || echo "setup: nothing is missing"
elif [[ $action == check ]]; then
    echo "Missing packages: ${missing[*]}" >&2
    goal=$(printf '%s\n' "$@" | grep -xE 'fuzz|recordings' || true)
    echo "Run 'make setup${goal:+ $goal}' to install them." >&2
    exit 2
elif command -v apt-get >/dev/null; then
    install_all "${missing[@]}"
else
    echo "setup: there is no apt-get here. Install what your system calls these Debian packages:" >&2
    printf '  %s\n' "${missing[@]}" >&2
    # Only what the build itself lacks is reason to stop.
    [[ -z $(missing_in build) ]] || exit 2
fi
