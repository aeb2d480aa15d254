# `size` lines of 1 to `longest` words.
BEGIN {
    for (line = 0; line < size; line++)
        print words(1 + below(longest))
}
