/* profile.so: glibc's allocator, with its calls counted and its share of CPU time sampled. A clock
 * read around each call would cost more than the call. So a call only raises a flag, and a timer on
 * each thread's CPU time looks at the flag. Its signal is SIGURG, which by default does nothing. */
#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "programs/preload/protocol.h"

#define EXPORT __attribute__((visibility("default")))
#define PER_THREAD _Thread_local __attribute__((tls_model("initial-exec")))

void *glibc_malloc(size_t size) __asm__("__libc_malloc");
void *glibc_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *glibc_realloc(void *block, size_t size) __asm__("__libc_realloc");
void *glibc_memalign(size_t alignment, size_t size) __asm__("__libc_memalign");
void glibc_free(void *block) __asm__("__libc_free");

static struct malloc_profile *profile;
static struct thread_profile unseen; /* for calls that come while a thread is being set up */
static pthread_key_t thread_end;
static PER_THREAD struct thread_profile *row;
static PER_THREAD volatile bool inside;
static PER_THREAD timer_t timer;

static void tick(int number, siginfo_t *info, void *context)
{
    (void)number;
    (void)context;
    if (!row || info->si_code != SI_TIMER)
        return;
    uint64_t ticks = 1 + (uint64_t)info->si_overrun;
    row->ticks += ticks;
    row->ticks_in_allocator += inside ? ticks : 0;
}

static void end_thread(void *unused)
{
    (void)unused;
    timer_delete(timer);
}

/* A child of fork has no timers. */
static void forget_thread(void)
{
    row = NULL;
    pthread_setspecific(thread_end, NULL);
}

static void begin_process(void)
{
    const char *path = getenv(PROFILE_FILE);
    int fd = path ? open(path, O_RDWR | O_CLOEXEC) : -1;
    if (fd < 0)
        return;
    void *mapped = mmap(NULL, sizeof *profile, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    close(fd);
    if (mapped == MAP_FAILED || pthread_key_create(&thread_end, end_thread) != 0)
        return;
    profile = mapped;
    struct sigaction action = {.sa_sigaction = tick, .sa_flags = SA_SIGINFO | SA_RESTART};
    sigaction(SIGURG, &action, NULL);
    pthread_atfork(NULL, NULL, forget_thread);
}

static __attribute__((noinline)) void begin_thread(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    int saved = errno;
    row = &unseen;
    pthread_once(&once, begin_process);
    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGURG};
    event._sigev_un._tid = gettid();
    if (profile && timer_create(CLOCK_THREAD_CPUTIME_ID, &event, &timer) == 0) {
        struct itimerspec period = {{0, PROFILE_TICK_NS}, {0, PROFILE_TICK_NS}};
        timer_settime(timer, 0, &period, NULL);
        pthread_setspecific(thread_end, &timer);
    }
    if (profile)
        row = &profile->rows[profile->threads++ % PROFILE_THREADS];
    errno = saved;
}

static inline void enter(unsigned calls)
{
    if (__builtin_expect(!row, false))
        begin_thread();
    row->calls += calls;
    inside = true;
}

static inline void *leave(void *block)
{
    inside = false;
    return block;
}

/* A program that never allocates has its time counted too. */
static __attribute__((constructor)) void begin(void)
{
    enter(0);
    leave(NULL);
}

EXPORT void *malloc(size_t size)
{
    enter(1);
    return leave(glibc_malloc(size));
}

EXPORT void *calloc(size_t nmemb, size_t size)
{
    enter(1);
    return leave(glibc_calloc(nmemb, size));
}

EXPORT void *realloc(void *ptr, size_t size)
{
    enter(1);
    return leave(glibc_realloc(ptr, size));
}

EXPORT void free(void *ptr)
{
    enter(0);
    glibc_free(ptr);
    leave(NULL);
}

EXPORT void *memalign(size_t alignment, size_t size)
{
    enter(1);
    return leave(glibc_memalign(alignment, size));
}

EXPORT void *aligned_alloc(size_t alignment, size_t size)
{
    return memalign(alignment, size);
}

EXPORT int posix_memalign(void **memptr, size_t alignment, size_t size)
{
    if (alignment < sizeof(void *) || (alignment & (alignment - 1)) != 0)
        return EINVAL;
    void *block = memalign(alignment, size);
    if (block)
        *memptr = block;
    return block ? 0 : ENOMEM;
}
