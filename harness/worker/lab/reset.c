#include "worker/lab/reset.h"

#include <link.h>

#include "worker/lab/heap.h"
#include "worker/lab/system_calls.h"
#include "worker/worker.h"

/* adapters/state.ld makes these sections. They are NULL in a worker that has none. */
extern char __start_heapmark_data[] __attribute__((weak));
extern char __stop_heapmark_data[] __attribute__((weak));
extern char __start_heapmark_bss[] __attribute__((weak));
extern char __stop_heapmark_bss[] __attribute__((weak));
extern void (*const __start_heapmark_constructors[])(void) __attribute__((weak));
extern void (*const __stop_heapmark_constructors[])(void) __attribute__((weak));

/* The first `saved_size` bytes were as in `saved`, and the rest were 0. */
struct globals {
    volatile char *start; /* or the loops would become calls, which a sanitizer watches */
    size_t size;
    const char *saved;
    size_t saved_size;
};

static struct globals data, bss, thread_locals;
bool reset_was_made;

/* The program itself comes first. */
static int find_thread_locals(struct dl_phdr_info *program, size_t size, void *unused)
{
    (void)size;
    (void)unused;
    for (size_t i = 0; i < program->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &program->dlpi_phdr[i];
        if (segment->p_type == PT_TLS && program->dlpi_tls_data)
            thread_locals = (struct globals){program->dlpi_tls_data, segment->p_memsz,
                                             (const char *)(program->dlpi_addr + segment->p_vaddr),
                                             segment->p_filesz};
    }
    return 1;
}

static size_t distance(const void *start, const void *stop)
{
    return (uintptr_t)stop - (uintptr_t)start;
}

void reset_save_globals(void)
{
    size_t size = distance(__start_heapmark_data, __stop_heapmark_data);
    char *saved = worker_map(size, 1, true);
    data = (struct globals){__start_heapmark_data, size, saved, size};
    for (size_t i = 0; i < size; i++)
        saved[i] = data.start[i];
    bss = (struct globals){.start = __start_heapmark_bss,
                           .size = distance(__start_heapmark_bss, __stop_heapmark_bss)};
    dl_iterate_phdr(find_thread_locals, NULL);
}

void reset_run_constructors(void)
{
    reset_is_due = true;
    size_t size = distance(__start_heapmark_constructors, __stop_heapmark_constructors);
    for (size_t i = 0; i < size / sizeof *__start_heapmark_constructors; i++)
        __start_heapmark_constructors[i]();
}

/* Writes only what has changed, so that a page which was never used stays so. */
static void restore(const struct globals *globals)
{
    for (size_t i = 0; i < globals->size; i++) {
        char was = (char)(i < globals->saved_size ? globals->saved[i] : 0);
        if (globals->start[i] != was)
            globals->start[i] = was;
    }
}

void reset_allocator(void)
{
    restore(&data);
    restore(&bss);
    restore(&thread_locals);
    system_calls_reset();
    heap_clear();
    reset_is_due = false;
    reset_was_made = true;
}
