# shellcheck shell=bash
# For the tests of `record` and `convert`. The programs that they record are on the PATH.

RECORDEES=$HEAPMARK_BUILD/recordees
PATH=$RECORDEES:$PATH

# operations TRACE prints its operations alone, one to a line.
operations() {
    zstd -qdcf "$1" | grep '^[arfcm] '
}

# holds TRACE OPERATION... fails, showing the difference, unless those are exactly its operations.
holds() {
    diff <(operations "$1") <(printf '%s\n' "${@:2}")
}

# length_is TRACE COUNT
length_is() {
    diff <(operations "$1" | wc -l) <(echo "$2")
}

# The operations of a trace, with blocks numbered as they start, so that two can be compared.
renumbered() {
    operations "$1" | awk '{
        id = $2
        if (id >= 0 && !(id in number)) number[id] = blocks++
        if (id >= 0) $2 = number[id]
        print
        if ($1 == "f" || ($1 == "r" && $3 == 0)) delete number[id]
    }'
}

# heapmark reads the trace without a warning.
is_valid() {
    heapmark convert "$1" /dev/null 2>validity.txt && ! grep warning validity.txt
}

# What `calls common` does.
export COMMON_CALLS='a 0 10
c 1 21
r 0 5000
r 2 32
r 2 40
m 3 100 64
m 4 256 128
m 5 33 32
a 6 0
f -1
r 2 0
f 0
f 1
f 3
f 4
f 5
f 6'
