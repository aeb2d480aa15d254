/* What struct trace says of its threads. */
#include "support/testing.h"
#include "trace/workload.h"

static void expect_thread(const struct trace *trace, size_t place, struct trace_thread wanted)
{
    const struct trace_thread *thread = &trace->threads[place];
    assert_int_equal(thread->number, wanted.number);
    assert_int_equal(thread->first_op, wanted.first_op);
    assert_int_equal(thread->last_op, wanted.last_op);
    assert_int_equal(thread->end_op, wanted.end_op);
    assert_int_equal(thread->op_count, wanted.op_count);
    assert_int_equal(thread->exits, wanted.exits);
    assert_int_equal(trace->ops[wanted.first_op].thread, place);
    assert_int_equal(trace->ops[wanted.last_op].thread, place);
}

static void marks_give_the_ends(void **state)
{
    (void)state;
    struct trace trace;
    struct error error;
    struct workload sample = {.path = "tests/formats/trace-1-threads.rep"};
    assert_true(workload_load(&sample, &trace, &error));
    assert_int_equal(trace.thread_count, 4);
    assert_int_equal(trace.threads_at_once, 3);
    assert_true(trace.thread_ends_marked);
    expect_thread(&trace, 0, (struct trace_thread){0, 7, 8, 3, false, 0});
    expect_thread(&trace, 1, (struct trace_thread){1, 1, 5, 1, true, 5});  /* idles, then exits */
    expect_thread(&trace, 2, (struct trace_thread){2, 3, 8, 2, false, 2}); /* never exits */
    expect_thread(&trace, 3, (struct trace_thread){5, 6, 7, 2, true, 9}); /* calls after its mark */
    trace_free(&trace);
}

static void with_no_marks_all_but_the_first_exit_after_their_last_operation(void **state)
{
    (void)state;
    struct trace trace;
    struct error error;
    struct workload sample = {.path = "tests/formats/trace-1.rep"};
    assert_true(workload_load(&sample, &trace, &error));
    assert_int_equal(trace.thread_count, 2);
    assert_false(trace.thread_ends_marked);
    expect_thread(&trace, 0, (struct trace_thread){0, 8, 9, 5, false, 0});
    expect_thread(&trace, 1, (struct trace_thread){4, 7, 8, 4, true, 1});
    trace_free(&trace);
}

static void only_a_spec_with_an_open_count_takes_threads(void **state)
{
    (void)state;
    assert_true(workload_takes_threads(&(struct workload){.path = "tests/formats/spec-2.spec"}));
    assert_false(workload_takes_threads(&(struct workload){.path = "tests/formats/spec-1.spec"}));
    assert_false(workload_takes_threads(&(struct workload){.path = "tests/formats/trace-1.rep"}));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(marks_give_the_ends),
        cmocka_unit_test(with_no_marks_all_but_the_first_exit_after_their_last_operation),
        cmocka_unit_test(only_a_spec_with_an_open_count_takes_threads)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
