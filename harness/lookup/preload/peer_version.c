/* Prints the version of the allocator that is preloaded into it, or ends with status 1. It is a
 * program of its own, so that no library's constructors run in heapmark. */
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_SECONDS = 5
};

/* 209 is 2.0.9. Later releases give the patch two digits, and then the minor number too. */
static void print_mimalloc_version(int number)
{
    int patches = number < 1000 ? 10 : 100, minors = number < 10000 ? 10 : 100;
    printf("%d.%d.%d\n", number / patches / minors, number / patches % minors, number % patches);
}

int main(void)
{
    alarm(MOST_SECONDS);
    int (*mallctl)(const char *, void *, size_t *, void *, size_t) = dlsym(RTLD_DEFAULT, "mallctl");
    int (*mi_version)(void) = dlsym(RTLD_DEFAULT, "mi_version");
    const char *(*tc_version)(int *, int *, const char **) = dlsym(RTLD_DEFAULT, "tc_version");
    const char *text = NULL;
    size_t size = sizeof text;
    if (mi_version) {
        print_mimalloc_version(mi_version());
        return 0;
    }
    if (tc_version)
        text = tc_version(NULL, NULL, NULL); /* "gperftools 2.10" */
    else if (mallctl)
        mallctl("version", (void *)&text, &size, NULL, 0); /* "5.3.0-0-g54eaed1d" */
    return !text || puts(text + strcspn(text, "0123456789")) < 0;
}
