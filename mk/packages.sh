#!/usr/bin/env bash
# packages.sh check GROUP...    name the packages of these groups that are missing; exit 2 if any
# packages.sh install GROUP...  install them with apt-get; without apt-get, the same as check
set -euo pipefail

table=${HEAPMARK_PACKAGES:-$(dirname "$0")/packages.txt}
LOCK_SECONDS=${LOCK_SECONDS:-600}
read -ra compiler <<<"${CC:-cc}"

is_present() {
    local package=$1 what=${2#*:}
    case $2 in
    "command:\$CC") command -v "${compiler[0]}" ;;
    command:*) command -v "$what" ;;
    header:*) echo "#if !__has_include(<$what>)"$'\n#error\n#endif' | "${compiler[@]}" -E -x c - ;;
    library:*) PATH=$PATH:/sbin:/usr/sbin ldconfig -p | grep -F "$what" ;;
    file:*) compgen -G "$what" ;;
    only:*) [[ $(uname -m) != "$what" ]] || is_present "$package" - ;;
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

# Tries again while another apt holds a lock. apt's own DPkg::Lock::Timeout covers only dpkg's, and
# not those of the lists and the archives.
patient_apt() {
    local log status waited=no deadline=$((SECONDS + LOCK_SECONDS))
    log=$(mktemp)
    while :; do
        status=0
        "${as_root[@]}" apt-get "$@" 2>"$log" || status=$?
        if ((status == 0 || SECONDS >= deadline)) || ! grep -q 'Could not get lock' "$log"; then
            break
        fi
        [[ $waited == yes ]] || echo "setup: another apt is running; waiting up to $LOCK_SECONDS s for it" >&2
        waited=yes
        sleep 1
    done
    cat "$log" >&2
    rm -f "$log"
    return $status
}

# Prints the installed packages that installing these would remove.
displaced_by() {
    { LC_ALL=C apt-get --simulate install --no-install-recommends "$@" 2>/dev/null || true; } |
        awk '$1 == "Remv" { printf "%s%s", gap, $2; gap = " " }'
}

# Prints those of the packages that remove nothing, and says which are left out.
harmless_of() {
    local name displaced together
    together=$(displaced_by "$@")
    for name in "$@"; do
        displaced=${together:+$(displaced_by "$name")}
        if [[ -z $displaced ]]; then
            echo "$name"
        else
            echo "setup: $name would remove $displaced; going on without it" >&2
            [[ $name != gcc-multilib ]] || multilib_proper
        fi
    done
}

# gcc-multilib conflicts with cross compilers only for its link /usr/include/asm, which heapmark can
# do without. The 32-bit libraries are in the package that it depends on.
multilib_proper() {
    local name
    name=$(LC_ALL=C apt-cache depends gcc-multilib | grep -oE 'gcc-[0-9]+-multilib' | head -n 1 || true)
    if [[ -n $name && -z $(displaced_by "$name") ]]; then
        echo "setup: $name gives heapmark its 32-bit builds instead" >&2
        echo "$name"
    fi
}

install_all() {
    local as_root=(env DEBIAN_FRONTEND=noninteractive LC_ALL=C) names=() package name
    if [[ $(id -u) != 0 ]]; then
        if ! command -v sudo >/dev/null; then
            echo "setup: there is no sudo here. As root, install: $*" >&2
            exit 2
        fi
        as_root=(sudo "${as_root[@]}")
    fi
    patient_apt update || echo "setup: trying with the package lists at hand" >&2
    for package in "$@"; do
        name=$(available_name "$package")
        if [[ -n $name ]]; then
            names+=("$name")
        else
            echo "setup: this system offers no $package; going on without it" >&2
        fi
    done
    mapfile -t names < <(harmless_of "${names[@]}")
    ((${#names[@]} == 0)) ||
        patient_apt install -y --no-install-recommends --no-remove "${names[@]}"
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
