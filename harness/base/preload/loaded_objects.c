#include "base/preload/loaded_objects.h"

#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/syscall.h>
#include <unistd.h>

#define PRELOAD "LD_PRELOAD="

const struct link_map *first_object(void)
{
    return _r_debug.r_map;
}

static uintptr_t dynamic_value(const struct link_map *object, long tag)
{
    for (const ElfW(Dyn) *entry = object->l_ld; entry && entry->d_tag != DT_NULL; entry++)
        if (entry->d_tag == tag)
            return entry->d_un.d_val;
    return 0;
}

/* The loader turns these offsets into addresses, except where the section is read-only. */
static const void *dynamic_table(const struct link_map *object, long tag)
{
    uintptr_t value = dynamic_value(object, tag);
    return (const void *)(value && value < object->l_addr ? value + object->l_addr : value);
}

/* A program that only takes a function's address has a stub of that name, in no section. */
static bool is_definition(const struct link_map *object, uint32_t index, const char *name)
{
    const ElfW(Sym) *symbols = dynamic_table(object, DT_SYMTAB);
    const char *names = dynamic_table(object, DT_STRTAB);
    return symbols && names && symbols[index].st_shndx != SHN_UNDEF &&
           strcmp(names + symbols[index].st_name, name) == 0;
}

struct gnu_hash_table {
    uint32_t bucket_count, first_symbol, filter_words, filter_shift;
    ElfW(Addr) filter[]; /* then the buckets, then a word for each symbol: odd ends a chain */
};

static bool defines(const struct link_map *object, const char *name)
{
    const struct gnu_hash_table *table = dynamic_table(object, DT_GNU_HASH);
    if (!table) {
        const uint32_t *old_table = dynamic_table(object, DT_HASH);
        for (uint32_t i = 0; old_table && i < old_table[1]; i++)
            if (is_definition(object, i, name))
                return true;
        return false;
    }
    uint32_t hash = 5381;
    for (const char *at = name; *at; at++)
        hash = hash * 33 + (unsigned char)*at;
    const uint32_t *buckets = (const uint32_t *)(table->filter + table->filter_words);
    const uint32_t *chains = buckets + table->bucket_count;
    for (uint32_t i = buckets[hash % table->bucket_count]; i != 0; i++) {
        if (is_definition(object, i, name))
            return true;
        if (chains[i - table->first_symbol] & 1)
            break;
    }
    return false;
}

const struct link_map *supplier_of(const char *function)
{
    const struct link_map *object = first_object();
    while (object && !defines(object, function))
        object = object->l_next;
    return object;
}

const struct link_map *c_library(void)
{
    return supplier_of("gnu_get_libc_version");
}

void each_import(const struct link_map *object, void (*visit)(const char *name, void *context),
                 void *context)
{
    static const long tags[][2] = {{DT_RELA, DT_RELASZ}, {DT_JMPREL, DT_PLTRELSZ}};
    const ElfW(Sym) *symbols = dynamic_table(object, DT_SYMTAB);
    const char *names = dynamic_table(object, DT_STRTAB);
    for (size_t t = 0; symbols && names && t < sizeof tags / sizeof *tags; t++) {
        const ElfW(Rela) *relocations = dynamic_table(object, tags[t][0]);
        size_t count = relocations ? dynamic_value(object, tags[t][1]) / sizeof *relocations : 0;
        for (size_t i = 0; i < count; i++) {
            const ElfW(Sym) *symbol = &symbols[ELF64_R_SYM(relocations[i].r_info)];
            if (symbol->st_name && symbol->st_shndx == SHN_UNDEF)
                visit(names + symbol->st_name, context);
        }
    }
}

const struct link_map *linked_allocator(const struct link_map *wanted)
{
    const struct link_map *libc = c_library();
    for (const struct link_map *object = first_object()->l_next; object; object = object->l_next)
        if (object != wanted && object != libc && object->l_addr != getauxval(AT_BASE) &&
            defines(object, "malloc"))
            return object;
    return NULL;
}

void overriding_libraries(char *list, size_t size)
{
    const struct link_map *runtime = supplier_of("__cxa_throw");
    bool has_new = runtime && *runtime->l_name && defines(runtime, "_Znwm");
    snprintf(list, size, "%s%s%s", basename(c_library()->l_name), has_new ? ":" : "",
             has_new ? basename(runtime->l_name) : "");
}

void restart_with_preload(const char *list, char **argv)
{
    char **entry = environ;
    while (*entry && strncmp(*entry, PRELOAD, strlen(PRELOAD)) != 0)
        entry++;
    char program[PATH_MAX] = "", longer[4 * PATH_MAX], *before = *entry;
    if (!before || strstr(before, list) ||
        readlink("/proc/self/exe", program, sizeof program - 1) < 0 ||
        snprintf(longer, sizeof longer, "%s:%s", before, list) >= (int)sizeof longer)
        return;
    *entry = longer;
    syscall(SYS_execve, program, argv, environ); /* past any stand-in for execve */
    *entry = before;
}
