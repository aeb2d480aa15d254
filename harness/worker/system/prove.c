/* Proof that the library named in the results is the one that serves malloc. The loader ignores a
 * library that it cannot load, and the figures would then be glibc's. */
#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <gnu/libc-version.h>
#include <malloc.h>
#include <sys/stat.h>

#include "worker/system/subject.h"

static bool has_memalign;

static bool library_supplies(void (*function)(void))
{
    Dl_info supplier, libc;
    if (!dladdr((void *)function, &supplier))
        return false;
    if (!worker.job->preloaded)
        return dladdr((void *)gnu_get_libc_version, &libc) && libc.dli_fbase == supplier.dli_fbase;
    struct stat wanted, found;
    return fstat(LIBRARY_FD, &wanted) == 0 && stat(supplier.dli_fname, &found) == 0 &&
           wanted.st_dev == found.st_dev && wanted.st_ino == found.st_ino;
}

static void require(void (*function)(void), const char *name)
{
    if (!library_supplies(function))
        worker_refuse(FAULT_NOT_LOADED, "it does not supply ", name);
}

void subject_prepare(void)
{
    require((void (*)(void))malloc, "malloc");
    require((void (*)(void))library_free, "free");
    require((void (*)(void))realloc, "realloc");
    require((void (*)(void))library_calloc, "calloc");
    has_memalign = library_supplies((void (*)(void))posix_memalign);
}

bool subject_can_align(size_t alignment)
{
    (void)alignment;
    return has_memalign;
}

typedef struct mallinfo mallinfo_function(void);

/* Whether glibc's own count of bytes in use rises and falls with our calls, block by block. */
static bool glibc_serves(mallinfo_function *glibc_info, size_t size)
{
    enum {
        BLOCKS = 64,
        MOST = 48
    }; /* its cache of freed blocks hides the rest */
    void *blocks[BLOCKS];
    long before = glibc_info().uordblks, expected = MOST * (long)size;
    for (size_t i = 0; i < BLOCKS; i++)
        blocks[i] = malloc(size);
    long during = glibc_info().uordblks;
    for (size_t i = 0; i < BLOCKS; i++)
        free(blocks[i]);
    return during - before >= expected && during - glibc_info().uordblks >= expected;
}

/* A tracing shim defines malloc, yet hands every call on. */
static void refuse_shim(void)
{
    void *libc = dlopen(LIBC_SO, RTLD_LAZY | RTLD_NOLOAD);
    mallinfo_function *glibc_info = libc ? (mallinfo_function *)dlsym(libc, "mallinfo") : NULL;
    worker.job->stage = STAGE_CALL; /* so that a hang is cut short */
    if (worker.job->preloaded && glibc_info && glibc_serves(glibc_info, 24) &&
        glibc_serves(glibc_info, 200) && glibc_serves(glibc_info, 4000))
        worker_refuse(FAULT_NOT_LOADED, "it hands every call on to glibc", "");
}

PASS("prove", refuse_shim);
