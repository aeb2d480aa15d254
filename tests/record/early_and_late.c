/* A library that allocates at the awkward times: inside dlsym, as glibc did before 2.34; before the
 * recorder's constructor; and after the recorder's turn for a destructor. */
#include <dlfcn.h>
#include <stdlib.h>
#include <unistd.h>

static char *from_dlsym, *from_constructor;

/* The recorder asks for what comes after itself. Here that is the C library's, as it is for us. */
void *dlsym(void *handle, const char *name)
{
    if (!from_dlsym)
        from_dlsym = calloc(1, 32);
    if (!from_dlsym || from_dlsym[31] != 0)
        _exit(1);
    from_dlsym[0] = 'x';
    void *(*real)(void *, const char *) = dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34");
    if (!real)
        real = dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.2.5");
    return real(handle, name);
}

static __attribute__((constructor)) void early(void)
{
    from_constructor = malloc(111);
}

static __attribute__((destructor)) void late(void)
{
    from_dlsym = realloc(from_dlsym, 222);
    if (!from_dlsym || from_dlsym[0] != 'x')
        _exit(1);
    free(from_dlsym);
    free(from_constructor);
}
