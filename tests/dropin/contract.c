/* What C, POSIX and glibc's manual demand of malloc, tried on whichever one is preloaded. */
#include <dlfcn.h>
#include <errno.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/memory.h"
#include "support/testing.h"

/* NOLINTBEGIN(clang-analyzer-unix.Malloc,clang-analyzer-optin.portability.UnixAPI): requests of
 * 0 bytes, and requests that fail, are what is under test */

#define MIB ((size_t)1 << 20)

/* Volatile, or the compiler warns of each. */
static const volatile size_t impossible[] = {
    SIZE_MAX,    SIZE_MAX - 7,      SIZE_MAX - 16,   SIZE_MAX - 4096, SIZE_MAX / 2 + 1,
    PTRDIFF_MAX, PTRDIFF_MAX - 100, PTRDIFF_MAX / 2, (size_t)1 << 50, ((size_t)1 << 50) + 24};

#define assert_refused(call, cause) (errno = 0, assert_null(call), assert_int_equal(errno, cause))

static void assert_filled(const void *payload, int byte, size_t size)
{
    const unsigned char *bytes = payload;
    size_t same = 0;
    while (same < size && bytes[same] == byte)
        same++;
    assert_int_equal(same, size);
}

static void *assert_block(void *payload, size_t alignment, size_t size)
{
    assert_non_null(payload);
    assert_int_equal((uintptr_t)payload % alignment, 0);
    assert_true(malloc_usable_size(payload) >= size);
    return payload;
}

static void every_usable_byte_is_its_blocks_own(void **state)
{
    (void)state;
    void *blocks[600];
    for (size_t size = 0; size < COUNT_OF(blocks); size++) {
        blocks[size] = assert_block(malloc(size), size > 8 ? 16 : 8, size);
        memset(blocks[size], (int)(size % 251), malloc_usable_size(blocks[size]));
    }
    for (size_t size = 0; size < COUNT_OF(blocks); size++) {
        assert_filled(blocks[size], (int)(size % 251), malloc_usable_size(blocks[size]));
        free(blocks[size]);
    }
    assert_int_equal(malloc_usable_size(NULL), 0);
}

static void nothing_is_a_block_of_its_own(void **state)
{
    (void)state;
    void *blocks[] = {malloc(0), malloc(0), calloc(0, 8), realloc(NULL, 0), memalign(64, 0)};
    for (size_t i = 0; i < COUNT_OF(blocks); i++) {
        assert_non_null(blocks[i]);
        for (size_t other = 0; other < i; other++)
            assert_ptr_not_equal(blocks[i], blocks[other]);
    }
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        assert_null(realloc(blocks[i], 0));
    free(NULL);
}

static void calloc_clears_used_and_new_memory(void **state)
{
    (void)state;
    for (size_t size = 1; size < 4 * MIB; size = size * 3 + 1) {
        free(memset(assert_block(malloc(size), 8, size), 0xff, size));
        for (size_t times = 1; times <= 2; times++) {
            void *payload = assert_block(calloc(times, size), 8, times * size);
            assert_filled(payload, 0, times * size);
            free(memset(payload, 0xff, times * size));
        }
    }
}

static void realloc_keeps_contents_and_alignment(void **state)
{
    (void)state;
    static const size_t sizes[] = {24, 25, 100, 17, 5000, 40, 300000, 299000, 2 * MIB, 33};
    void *fences[COUNT_OF(sizes)], *payload = memalign(256, 0);
    for (size_t i = 0, old = 0; i < COUNT_OF(sizes); old = sizes[i++]) {
        payload = assert_block(realloc(payload, sizes[i]), 16, sizes[i]);
        assert_filled(payload, (int)i, old < sizes[i] ? old : sizes[i]);
        memset(payload, (int)i + 1, sizes[i]);
        fences[i] = malloc(8 * i);
    }
    free(payload);
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        free(fences[i]);
}

static void every_aligned_form_aligns(void **state)
{
    (void)state;
    size_t page = (size_t)getpagesize();
    for (size_t alignment = sizeof(void *); alignment <= 2 * MIB; alignment *= 2) {
        void *blocks[] = {NULL, aligned_alloc(alignment, 100), memalign(alignment, 100)};
        assert_int_equal(posix_memalign(&blocks[0], alignment, 100), 0);
        for (size_t i = 0; i < COUNT_OF(blocks); i++)
            memset(assert_block(blocks[i], alignment, 100), (int)i, malloc_usable_size(blocks[i]));
        for (size_t i = 0; i < COUNT_OF(blocks); i++) {
            assert_filled(blocks[i], (int)i, malloc_usable_size(blocks[i]));
            free(blocks[i]);
        }
    }
    volatile size_t odd = 48;
    free(assert_block(memalign(odd, 10), 64, 10));
    free(assert_block(valloc(10), page, 10));
    free(assert_block(pvalloc(page + 1), page, 2 * page));
}

static void a_bad_alignment_is_refused(void **state)
{
    static const volatile size_t bad[] = {0, 2, 24, 100, SIZE_MAX};
    void *untouched = state;
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_int_equal(posix_memalign(&untouched, bad[i], 8), EINVAL);
    assert_ptr_equal(untouched, state);
    assert_refused(memalign(bad[4], 8), EINVAL);
}

