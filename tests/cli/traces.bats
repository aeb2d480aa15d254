#!/usr/bin/env bats
# Reading .rep files in every form that people have them, and refusing those that are wrong.
# shellcheck disable=SC2154 # bats sets stderr

load common

BODY='a 0 100\na 1 30\nr 0 200\nf 1\nf 0\n'

# fact WORKLOAD LABEL prints the first value on that line of `info`.
fact() {
    heapmark info "$1" 2>/dev/null | sed -n "s/^ *$2  *\([^ ]*\).*/\1/p" | sed -n 1p
}

write() { printf '%b' "$1" >"${2:-t.rep}"; }

same_as_clean() {
    write "20000\n2\n5\n1\n$BODY" clean.rep
    run -0 --separate-stderr heapmark info "$1"
    [ "$stderr" = "" ]
    [ "$(fact "$1" 'peak payload')" = 230 ]
    [ "$(fact "$1" 'trace hash')" = "$(fact clean.rep 'trace hash')" ]
}

# refused TEXT LINE CAUSE
refused() {
    write "$1"
    run -2 heapmark info t.rep
    contains "$output" "t.rep:$2: "
    contains "$output" "$3"
}

@test "every header, and none" {
    for header in '1\n2\n5\n0\n' '3\n2\n5\n230\n' '2\n5\n' '' '20000 2 5 1\n' 'A trace of mine\n\n2\n5\n' \
        '2024 results\n2\n5\n' 'a trace of mine\n2\n5\n' '# note\n2 # ids\n5\n'; do
        write "$header$BODY"
        same_as_clean t.rep
    done
}

@test "what editors do to a file changes nothing" {
    for text in 'a 0 100\r\na 1 30\r\nr 0 200\r\nf 1\r\nf 0\r\n' 'a 0 100\ra 1 30\rr 0 200\rf 1\rf 0' \
        '\n a 0 100 \n\nA\t1\t30\nR 0 200 # grow\nF 1\nf 0' "\xef\xbb\xbf2\n5\n$BODY\x1a" \
        'a\xc2\xa00 100\na 1 +30\nr 0 200\nf 1\nf 0\n' \
        'a 99999999999999 100\na 7 30\nr 99999999999999 200\nf 7\nf 99999999999999\n'; do
        write "$text"
        same_as_clean t.rep
    done
}

@test "UTF-16 and compression are found by content" {
    for encoding in UTF-16 UTF-16LE UTF-16BE UTF-32; do
        printf '%b' "2\r\n5\r\n# 汉字\r\n$BODY" | iconv -f UTF-8 -t $encoding >t.rep
        same_as_clean t.rep
        zstd -q <t.rep >packed
        same_as_clean packed
    done
}

@test "a CRLF that straddles the reader's buffers is one line end" {
    awk 'BEGIN { for (i = 0; i < 99999; i++) printf "a %d 8\r\n", i; print "x" }' >t.rep
    run -2 heapmark info t.rep
    contains "$output" "t.rep:100000: unknown operation 'x'"
}

@test "NULL, zero sizes, reused ids and leaks" {
    write 'f -1\nr 4 10\nr 4 0\na 4 0\nf 4\nc 4 16\nm 5 8 64\n'
    for kind in malloc calloc aligned 'realloc of NULL' 'realloc to 0' free 'free of NULL'; do
        [ "$(fact t.rep "$kind")" = 1 ]
    done
    [ "$(fact t.rep operations) $(fact t.rep 'peak payload') $(fact t.rep 'never freed')" = "7 24 2" ]
    heapmark run --quick -w t.rep seglist glibc
}

@test "a size that is left out is the previous one, with one warning" {
    write 'a 0 40\na 1\nf 0\na 2\na 3\n'
    run -0 --separate-stderr heapmark info t.rep
    [ "${#stderr_lines[@]}" = 1 ]
    contains "$stderr" "t.rep:2: the size is left out (3 in all)"
    [ "$(fact t.rep 'peak payload')" = 120 ]
}

@test "the header's count is where a trace stops" {
    write "1\n2\n2\n0\n$BODY"
    run -0 heapmark info t.rep
    contains "$output" "with 3 more left; to include them, change that number to 5"
    [ "$(fact t.rep operations)" = 2 ]
    write "2\n9\n$BODY"
    run -0 heapmark info t.rep
    contains "$output" "t.rep:2: the header says 9 operations but there are 5; the file may be cut short"
}

@test "a wrong trace is refused with its line and cause" {
    refused 'a 0 8\nf 0\nf 0\n' 3 "free of id 0, which is not live"
    refused 'a 0 8\nf 5\n' 2 "free of id 5"
    refused 'a 0 8\n\na 0 8\n' 3 "still live"
    refused 'a 0 -8\n' 1 "the size '-8' is negative"
    refused 'a 0 99999999999999999999\n' 1 "too large"
    refused 'a 0 1,024\n' 1 "'1,024' is not a whole number"
    refused 'a 0 8\nx 0\n' 2 "unknown operation 'x'"
    refused 'a 0 8 9\n' 1 "unexpected '9'"
    refused 'a 0\n' 1 "the size is missing"
    refused 'a -1 8\n' 1 "only f takes it"
    refused 'm 0 8 24\n' 1 "not a power of two"
    refused '1\n2\n3\na 0 8\n' 4 "3 numbers"
    refused '' 1 "the file is empty"
    refused '2\n5\n' 2 "no operation"
    refused 'a 0 8\nf\0 0\n' 2 "not a text file"
    refused '# heapmark-trace: 2\na 0 8\n' 1 "needs a newer heapmark"
}

