#include "threads.h"

#include <errno.h>
#include <linux/membarrier.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "depot.h"
#include "dropin/lock.h"
#include "shared.h"

enum {
    CACHE_LINE_BYTES = 64,

    /* The C library frees a few blocks after a thread's destructors have run. A cache opened for
     * those would never be closed. */
    FREES_BEFORE_OPENING = 32,

    /* Between two sweeps, the heap grows by this fraction of itself, and this much more. */
    SWEEP_SHARE = 16,
    SWEEP_MIN_WORDS = 512 * 1024 / WORD_BYTES
};

#define MAP_PAGES (HEAP_MAX_WORDS / PAGE_WORDS + 1)

uint8_t class_of_grains[THREAD_MAX_GRAINS + 2];

static struct thread_cache no_cache;
_Thread_local struct thread_cache *own_cache __attribute__((tls_model("initial-exec"))) = &no_cache;

static _Thread_local struct {
    unsigned frees; /* while it had no cache */
    bool has_opened;
} own_history __attribute__((tls_model("initial-exec")));

static struct thread_cache *all_caches;
static pthread_key_t exit_key;
static size_t swept_at;       /* where the heap ended */
static size_t swept_releases; /* release.count then */

static void set_limits(struct thread_cache *cache, bool open)
{
    atomic_store_explicit(&cache->bytes_limit, open ? THREAD_MAX_BYTES + 1 : 0,
                          memory_order_relaxed);
    atomic_store_explicit(&cache->pages_limit, open ? MAP_PAGES : 0, memory_order_relaxed);
}

static void empty(struct thread_cache *cache)
{
    for (size_t class = FIRST_THREAD_CLASS; class < THREAD_CLASSES; class ++)
        stack_clear(&cache->stacks[class], class);
    cache->in_use = false;
}

/* ---- Sweeping ---- */

static bool membarrier(int command)
{
    int saved = errno;
    bool done = syscall(SYS_membarrier, command, 0, 0) == 0;
    errno = saved;
    return done;
}

/* This is quick while the process has one thread, and takes milliseconds later. */
__attribute__((constructor)) static void register_for_fences(void)
{
    membarrier(MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED);
}

/* Whether it has made no call since this was last asked. */
static bool has_idled(struct thread_cache *cache)
{
    enum activity found = ACTIVE;
    return !atomic_compare_exchange_strong(&cache->activity, &found, IDLE) && found == IDLE;
}

/* In the child of a fork, this is also how the caches of the parent's other threads come back. */
static void sweep(bool all)
{
    bool stopped_any = false;

    for (struct thread_cache *cache = all_caches; cache; cache = cache->next)
        if (cache != own_cache && cache->in_use && (all || has_idled(cache))) {
            set_limits(cache, false);
            stopped_any = true;
        }
    if (stopped_any && membarrier(MEMBARRIER_CMD_PRIVATE_EXPEDITED))
        for (struct thread_cache *cache = all_caches; cache; cache = cache->next)
            if (cache->in_use && cache->bytes_limit == 0 && cache->activity != INSIDE)
                empty(cache);
    depot_drain();
    swept_at = hybrid.end;
    swept_releases = release.count;
}

void threads_sweep_if_due(void)
{
    if (hybrid.end > swept_at + swept_at / SWEEP_SHARE + SWEEP_MIN_WORDS ||
        release.count != swept_releases)
        sweep(false);
    swept_at = smaller(swept_at, hybrid.end);
}

size_t threads_sweep_all(void)
{
    size_t bytes = 0;

    if (own_cache != &no_cache)
        empty(own_cache);
    sweep(true);
    for (struct thread_cache *cache = all_caches; cache; cache = cache->next)
        bytes += header_size(cache) * WORD_BYTES;
    return bytes;
}

/* ---- Opening and closing a cache ---- */

