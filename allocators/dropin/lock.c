#include "dropin/lock.h"

#include <pthread.h>
#include <stdatomic.h>

/* It spins a little before it sleeps: most calls hold it for less time than a system call takes. */
static pthread_mutex_t mutex = PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP;

/* The thread that holds the lock for a fork. Other fork handlers run on it, and may allocate. */
static _Atomic pthread_t forking;

bool heap_lock_shared(void)
{
    pthread_t holder = atomic_load_explicit(&forking, memory_order_relaxed);
    if (holder && pthread_equal(holder, pthread_self()))
        return false;
    pthread_mutex_lock(&mutex);
    return true;
}

void heap_unlock_shared(void)
{
    pthread_mutex_unlock(&mutex);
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
    pthread_mutex_lock(&mutex);
    forking = pthread_self();
}

static void release_heap(void)
{
    forking = 0;
    pthread_mutex_unlock(&mutex);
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
