# A C file of `size` functions with loops, branches and calls.
BEGIN {
    print "struct node { struct node *next; unsigned key, weights[8]; };"
    print "unsigned step0(struct node *list, unsigned seed);"
    for (n = 1; n <= size; n++) {
        print "unsigned step" n "(struct node *list, unsigned seed)\n{"
        print "    for (struct node *at = list; at; at = at->next) {"
        print "        switch (at->key % 5) {"
        for (label = below(3); label < 4; label++) {
            weight = below(8)
            print "        case " label ": seed += at->weights[" weight "] * " below(1000) "u; break;"
        }
        print "        default: seed ^= step" below(n) "(at->next, seed >> 3);"
        print "        }\n    }\n    return seed;\n}"
    }
}
