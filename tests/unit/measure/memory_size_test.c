#include "support/testing.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/outfile.h"
#include "base/places.h"
#include "measure/memory_size.h"

#define GIB (UINT64_C(1) << 30)

static void put(const char *mount, const char *file, const char *text)
{
    struct error error;
    char *path = text_format("%s/%s", mount, file), *folder = path_folder(path);
    assert_true(make_folders(folder, &error) && write_file(path, text, strlen(text), &error));
    free(folder);
    free(path);
}

static void the_lowest_limit_above_a_group_holds(void **state)
{
    (void)state;
    struct error error;
    char *mount = place_scratch(&error);
    put(mount, "batch/memory.max", "5000\n");
    put(mount, "batch/job/memory.max", "max\n");
    put(mount, "batch/small/memory.max", "300\n");
    put(mount, "memory/memory.limit_in_bytes", "7000\n");
    assert_int_equal(cgroup_memory_limit("0::/batch/job\n", mount), 5000);
    assert_int_equal(cgroup_memory_limit("0::/batch/small\n", mount), 300);
    put(mount, "batch/job/memory.high", "4000\n");
    put(mount, "batch/small/memory.high", "400\n");
    assert_int_equal(cgroup_memory_limit("0::/batch/job\n", mount), 4000);
    assert_int_equal(cgroup_memory_limit("0::/batch/small\n", mount), 300);
    assert_int_equal(cgroup_memory_limit("0::/\n", mount), UINT64_MAX);
    assert_int_equal(cgroup_memory_limit("5:cpu:/batch\n4:memory:/not/mounted\n0::/\n", mount),
                     7000);
    assert_int_equal(cgroup_memory_limit("nonsense\n\n", mount), UINT64_MAX);
    remove_tree(mount);
    free(mount);
}

static void large_payloads_get_fewer_workers(void **state)
{
    (void)state;
    assert_int_equal(workers_that_fit(64, 0, 16 * GIB), 64);
    assert_int_equal(workers_that_fit(64, 1 << 20, 16 * GIB), 64);
    assert_int_equal(workers_that_fit(64, GIB, 16 * GIB), 4);
    assert_int_equal(workers_that_fit(64, 100 * GIB, 16 * GIB), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_lowest_limit_above_a_group_holds),
        cmocka_unit_test(large_payloads_get_fewer_workers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
