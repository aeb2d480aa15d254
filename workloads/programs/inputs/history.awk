# A stream for `git fast-import`: `size` commits, each of which edits a few lines of one file.
function data(text) {
    printf "data %d\n%s\n", length(text), text
}

BEGIN {
    files = 40
    lines = 80
    for (commit = 1; commit <= size; commit++) {
        file = below(files)
        text = ""
        for (n = 0; n < lines; n++) {
            if (!((file, n) in content) || below(10) == 0)
                content[file, n] = words(2 + below(6))
            text = text content[file, n] "\n"
        }
        print "commit refs/heads/main"
        printf "committer heapmark <heapmark@example.invalid> %d +0000\n", 1600000000 + commit * 60
        data(words(5))
        print "M 100644 inline part" (file % 5) "/file" file ".txt"
        data(text)
    }
}