@test "a compressed file that is cut off, or packed another way, is refused" {
    heapmark gen binary -o whole.rep.zst
    head -c -5 whole.rep.zst >cut.rep.zst
    run -2 heapmark info cut.rep.zst
    contains "$output" "cut.rep.zst:"
    contains "$output" "cut off"
    echo 'a 0 8' | xz >t.rep.xz
    run -2 heapmark info t.rep.xz
    contains "$output" "packed with xz"
}

@test "gzip is read whole, in several members or padded, and refused if cut off or damaged" {
    heapmark gen random -o plain.rep
    { head -c 9999 plain.rep | gzip; tail -c +10000 plain.rep | gzip; head -c 512 /dev/zero; } >t.rep.gz
    [ "$(fact t.rep.gz 'trace hash')" = "$(fact random 'trace hash')" ]
    gzip <"$ROOT/workloads/synthetic/random.spec" >spec.gz
    [ "$(fact spec.gz 'trace hash')" = "$(fact random 'trace hash')" ]
    gzip <plain.rep | head -c -3 >cut.gz
    run -2 heapmark info cut.gz
    contains "$output" "cut off"
    { gzip <plain.rep | head -c -8; echo 'bad sums'; } >damaged.gz
    run -2 heapmark info damaged.gz
    contains "$output" "the compressed data is damaged"
}

@test "the limits" {
    refused '1\n250000001\na 0 8\n' 2 "limit of 250,000,000"
    refused 'a 0 1152921504606846977\n' 1 "limit of 2^60"
    refused "$(seq -f 'a %g 1152921504606846976' 20)" 8 "limit of 2^63"
    refused "a 0 8\n#$(printf '%65536s' '')\n" 2 "longer than the limit of 65,536"
    write "a 0 8\n#$(printf '%65535s' '')\n"
    heapmark info t.rep
}

@test "memory follows the blocks, and an endless line is refused, under a memory cap" {
    write 'a 18446744073709551614 8\n'
    (ulimit -v 65536 && heapmark info t.rep)
    run -2 bash -c 'ulimit -v 65536 && yes | tr -d "\n" | heapmark info -'
    contains "$output" "longer than the limit"
}

@test "a written trace reads back the same, plain, compressed or classic" {
    for file in t.rep t.rep.zst; do
        heapmark gen vectors -o $file
        [ "$(fact $file 'trace hash')" = "$(fact vectors 'trace hash')" ]
    done
    zstd -dc t.rep.zst | cmp - t.rep
    write '# thread: 2\nf -1\nr 9 5000\nc 7 0\nr 9 0\nm 9 8 64\nr 7 3\n' odd.rep
    [ "$(heapmark gen odd.rep --classic | tr '\n' ,)" = "5000,3,5,1,a 0 5000,a 1 1,f 0,a 2 8,r 1 3," ]
    contains "$(heapmark gen odd.rep)" "# thread: 2"
}

@test "folders, suites, and files that share a name" {
    mkdir alice bob empty
    write "$BODY" alice/binary.rep
    write "$BODY" bob/binary.rep
    echo 'not a trace' >alice/README
    printf '# mine\nalice\nbob/binary.rep\nbinary\nalice/binary.rep\n' >my.suite
    [ "$(heapmark info my.suite | grep -x '[a-z/]*binary' | xargs)" = "alice/binary bob/binary binary" ]
    run -2 heapmark info empty
    contains "$output" "empty holds no .rep"
    echo my.suite >>my.suite
    run -2 heapmark info my.suite
    contains "$output" "in a circle"
}

@test "format 1 opens whole" {
    local sample=$ROOT/tests/formats/trace-1.rep
    [ "$(fact "$sample" operations) $(fact "$sample" threads) $(fact "$sample" phases)" = "9 2 2" ]
    [ "$(fact "$sample" 'trace hash')" = 83b9ba5235975fdb ]
}

@test "info counts sizes and lifetimes" {
    write 'a 0 8\na 1 9\nf 1\na 1 16\nr 1 17\nf 0\n'
    [ "$(fact t.rep '5 to 8') $(fact t.rep '9 to 16') $(fact t.rep '17 to 32')" = "1 2 1" ]
    run -0 heapmark info t.rep
    contains "$output" "78.12% at 8-byte alignment, 52.08% at 16"
    [ "$(sed -n '/^lifetime/,$p' <<<"$output" | awk '/#/ { print $1 }' | xargs)" = "1 5 never" ]
}

@test "a trace that zstd packed with a long window is read, if memory allows" {
    printf 'a 0 5\nf 0\n' | zstd --long=30 >long.rep.zst
    run -0 heapmark convert long.rep.zst out.rep
    contains "$output" "2 operations"
    run -2 bash -c 'ulimit -v 100000 && heapmark info long.rep.zst'
    contains "$output" "long.rep.zst: there is not enough memory to decompress it"
}
