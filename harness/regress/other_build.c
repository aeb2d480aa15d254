#include "regress/other_build.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"

bool is_build_folder(const char *folder)
{
    char *workers = text_format("%s/lib/heapmark/workers", folder);
    bool found = is_folder(workers);
    free(workers);
    return found;
}

static char *take_line(char **text)
{
    const char *line = strsep(text, "\n");
    return line && *line ? text_copy(line) : NULL;
}

bool other_build_allocators(const char *folder, const struct allocator_options *options,
                            struct allocators *allocators, struct error *error)
{
    const char *suffix = options->alignment == 16 ? ".16" : ".8";
    char *workers = text_format("%s/lib/heapmark/workers", folder);
    char *path = text_format("%s/lib/heapmark/settings.txt", folder), *settings = NULL;
    struct strings files = {0};
    bool ok = (options->alignment <= 16 || fail(error, "the built-ins align to 8 or 16 bytes")) &&
              list_folder(workers, &files, error) && (settings = read_file(path, NULL, error));
    *allocators = (struct allocators){.items = allocate(files.count, sizeof *allocators->items)};
    for (size_t i = 0; ok && i < files.count; i++) {
        const char *file = files.items[i];
        if (!text_ends_with(file, suffix))
            continue;
        struct allocator *allocator = &allocators->items[allocators->count++];
        *allocator = (struct allocator){
            .name = must(strndup(file, strlen(file) - strlen(suffix))),
            .kind = ALLOCATOR_BUILTIN,
            .worker = text_format("%s/%s", workers, file),
            .alignment = options->alignment ? options->alignment : 8,
            .heap_limit = options->heap_limit ? options->heap_limit : DEFAULT_HEAP_LIMIT,
            .static_bytes = NAN,
            .build = text_format("%zu-bit", 8 * sizeof(void *)),
        };
        char *lines = text_copy(settings), *rest = lines;
        allocator->compiler = take_line(&rest);
        allocator->flags = take_line(&rest);
        free(lines);
    }
    strings_free(&files);
    free(settings);
    free(path);
    free(workers);
    return ok && (allocators->count > 0 || fail(error, "%s: no allocator was built there", folder));
}