static void an_impossible_request_fails_and_harms_nothing(void **state)
{
    void *volatile kept = memset(assert_block(malloc(100), 16, 100), 7, 100);
    void *untouched = state;
    for (size_t i = 0; i < COUNT_OF(impossible); i++) {
        size_t size = impossible[i];
        assert_refused(malloc(size), ENOMEM);
        assert_refused(calloc(1, size), ENOMEM);
        assert_refused(realloc(kept, size), ENOMEM);
        assert_refused(reallocarray(kept, size, 1), ENOMEM);
        assert_refused(aligned_alloc(4096, size), ENOMEM);
        assert_refused(valloc(size), ENOMEM);
        assert_refused(pvalloc(size), ENOMEM);
        assert_int_equal(posix_memalign(&untouched, 64, size), ENOMEM);
    }
    volatile size_t half = SIZE_MAX / 2 + 1;
    assert_refused(calloc(half + 1, 2), ENOMEM); /* the product wraps round to 2 */
    assert_refused(reallocarray(kept, half + 1, 2), ENOMEM);
    assert_int_equal(posix_memalign(&untouched, half, 8), ENOMEM);
    assert_int_equal(posix_memalign(&untouched, half / 256, 8), ENOMEM);
    assert_ptr_equal(untouched, state);
    assert_filled(kept, 7, 100);
    free(kept);
}

static void success_leaves_errno_alone(void **state)
{
    (void)state;
    for (size_t size = 10; size < 20 * MIB; size *= 10) {
        errno = EDOM;
        free(realloc(calloc(1, size), size + 100));
        assert_int_equal(*(volatile int *)&errno, EDOM);
    }
}

/* Mixing two allocators' blocks is what a missing function leads to. */
static void one_object_supplies_the_whole_family(void **state)
{
    (void)state;
    static const char *const names[] = {"free",          "calloc",         "realloc",
                                        "memalign",      "valloc",         "pvalloc",
                                        "aligned_alloc", "posix_memalign", "malloc_usable_size"};
    Dl_info first, other;
    assert_true(dladdr(dlsym(RTLD_DEFAULT, "malloc"), &first));
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_true(dladdr(dlsym(RTLD_DEFAULT, names[i]), &other));
        assert_string_equal(other.dli_fname, first.dli_fname);
    }
}

static void exhaust_in_child(void (*body)(void))
{
    if (getenv("SMALL_HEAP")) /* a lab solution's */
        skip();
    pid_t child = fork();
    if (child == 0) {
        setenv("CMOCKA_TEST_ABORT", "1", 1);
        body();
        _exit(0);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

/* Takes blocks, touching only their ends, until there are `most` or one is refused. */
static size_t take_blocks(char **blocks, size_t most, size_t size)
{
    size_t count = 0;
    for (; count < most && (errno = 0, blocks[count] = malloc(size)); count++)
        blocks[count][0] = blocks[count][size - 1] = (char)count;
    if (count < most)
        assert_int_equal(errno, ENOMEM);
    for (size_t i = 0; i < count; i++) {
        assert_true(blocks[i][0] == (char)i && blocks[i][size - 1] == (char)i);
        free(blocks[i]);
    }
    free(assert_block(malloc(size), 16, size));
    return count;
}

/* Allocators with 32-bit sizes must refuse to pass 4 GiB, and not wrap round. */
static void grow_past_four_gibibytes(void)
{
    char *blocks[80];
    assert_true(take_blocks(blocks, COUNT_OF(blocks), 60 * MIB) * 60 * MIB > 3072 * MIB);
    volatile size_t wraps = ((size_t)1 << 32) + 64;
    void *payload = malloc(wraps);
    assert_true(!payload || malloc_usable_size(payload) >= wraps);
}

static void the_heap_grows_to_gigabytes(void **state)
{
    (void)state;
    exhaust_in_child(grow_past_four_gibibytes);
}

static void meet_a_limit(void)
{
    char *blocks[100];
    assert_int_equal(setrlimit(RLIMIT_AS, &(struct rlimit){1024 * MIB, 1024 * MIB}), 0);
    assert_in_range(take_blocks(blocks, COUNT_OF(blocks), 15 * MIB), 20, 68);
}

static void a_limit_on_memory_is_an_ordinary_failure(void **state)
{
    (void)state;
    exhaust_in_child(meet_a_limit);
}

/* NOLINTEND(clang-analyzer-unix.Malloc,clang-analyzer-optin.portability.UnixAPI) */

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_usable_byte_is_its_blocks_own),
        cmocka_unit_test(nothing_is_a_block_of_its_own),
        cmocka_unit_test(calloc_clears_used_and_new_memory),
        cmocka_unit_test(realloc_keeps_contents_and_alignment),
        cmocka_unit_test(every_aligned_form_aligns),
        cmocka_unit_test(a_bad_alignment_is_refused),
        cmocka_unit_test(an_impossible_request_fails_and_harms_nothing),
        cmocka_unit_test(success_leaves_errno_alone),
        cmocka_unit_test(one_object_supplies_the_whole_family),
        cmocka_unit_test(the_heap_grows_to_gigabytes),
        cmocka_unit_test(a_limit_on_memory_is_an_ordinary_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
