/* Stands in for malloc and its family: passes each call on to the next library that defines it,
 * and logs it. A release is logged before the call and an acquisition after it, so an address is
 * never in the log twice at once, whatever the threads do. There is no destructor: logging lasts
 * as long as the process. */
#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <malloc.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/preload/loaded_objects.h"
#include "record/preload/journal.h"
#include "record/preload/started_programs.h"

/* Finding the real functions may itself allocate: dlsym calls calloc. Those few blocks come from
 * here, are never reused, and are no part of the trace. */
static _Alignas(max_align_t) char early_space[1 << 16];
static atomic_size_t early_used;

static bool is_early(const void *block)
{
    return (uintptr_t)block - (uintptr_t)early_space < sizeof early_space;
}

static void *early_malloc(size_t size)
{
    if (size >= sizeof early_space)
        return NULL;
    size_t step = (size / sizeof(max_align_t) + 1) * sizeof(max_align_t);
    size_t start = atomic_fetch_add(&early_used, step);
    return start + step <= sizeof early_space ? early_space + start : NULL;
}

static void *early_calloc(size_t count, size_t size)
{
    size_t bytes;
    return __builtin_mul_overflow(count, size, &bytes) ? NULL : early_malloc(bytes);
}

static void *early_realloc(void *old, size_t size)
{
    void *block = malloc(size);
    if (block && old) {
        /* Its size is not kept, so copy all that it can have had. */
        size_t most = (size_t)(early_space + sizeof early_space - (char *)old);
        memmove(block, old, size < most ? size : most);
    }
    return block;
}

static struct functions {
    void *(*malloc)(size_t);
    void *(*calloc)(size_t, size_t);
    void *(*realloc)(void *, size_t);
    void (*free)(void *);
    int (*posix_memalign)(void **, size_t, size_t);
    void *(*aligned_alloc)(size_t, size_t);
    void *(*memalign)(size_t, size_t);
    void *(*valloc)(size_t);
    void *(*pvalloc)(size_t);
    int (*malloc_trim)(size_t);
} next = {.malloc = early_malloc, .calloc = early_calloc, .realloc = early_realloc};

static atomic_bool started;

/* Set while a thread is in this library. A call that comes then is the allocator's own, as when
 * its calloc calls malloc, and is passed on unlogged. */
static PER_THREAD volatile bool inside;

static void log_thread_exit(void *unused)
{
    (void)unused;
    inside = true;
    journal_put(event_make(EVENT_THREAD_EXITING, 0, 0, 0));
    inside = false;
}

static void start(void)
{
    struct functions found = {
        .malloc = dlsym(RTLD_NEXT, "malloc"),
        .calloc = dlsym(RTLD_NEXT, "calloc"),
        .realloc = dlsym(RTLD_NEXT, "realloc"),
        .free = dlsym(RTLD_NEXT, "free"),
        .posix_memalign = dlsym(RTLD_NEXT, "posix_memalign"),
        .aligned_alloc = dlsym(RTLD_NEXT, "aligned_alloc"),
        .memalign = dlsym(RTLD_NEXT, "memalign"),
        .valloc = dlsym(RTLD_NEXT, "valloc"),
        .pvalloc = dlsym(RTLD_NEXT, "pvalloc"),
        .malloc_trim = dlsym(RTLD_NEXT, "malloc_trim"),
    };
    next = found;
    started_programs_connect(journal_connect(log_thread_exit));
    started = true;
}

/* True if this call is to be logged, and must then end with leave(). The first call may come
 * before any constructor has run. */
static inline bool enter(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (inside)
        return false;
    inside = true;
    if (__builtin_expect(!started, false))
        pthread_once(&once, start);
    return true;
}

static inline void leave(void)
{
    inside = false;
}

static inline void log_event(enum event_kind kind, const void *block, size_t size)
{
    journal_put(event_make(kind, (uintptr_t)block, size, 0));
}

static inline void *acquired(bool logged, enum event_kind kind, void *block, size_t size)
{
    if (logged) {
        log_event(kind, block, size);
        leave();
    }
    return block;
}

