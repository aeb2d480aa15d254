#include "dropin/lock.h"

#include <errno.h>
#include <linux/futex.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/syscall.h>
#include <unistd.h>

/* A waiter spins for some tens of microseconds, which is what it costs to sleep and be woken. The C
 * library's adaptive mutex gives up sooner than a batch of blocks or a page fault takes. */
enum {
    SPINS = 1000
};

enum lock_state {
    OPEN,
    HELD,
    SLEPT_ON /* held, and some thread may be asleep on it */
};

static _Alignas(64) _Atomic(enum lock_state) state;

_Static_assert(sizeof state == sizeof(int), "a futex is an int");

static void futex(int operation, int value)
{
    int saved = errno;
    syscall(SYS_futex, &state, operation, value, NULL, NULL, 0);
    errno = saved;
}

static void relax(void)
{
#if defined(__x86_64__) || defined(__i386__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    __asm__ volatile("isb");
#endif
}

static bool try_lock(void)
{
    enum lock_state found = OPEN;
    return atomic_compare_exchange_strong_explicit(&state, &found, HELD, memory_order_acquire,
                                                   memory_order_relaxed);
}

static void lock(void)
{
    if (try_lock())
        return;
    for (int spin = 0; spin < SPINS; spin++) {
        relax();
        if (atomic_load_explicit(&state, memory_order_relaxed) == OPEN && try_lock())
            return;
    }
    while (atomic_exchange_explicit(&state, SLEPT_ON, memory_order_acquire) != OPEN)
        futex(FUTEX_WAIT_PRIVATE, SLEPT_ON);
}

static void unlock(void)
{
    if (atomic_exchange_explicit(&state, OPEN, memory_order_release) == SLEPT_ON)
        futex(FUTEX_WAKE_PRIVATE, 1);
}

/* The thread that holds the lock for a fork. Other fork handlers run on it, and may allocate. */
static _Atomic pthread_t forking;

bool heap_lock_shared(void)
{
    pthread_t holder = atomic_load_explicit(&forking, memory_order_relaxed);
    if (holder && pthread_equal(holder, pthread_self()))
        return false;
    lock();
    return true;
}

void heap_unlock_shared(void)
{
    unlock();
}

/* glibc's lock on its list of streams, which is recursive. It is exported, but in no header. */
void _IO_list_lock(void);
void _IO_list_unlock(void);
void _IO_list_resetlock(void);

/* fork takes the streams' lock after its handlers have run, and that lock's holder may be waiting
 * for a stream whose holder is waiting to allocate. So we take it ahead of the heap's. */
static void before_fork(void)
{
    _IO_list_lock();
    lock();
    forking = pthread_self();
}

static void release_heap(void)
{
    forking = 0;
    unlock();
}

static void in_parent(void)
{
    release_heap();
    _IO_list_unlock();
}

static void in_child(void)
{
    release_heap();
    _IO_list_resetlock();
}

/* The library is linked with -z initfirst, so these handlers are registered first and the lock is
 * taken last: after other libraries' locks, whose holders may be waiting to allocate. */
__attribute__((constructor)) static void watch_forks(void)
{
    pthread_atfork(before_fork, in_parent, in_child);
}
