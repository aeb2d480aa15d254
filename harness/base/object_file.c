#include "base/object_file.h"

#include <elf.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "base/files.h"

struct image {
    const char *bytes;
    size_t size;
    bool wide;
    uint64_t table, section_count, names_index;
};

static bool copy_out(const struct image *image, uint64_t offset, void *to, size_t size)
{
    if (offset > image->size || size > image->size - offset)
        return false;
    memcpy(to, image->bytes + offset, size);
    return true;
}

static bool read_header(struct image *image)
{
    Elf64_Ehdr wide;
    Elf32_Ehdr narrow;
    if (!copy_out(image, 0, &wide, sizeof wide) || memcmp(wide.e_ident, ELFMAG, SELFMAG) != 0 ||
        !copy_out(image, 0, &narrow, sizeof narrow))
        return false;
    image->wide = wide.e_ident[EI_CLASS] == ELFCLASS64;
    image->table = image->wide ? wide.e_shoff : narrow.e_shoff;
    image->section_count = image->wide ? wide.e_shnum : narrow.e_shnum;
    image->names_index = image->wide ? wide.e_shstrndx : narrow.e_shstrndx;
    return true;
}

static bool read_section(const struct image *image, uint64_t index, Elf64_Shdr *section)
{
    if (image->wide)
        return copy_out(image, image->table + index * sizeof *section, section, sizeof *section);
    Elf32_Shdr narrow;
    if (!copy_out(image, image->table + index * sizeof narrow, &narrow, sizeof narrow))
        return false;
    *section = (Elf64_Shdr){.sh_name = narrow.sh_name,
                            .sh_flags = narrow.sh_flags,
                            .sh_offset = narrow.sh_offset,
                            .sh_size = narrow.sh_size};
    return true;
}

static bool sum_sections(struct image *image, double *bytes)
{
    Elf64_Shdr names, section;
    if (!read_header(image) || !read_section(image, image->names_index, &names))
        return false;
    bool has_code = false;
    *bytes = 0;
    for (uint64_t i = 0; i < image->section_count; i++) {
        if (!read_section(image, i, &section) || names.sh_offset + section.sh_name >= image->size)
            return false;
        const char *name = image->bytes + names.sh_offset + section.sh_name;
        has_code |= (section.sh_flags & SHF_EXECINSTR) && section.sh_size > 0;
        if ((section.sh_flags & SHF_WRITE) && !text_starts_with(name, ".data.rel.ro"))
            *bytes += (double)section.sh_size;
    }
    if (!has_code)
        *bytes = NAN;
    return true;
}

bool object_static_bytes(const char *path, double *bytes, struct error *error)
{
    struct image image = {0};
    char *contents = read_file(path, &image.size, error);
    if (!contents)
        return false;
    image.bytes = contents;
    bool ok = sum_sections(&image, bytes) || fail(error, "%s: not an ELF object file", path);
    free(contents);
    return ok;
}

char *file_hash(const char *path, struct error *error)
{
    size_t size;
    char *contents = read_file(path, &size, error);
    char *hash = contents ? text_format("%016" PRIx64, XXH3_64bits(contents, size)) : NULL;
    free(contents);
    return hash;
}
