#include "support/testing.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/number.h"
#include "base/outfile.h"
#include "base/places.h"
#include "base/process.h"
#include "base/utf8.h"

static struct error error;

static int enter_scratch(void **state)
{
    *state = place_scratch(&error);
    return *state ? chdir(*state) : -1;
}

static int remove_scratch(void **state)
{
    remove_tree(*state);
    free(*state);
    return 0;
}

static void sizes(void **state)
{
    (void)state;
    uint64_t bytes;
    assert_true(parse_size("4096", &bytes) && bytes == 4096);
    assert_true(parse_size("20M", &bytes) && bytes == 20971520);
    assert_true(parse_size("1.5GiB", &bytes) && bytes == 1610612736);
    assert_true(parse_size("2 kb", &bytes) && bytes == 2048);
    const char *bad[] = {"", "-1", "1.5", "M", "1e3", "0x10", "12Q", "1MM", "99999999999T"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(parse_size(bad[i], &bytes));
    assert_false(parse_count("18446744073709551616", &bytes));
    assert_string_equal(size_text(1536).text, "1.5 KiB");
    assert_string_equal(count_text(UINT64_MAX).text, "18,446,744,073,709,551,615");
    assert_string_equal(count_text(999).text, "999");
}

static void expect_names(const char *const *given, const char *expected)
{
    struct strings paths = {0}, names = {0};
    for (; *given; given++)
        strings_add(&paths, *given);
    names_for_paths(&paths, &names);
    char *joined = strings_join(&names, " ");
    assert_string_equal(joined, expected);
    free(joined);
    strings_free(&paths);
    strings_free(&names);
}

static void names_have_as_much_folder_as_tells_them_apart(void **state)
{
    (void)state;
    expect_names((const char *[]){"c/alice/mm.c", "c/bob/mm.c", "c/best.c", NULL},
                 "alice/mm bob/mm best");
    expect_names((const char *[]){"a/lab/mm.c", "b/lab/mm.c", NULL}, "a/lab/mm b/lab/mm");
    expect_names((const char *[]){"seglist", "my/seglist.c", NULL}, "seglist my/seglist");
    expect_names((const char *[]){"t/python3.11.rep.zst", "l/libx.so.2.0", NULL},
                 "python3.11 libx");
    expect_names((const char *[]){"t/a.rep", "t/a.spec", NULL}, "a a-2");
    expect_names((const char *[]){"t/mm.old.c", "t/mm.new.c", "t/mm.c", NULL}, "mm.old mm.new mm");
}

static void expect_contents(const char *path, const char *expected)
{
    char *contents = read_file(path, NULL, &error);
    assert_string_equal(contents, expected);
    free(contents);
}

static void a_file_is_replaced_whole_or_not_at_all(void **state)
{
    (void)state;
    assert_true(write_file("file", "old", 3, &error));
    assert_int_equal(chmod("file", 0640) | symlink("file", "link"), 0);
    struct outfile out;
    assert_true(outfile_open(&out, "link", &error));
    fputs("half", out.stream);
    fflush(out.stream);
    outfile_discard(&out);
    expect_contents("file", "old");

    assert_true(write_file("link", "new", 3, &error));
    expect_contents("file", "new");
    struct stat status;
    assert_true(stat("file", &status) == 0 && (status.st_mode & 0777) == 0640);
    assert_false(write_file("/dev/full", "x", 1, &error));
    assert_string_equal(error.text, "/dev/full: cannot write: No space left on device");
}

static void programs_get_their_arguments_and_environment(void **state)
{
    (void)state;
    struct strings changes = {0};
    strings_add(&changes, "GREETING=hello");
    strings_add(&changes, "HOME");
    char *argv[] = {"sh", "-c", "echo $GREETING$HOME $0; echo oh >&2; exit 3", "$x", NULL};
    struct captured got;
    assert_true(process_capture(&(struct launch){.argv = argv, .setenv = &changes}, &got, &error));
    assert_string_equal(got.out, "hello $x\n");
    assert_string_equal(got.err, "oh\n");
    assert_int_equal(got.code, 3);
    captured_free(&got);
    strings_free(&changes);

    assert_false(process_capture(&(struct launch){.argv = (char *[]){"./no", NULL}}, &got, &error));
    assert_string_equal(error.text, "cannot start ./no: No such file or directory");
}

static void text_is_cut_between_characters(void **state)
{
    (void)state;
    assert_int_equal(utf8_fit("a한글", 3), 1);
    assert_int_equal(utf8_fit("a한글", 4), 4);
    assert_int_equal(utf8_fit("a한글", 6), 4);
    assert_int_equal(utf8_fit("a한글", 99), 7);
    assert_int_equal(utf8_fit("\xff\xfe\xfd", 2), 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes),
        cmocka_unit_test(names_have_as_much_folder_as_tells_them_apart),
        cmocka_unit_test(a_file_is_replaced_whole_or_not_at_all),
        cmocka_unit_test(programs_get_their_arguments_and_environment),
        cmocka_unit_test(text_is_cut_between_characters),
    };
    return cmocka_run_group_tests(tests, enter_scratch, remove_scratch);
}