static void *acquired_aligned(bool logged, void *block, size_t size, size_t alignment)
{
    if (logged) {
        journal_put(event_make(EVENT_MEMALIGN, (uintptr_t)block, size, alignment_log2(alignment)));
        leave();
    }
    return block;
}

EXPORT void *malloc(size_t size)
{
    bool logged = enter();
    return acquired(logged, EVENT_MALLOC, next.malloc(size), size);
}

EXPORT void *calloc(size_t nmemb, size_t size)
{
    bool logged = enter();
    return acquired(logged, EVENT_CALLOC, next.calloc(nmemb, size), nmemb * size);
}

EXPORT void free(void *ptr)
{
    if (is_early(ptr))
        return;
    if (enter()) {
        log_event(EVENT_FREE, ptr, 0);
        next.free(ptr);
        leave();
    } else if (next.free) {
        next.free(ptr);
    }
}

static void *resize(void *old, size_t size)
{
    if (is_early(old))
        return early_realloc(old, size);
    bool logged = enter();
    if (!logged || !old)
        return acquired(logged, EVENT_REALLOC_NULL, next.realloc(old, size), size);
    log_event(EVENT_REALLOC_BEGIN, old, 0);
    void *block = next.realloc(old, size);
    if (block || size == 0)
        log_event(EVENT_REALLOC_END, block, size);
    else
        log_event(EVENT_REALLOC_FAILED, old, 0);
    leave();
    return block;
}

EXPORT void *realloc(void *ptr, size_t size)
{
    return resize(ptr, size);
}

EXPORT void *reallocarray(void *ptr, size_t nmemb, size_t size)
{
    size_t bytes;
    if (!__builtin_mul_overflow(nmemb, size, &bytes))
        return resize(ptr, bytes);
    errno = ENOMEM;
    return acquired(enter(), EVENT_REALLOC_NULL, NULL, 0);
}

EXPORT int posix_memalign(void **memptr, size_t alignment, size_t size)
{
    bool logged = enter();
    int cause = next.posix_memalign(memptr, alignment, size);
    acquired_aligned(logged, cause == 0 ? *memptr : NULL, size, alignment);
    return cause;
}

EXPORT void *aligned_alloc(size_t alignment, size_t size)
{
    bool logged = enter();
    return acquired_aligned(logged, next.aligned_alloc(alignment, size), size, alignment);
}

EXPORT void *memalign(size_t alignment, size_t size)
{
    bool logged = enter();
    return acquired_aligned(logged, next.memalign(alignment, size), size, alignment);
}

EXPORT void *valloc(size_t size)
{
    bool logged = enter();
    return acquired_aligned(logged, next.valloc(size), size, (size_t)getpagesize());
}

EXPORT void *pvalloc(size_t size)
{
    bool logged = enter();
    size_t page = (size_t)getpagesize();
    return acquired_aligned(logged, next.pvalloc(size), (size + page - 1) / page * page, page);
}

EXPORT int malloc_trim(size_t pad)
{
    bool logged = enter();
    int released = next.malloc_trim ? next.malloc_trim(pad) : 0;
    if (logged) {
        journal_put(event_make(EVENT_TRIM, pad, 0, 0));
        leave();
    }
    return released;
}

/* This runs before every other constructor, even the C library's, which would set `environ`. */
static __attribute__((constructor(101))) void look_for_blind_spots(int argc, char **argv,
                                                                   char **environment)
{
    (void)argc;
    int saved = errno;
    if (!environ)
        environ = environment;
    const struct link_map *first = supplier_of("malloc"), *linked = linked_allocator(first);
    bool own_malloc = first == first_object();
    /* An allocator library defines new even in a C program, so ask for the C++ runtime too. */
    bool own_new =
        !own_malloc && linked && supplier_of("_Znwm") == linked && supplier_of("__cxa_throw");
    if (own_new && !started)
        restart_with_preload(basename(supplier_of("__cxa_throw")->l_name), argv);
    enter();
    if (own_malloc)
        journal_report(BLIND_OWN_MALLOC);
    if (own_new)
        journal_report(BLIND_OWN_NEW);
    leave();
    errno = saved;
}
