#!/usr/bin/env bash
# manpage.sh HEAPMARK: writes the man page from the commands' --help, so the two cannot differ.
set -euo pipefail

heapmark=$1
version=$("$heapmark" --version)

# Turns one command's --help, printed with no line wrapping, into roff.
to_roff() {
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" | awk '
        /^Mandatory or optional arguments/ || /\\-\\-(help|usage) / { next }
        /^(Usage:|  or: )/ { sub(/^ *[A-Za-z]+: +/, ""); print ".B " $0 "\n.PP"; next }
        /^Examples?:/ { print ".PP\n" $0 "\n.EX"; example = 1; next }
        example { print "\\&" $0; next }
        /^ +\\-/ {
            sub(/^ +/, "")
            split($0, parts, /  +/)
            print ".TP\n\\fB" parts[1] "\\fR"
            if (parts[2] != "") print "\\&" parts[2]
            next
        }
        /^ *$/ { blank = 1; next }
        {
            if (blank) print ".PP"
            blank = 0
            sub(/^ +/, "")
            print "\\&" $0
        }
        END { if (example) print ".EE" }'
}

cat <<END
.TH HEAPMARK 1 "" "$version" "User Commands"
.SH NAME
heapmark \\- check, measure and compare memory allocators
.SH SYNOPSIS
.B heapmark
.I COMMAND
.RI [ OPTION ...]
.SH DESCRIPTION
heapmark replays workloads on memory allocators, and says whether each is correct, how much memory
it wastes and how fast it is.
An allocator
.I A
is a built-in name, a .c file or a .so.
A workload
.I W
is a built-in name, a suite, a trace, a spec or a folder of them.
.SH COMMANDS
END

for command in $("$heapmark" --help | awk '/^  [a-z]+  / { print $1 }'); do
    echo ".SS $command"
    ARGP_HELP_FMT=rmargin=2000,opt-doc-col=60 "$heapmark" "$command" --help | to_roff
done

cat <<'END'
.SH EXIT STATUS
0 if all is well; 1 if an allocator failed or regressed; 2 for wrong usage, bad input or a missing
tool.
.B record
and
.B exec
pass on their command's status.
.SH ENVIRONMENT
.TP
.BR CC ", " CFLAGS
The compiler and flags for an allocator given as a .c file.
.TP
.B XDG_CACHE_HOME
Builds are cached in its folder heapmark, which may be deleted at any time.
The default is ~/.cache.
.TP
.B NO_COLOR
Turns colour off.
.SH SEE ALSO
The manual, in share/doc/heapmark under the installation's prefix.
END
