#include "compare/other_build.h"

#include <stdlib.h>

#include "base/files.h"
#include "lookup/builtin.h"
#include "lookup/lookup.h"

bool is_build_folder(const char *folder)
{
    char *workers = text_format("%s/lib/heapmark/workers", folder);
    bool found = is_folder(workers);
    free(workers);
    return found;
}

bool other_build_allocators(const char *folder, const struct allocator_options *options,
                            struct allocators *allocators, struct error *error)
{
    char *lib = text_format("%s/lib/heapmark/", folder);
    struct strings names = {0};
    builtin_names_in(lib, &names);
    *allocators = (struct allocators){.items = allocate(names.count, sizeof *allocators->items)};
    bool ok = (options->alignment <= 16 || fail(error, "the built-ins align to 8 or 16 bytes")) &&
              (names.count > 0 || fail(error, "%s: no allocator was built there", folder));
    for (size_t i = 0; ok && i < names.count; i++) {
        struct allocator *allocator = &allocators->items[allocators->count++];
        *allocator = allocator_begin(names.items[i], options);
        builtin_prepare_in(lib, allocator, names.items[i]);
    }
    strings_free(&names);
    free(lib);
    return ok;
}
