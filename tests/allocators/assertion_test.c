/* The assertions are on in this program, and a caller's mistake trips the one that it should. */
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "subject.h"

enum {
    BYTES = 1000, /* too large for a fast bin or a slab */
    BLOCKS = 3
};

/* Live blocks that lie end to end. */
static char *payloads[BLOCKS];

/* Makes the mistake in a child process, which must stop at an assertion that holds `words`. */
static void assert_trips(void (*mistake)(void), const char *words)
{
    for (size_t i = 0; i < BLOCKS; i++)
        payloads[i] = memset(mm_malloc(BYTES), 0, BYTES);
    FILE *errors = tmpfile();
    assert_non_null(errors);
    pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        dup2(fileno(errors), STDERR_FILENO);
        alarm(60);
        mistake();
        _exit(0);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    char message[1024] = "";
    assert_true(pread(fileno(errors), message, sizeof message - 1, 0) >= 0);
    fclose(errors);
    if (!WIFSIGNALED(status) || WTERMSIG(status) != SIGABRT || !strstr(message, words))
        fail_msg("expected an assertion with \"%s\", got status %#x: %s", words, status, message);
}

static void free_twice(void)
{
    mm_free(payloads[1]);
    mm_free(payloads[1]);
}

static void a_double_free_is_stopped(void **state)
{
    (void)state;
    assert_trips(free_twice, subject_in("hybrid") ? "!block_is_free(block)" : "== MM_ALLOCATED");
}

static void resize_after_free(void)
{
    mm_free(payloads[1]);
    mm_realloc(payloads[1], 3 * BYTES);
}

static void realloc_of_a_freed_block_is_stopped(void **state)
{
    (void)state;
    assert_trips(resize_after_free,
                 subject_in("hybrid") ? "!block_is_free(block)" : "== MM_ALLOCATED");
}

static void free_the_inside(void)
{
    mm_free(payloads[1] + 64);
}

static void free_of_an_inner_pointer_is_stopped(void **state)
{
    (void)state;
    assert_trips(free_the_inside, "is_whole_block(block)");
}

static void overrun_and_free(void)
{
    payloads[1][mm_usable_size(payloads[1])] = 'x';
    mm_free(payloads[1]);
}

static void an_overrun_into_the_footer_is_stopped(void **state)
{
    (void)state;
    assert_trips(overrun_and_free, "footer_is_sound(block)");
}

/* Points the freed block's `prev` at a live block, then frees its neighbour, which unlinks it. */
static void write_after_free(void)
{
    struct mm_block live = block_with_payload(survey_blocks(), payloads[2]);
    mm_free(payloads[1]);
    if (subject_in(SEGLISTS))
        ((uint32_t *)payloads[1])[1] = (uint32_t)live.offset;
    else
        ((char **)payloads[1])[1] = heap_at(live.offset);
    mm_free(payloads[0]);
}

static void a_link_written_after_free_is_stopped(void **state)
{
    (void)state;
    assert_trips(write_after_free, "list_next(list_prev(block))");
}

const struct test_for assertion_tests[] = {
    TEST_FOR(TEXTBOOK "hybrid", a_double_free_is_stopped),
    TEST_FOR(TEXTBOOK "hybrid", realloc_of_a_freed_block_is_stopped),
    TEST_FOR(TEXTBOOK, free_of_an_inner_pointer_is_stopped),
    TEST_FOR(NARROW_TAGS, an_overrun_into_the_footer_is_stopped),
    TEST_FOR("seglist realloc-optimized " EXPLICIT FOOTERLESS,
             a_link_written_after_free_is_stopped),
    {0},
};
