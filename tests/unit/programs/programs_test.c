/* Real programs: their definition files, their statistics, and programs.csv. */
#include "support/testing.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/outfile.h"
#include "base/places.h"
#include "programs/program.h"
#include "results/programs.h"

static struct error error;
static char *folder, *scratch_file;

static bool read_definition(const char *path, struct program_sizing sizing,
                            struct programs *programs)
{
    struct strings arguments = {0};
    strings_add(&arguments, path);
    bool ok = programs_resolve(&arguments, sizing, programs, &error);
    strings_free(&arguments);
    return ok;
}

static void assert_words(const struct strings *words, const char *expected)
{
    char *joined = strings_join(words, "~");
    assert_string_equal(joined, expected);
    free(joined);
}

static void the_sample_definition_is_read(void **state)
{
    (void)state;
    struct programs programs = {0};
    assert_true(read_definition("tests/formats/sample-1.program",
                                (struct program_sizing){.scale = 1.5}, &programs));
    const struct program *program = &programs.items[0];
    assert_string_equal(program->name, "sample-1");
    assert_words(&program->environment, "LC_ALL=C~GREETING=good day~POSIXLY_CORRECT");
    assert_words(&program->preparations[0].argv, "seq~1000");
    assert_string_equal(program->preparations[0].output, "numbers.txt");
    assert_words(&program->command.argv, "sh~-c~sort --reverse | head --lines=150 | tee top.txt");
    assert_string_equal(program->command.input, "numbers.txt");
    assert_words(&program->outputs, "-~top.txt");
    programs_free(&programs);
}

static void a_bad_definition_names_line_and_cause(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"# nothing\n", "there is no `command` line"},
        {"version 2\n", ":1: this heapmark reads version 1"},
        {"\ncomand true\n", ":2: 'comand' is not one of"},
        {"command a | b\n", ":1: there is no shell here"},
        {"command a 2>b\n", ":1: there is no shell here"},
        {"command a > b\n", ":1: a command takes no >"},
        {"command 'a\n", ":1: a ' quote is not closed"},
        {"command a\ncommand b\n", ":2: there is a `command` line already"},
        {"command seq {size}\n", ":1: {size} is used before"},
        {"size 1,000\n", ":1: size takes a whole number"},
        {"size\xc2\xa0x\n", "not 'x'"},
        {"size 1 2 3\n", ":1: the form is"},
        {"size 10 000\n", ":1: size takes a whole number"},
        {"size 10 500\n", ":1: the second size"},
        {"env LD_PRELOAD=x\n", ":1: LD_PRELOAD is heapmark's"},
        {"output ../mine\n", ":1: output takes - or a file name with no folder"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct programs programs = {0};
        assert_true(write_file(scratch_file, cases[i][0], strlen(cases[i][0]), &error));
        assert_false(read_definition(scratch_file, (struct program_sizing){.scale = 1}, &programs));
        if (!strstr(error.text, cases[i][1]) || !text_starts_with(error.text, scratch_file))
            assert_string_equal(error.text, cases[i][1]);
        programs_free(&programs);
    }
}

static void a_drift_in_the_machine_leaves_the_ratio_alone(void **state)
{
    (void)state;
    const double glibc[] = {1, 2, 3, 4, 5, 6, 7}, twice[] = {2, 4, 6, 8, 10, 12, 14};
    struct program_results results = {0};
    struct rounds rounds[2] = {0};
    for (size_t i = 0; i < COUNT_OF(glibc); i++) {
        rounds_add(&rounds[0], glibc[i]);
        rounds_add(&rounds[1], twice[i]);
    }
    for (size_t i = 0; i < 4; i++)
        program_results_add(&results);
    const struct program_cell *cell = &results.cells[1];
    program_cells_set_times(results.cells, rounds, 2);
    assert_near(cell->seconds, 2 * pow(2 * 3 * 4 * 5 * 6, 0.2), 1e-9);
    assert_true(cell->seconds_low < 5 && cell->seconds_high > 12);
    /* The rounds agree, and all that is left is the allowance for a machine that swings so. */
    assert_near(cell->time_ratio, 2, 1e-9);
    assert_near(cell->time_ratio_low, 2 / exp(1.972 * 0.025), 1e-3);
    assert_near(cell->time_ratio_high, 2 * exp(1.972 * 0.025), 1e-3);
    assert_string_equal(cell->round_seconds, "2 4 6 8 10 12 14");

    rounds[0].count = rounds[1].count = 1;
    program_cells_set_times(results.cells + 2, rounds, 2);
    assert_near(results.cells[3].time_ratio, 2, 1e-9);
    assert_false(measured(results.cells[3].time_ratio_low));
    rounds_free(&rounds[0]);
    rounds_free(&rounds[1]);
    program_results_free(&results);
}

static void the_sample_results_are_read_and_survive_a_rewrite(void **state)
{
    (void)state;
    struct program_results first = {0}, second = {0};
    assert_true(program_results_read(&first, "tests/formats/programs-1.csv", &error));
    assert_true(program_results_write(&first, scratch_file, &error));
    assert_true(program_results_read(&second, scratch_file, &error));
    assert_int_equal(second.count, 12);

    const struct program_cell *glibc = program_results_find(&second, "glibc", "perl");
    const struct program_cell *tlsf = program_results_find(&second, "tlsf", "perl");
    const struct program_cell *slow = program_results_find(&second, "first-fit", "perl");
    assert_near(tlsf->time_ratio, tlsf->seconds / glibc->seconds, 1e-7);
    assert_near(tlsf->rss_ratio, tlsf->peak_rss / glibc->peak_rss, 1e-7);
    assert_true(tlsf->rounds == 3 && tlsf->time_ratio_low < tlsf->time_ratio_high);
    assert_string_equal(tlsf->command, "perl {here}/inputs/concordance.pl text.txt");
    assert_int_equal(slow->status, STATUS_TIMEOUT);
    assert_false(measured(slow->seconds) || measured(slow->rss_ratio));
    program_results_free(&first);
    program_results_free(&second);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sample_definition_is_read),
        cmocka_unit_test(a_bad_definition_names_line_and_cause),
        cmocka_unit_test(a_drift_in_the_machine_leaves_the_ratio_alone),
        cmocka_unit_test(the_sample_results_are_read_and_survive_a_rewrite),
    };
    folder = must(place_scratch(&error));
    scratch_file = text_format("%s/file", folder);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    remove_tree(folder);
    return failures;
}
