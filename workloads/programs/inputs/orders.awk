# A JSON array of `size` orders, each with a few items.
BEGIN {
    print "["
    for (id = 1; id <= size; id++) {
        customer = word()
        note = words(1 + below(8))
        printf "{\"id\": %d, \"customer\": \"%s\", \"note\": \"%s\", \"items\": [", id, customer, note
        for (left = 1 + below(4); left > 0; left--) {
            name = word()
            printf "{\"name\": \"%s\", \"price\": %d}%s", name, below(500), (left > 1 ? ", " : "")
        }
        print "]}" (id < size ? "," : "")
    }
    print "]"
}