/* Destructors that run after this one use the shared heap. */
static void close_cache(void *own)
{
    struct thread_cache *cache = own;
    bool locked = heap_lock();

    own_cache = &no_cache;
    empty(cache);
    *cache->back = cache->next;
    if (cache->next)
        cache->next->back = cache->back;
    shared_give(cache);
    heap_unlock(locked);
}

static void fill_class_table(void)
{
    size_t class = FIRST_THREAD_CLASS;
    for (size_t grains = 0; grains < sizeof class_of_grains; grains++) {
        class += thread_class_bytes(class) < grains * GRAIN_BYTES;
        class_of_grains[grains] = (uint8_t) class;
    }
}

/* Threads read the page map with no lock, so it moves to a mapping where it need never grow. */
static bool pin_page_map(void)
{
    void *map = mmap(NULL, MAP_PAGES, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (map == MAP_FAILED)
        return false;
    madvise(map, MAP_PAGES, MADV_NOHUGEPAGE);
    slabs_pin_map(map, MAP_PAGES);
    return true;
}

/* If this fails, every call takes the lock. */
static bool can_have_caches(void)
{
    static bool tried, ready;

    if (!tried) {
        tried = true;
        fill_class_table();
        ready = pthread_key_create(&exit_key, close_cache) == 0 && pin_page_map();
    }
    return ready;
}

static struct thread_cache *create_cache(void)
{
    size_t bytes = sizeof(struct thread_cache) + THREAD_CLASSES * sizeof(struct stack);
    struct thread_cache *cache = place_aligned(CACHE_LINE_BYTES, round_up(bytes, CACHE_LINE_BYTES));
    if (!cache)
        return NULL;
    if (!is_in_heap(cache) || !can_have_caches()) {
        shared_give(cache);
        return NULL;
    }
    *cache = (struct thread_cache){.heap_start = (uintptr_t)hybrid.word,
                                   .page_map = hybrid.page_map,
                                   .next = all_caches,
                                   .back = &all_caches};
    for (size_t class = 0; class < THREAD_CLASSES; class ++)
        stack_init(&cache->stacks[class]);
    if (all_caches)
        all_caches->back = &cache->next;
    all_caches = cache;
    return cache;
}

/* pthread_setspecific may allocate, so it comes last. */
static void open_cache(void)
{
    int saved = errno;
    bool locked = heap_lock();
    struct thread_cache *cache = create_cache();

    heap_unlock(locked);
    own_history.has_opened = true;
    if (cache) {
        own_cache = cache;
        if (pthread_setspecific(exit_key, cache) != 0)
            close_cache(cache);
    }
    errno = saved;
}

/* ---- The slow paths ---- */

/* This thread's cache, started again if a sweep had stopped it. The caller holds the lock. */
static struct thread_cache *resume(void)
{
    struct thread_cache *cache = own_cache;
    if (cache != &no_cache) {
        set_limits(cache, true);
        cache->in_use = true;
    }
    return cache;
}

void *thread_take_slowly(size_t bytes)
{
    if (!own_history.has_opened)
        open_cache();

    bool locked = heap_lock();
    struct thread_cache *cache = resume();
    void *payload = NULL;
    if (thread_serves(cache, bytes))
        payload = stack_take(&cache->stacks[thread_class_for(bytes)], thread_class_for(bytes));
    if (!payload)
        payload = shared_take(bytes);
    if (!payload && all_caches) {
        threads_sweep_all();
        payload = shared_take(bytes);
    }
    threads_sweep_if_due();
    heap_unlock(locked);
    return payload;
}

void thread_give_slowly(void *payload)
{
    int saved = errno;
    if (!own_history.has_opened && ++own_history.frees > FREES_BEFORE_OPENING)
        open_cache();

    bool locked = heap_lock();
    struct thread_cache *cache = resume();
    size_t class = thread_class_of(cache, payload);
    if (class >= FIRST_THREAD_CLASS)
        stack_give(&cache->stacks[class], class, payload);
    else
        shared_give(payload);
    threads_sweep_if_due();
    heap_unlock(locked);
    errno = saved;
}
