/* The program's name, NAME.ALIGNMENT[.sanitized], says what it is linked with. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "subject.h"

enum {
    MAX_TESTS = 128
};

struct subject subject;

bool subject_in(const char *names)
{
    for (size_t length; *names; names += length + strspn(names + length, " ")) {
        length = strcspn(names, " ");
        if (length == strlen(subject.name) && strncmp(names, subject.name, length) == 0)
            return true;
    }
    return false;
}

int start_allocator(void **state)
{
    (void)state;
    heap_empty();
    heap_set_limit(LARGEST_TEST_HEAP);
    return mm_init();
}

int main(void)
{
    static char name[64], alignment[3];
    if (sscanf(program_invocation_short_name, "%63[^.].%2[0-9]", name, alignment) != 2) {
        fprintf(stderr, "this program must be named NAME.ALIGNMENT\n");
        return 2;
    }
    subject = (struct subject){name, strtoul(alignment, NULL, 10)};

    bool has_assertions = strstr(program_invocation_short_name, ".sanitized") != NULL;
    const struct test_for *groups[] = {contract_tests,   random_tests,
                                       layout_tests,     policy_tests,
                                       corruption_tests, has_assertions ? assertion_tests : NULL};
    struct CMUnitTest chosen[MAX_TESTS];
    size_t count = 0;
    for (size_t i = 0; i < COUNT(groups) && groups[i]; i++)
        for (const struct test_for *entry = groups[i]; entry->test.name; entry++)
            if (!entry->names || subject_in(entry->names)) {
                assert_true(count < MAX_TESTS);
                chosen[count++] = entry->test;
            }
    return _cmocka_run_group_tests(name, chosen, count, NULL, NULL);
}
