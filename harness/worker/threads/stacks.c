#include "worker/threads/stacks.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "worker/threads/library.h"
#include "worker/worker.h"

enum {
    STACK_BYTES = (2 << 20) + 8192, /* no power of two, so that stacks fall in many cache sets */
    RESIDENT_BYTES = 64 << 10,      /* at its top */
    TABLE_BYTES = 2048
};

struct stack {
    _Alignas(64) char table[TABLE_BYTES]; /* pthread's, of thread-local storage */
    char *bottom;
    pthread_t thread;
    struct stack *next_free;
};

static struct stack *stacks, *free_stacks;
static size_t stack_count;
static _Thread_local char *volatile offered_table; /* while this thread is in pthread_create */

void stacks_prepare(size_t count)
{
    char *memory = worker_map(count, STACK_BYTES, false);
    madvise(memory, count * STACK_BYTES, MADV_NOHUGEPAGE);
    stacks = worker_map(count, sizeof *stacks, true);
    stack_count = count;
    for (size_t i = 0; i < count; i++) {
        stacks[i].bottom = memory + i * STACK_BYTES;
        memset(stacks[i].bottom + STACK_BYTES - RESIDENT_BYTES, 0, RESIDENT_BYTES);
        stacks[i].next_free = free_stacks;
        free_stacks = &stacks[i];
    }
}

struct stack *stack_start(void *(*run)(void *), void *argument)
{
    struct stack *stack = free_stacks;
    free_stacks = stack->next_free;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstack(&attributes, stack->bottom, STACK_BYTES);
    offered_table = stack->table;
    int failure = pthread_create(&stack->thread, &attributes, run, argument);
    offered_table = NULL;
    if (failure)
        worker_refuse(
            FAULT_HARNESS,
            "cannot start all of the trace's threads (--serial needs one): ", strerror(failure));
    return stack;
}

void stack_join(struct stack *stack)
{
    pthread_join(stack->thread, NULL);
    stack->next_free = free_stacks;
    free_stacks = stack;
}

#ifdef __SANITIZE_THREAD__ /* which must be the one to define them */

void *(*library_calloc)(size_t, size_t) = calloc;
void (*library_free)(void *) = free;

#else

void *(*library_calloc)(size_t, size_t);
void (*library_free)(void *);

/* A library's own constructor may call calloc or free before this has run. */
__attribute__((constructor)) static void find_library(void)
{
    static volatile bool looking; /* an old dlsym calls calloc, and can do without */
    if (looking)
        return;
    looking = true;
    library_free = (void (*)(void *))dlsym(RTLD_NEXT, "free");
    library_calloc = (void *(*)(size_t, size_t))dlsym(RTLD_NEXT, "calloc");
}

/* These two are for libc. A replay calls the library's directly. */
void *calloc(size_t nmemb, size_t size)
{
    char *table = offered_table;
    if (table && size > 0 && nmemb <= TABLE_BYTES / size) {
        offered_table = NULL;
        return memset(table, 0, nmemb * size);
    }
    if (!library_calloc)
        find_library();
    return library_calloc ? library_calloc(nmemb, size) : NULL;
}

void free(void *ptr)
{
    if (!ptr || (uintptr_t)ptr - (uintptr_t)stacks < stack_count * sizeof *stacks)
        return;
    if (!library_free)
        find_library();
    if (library_free)
        library_free(ptr);
}

#endif
