/* Stony Brook's CSE 320. This stands in for the course's sfutil.o, but has no limit of a few pages.
 * The page's size and the lists' heads change from term to term, and come from sfmm.h. */
#include "adapter.h"

#include <stdint.h>
#include <unistd.h>

ADAPTER(.name = "Stony Brook", .defines = "sf_malloc sf_free", .alignment = 16,
        .assumes =
            "no limit of a few pages; a term that aligns to 8 bytes, not 16, needs --align 8");

#if __has_include("sfmm.h")
#include "sfmm.h"
#else
#define PAGE_SZ 4096
void *sf_malloc(size_t size);
void sf_free(void *payload);
void *sf_realloc(void *payload, size_t size);
void *sf_mem_start(void);
void *sf_mem_end(void);
void *sf_mem_grow(void);
uint64_t sf_magic(void);
void sf_set_magic(uint64_t value);
#endif

void *mem_heap_lo(void);

int sf_errno;
#ifdef NUM_FREE_LISTS
__typeof__(sf_free_list_heads) sf_free_list_heads;
#endif
#ifdef NUM_QUICK_LISTS
__typeof__(sf_quick_lists) sf_quick_lists;
#endif

/* Headers are stored XORed with this. The course's is random. */
static uint64_t magic = 0x5bd1e9955bd1e995;

uint64_t sf_magic(void)
{
    return magic;
}

void sf_set_magic(uint64_t value)
{
    magic = value;
}

void *sf_mem_start(void)
{
    return mem_heap_lo();
}

void *sf_mem_end(void)
{
    return sbrk(0);
}

void *sf_mem_grow(void)
{
    void *page = sbrk(PAGE_SZ);
    return page == (void *)-1 ? NULL : page;
}

void *adapter_malloc(size_t size)
{
    return sf_malloc(size);
}

void adapter_free(void *payload)
{
    sf_free(payload);
}

void *adapter_realloc(void *payload, size_t size)
{
    return sf_realloc(payload, size);
}

/* The sf_show_ functions print the heap for a person. Here they do nothing. */
#define SHOWS_NOTHING(name)                                                                        \
    void quiet_##name(void) __asm__(#name);                                                        \
    void quiet_##name(void)                                                                        \
    {                                                                                              \
    }
SHOWS_NOTHING(sf_show_block)
SHOWS_NOTHING(sf_show_blocks)
SHOWS_NOTHING(sf_show_free_list)
SHOWS_NOTHING(sf_show_free_lists)
SHOWS_NOTHING(sf_show_quick_list)
SHOWS_NOTHING(sf_show_quick_lists)
SHOWS_NOTHING(sf_show_heap)
