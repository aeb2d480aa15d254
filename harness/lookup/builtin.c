#include "lookup/builtin.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/object_file.h"
#include "base/places.h"

/* Line `index` of a file in a folder, or NULL. */
static char *line_of(const char *folder, const char *name, size_t index)
{
    struct error ignored;
    char *path = text_format("%s%s", folder, name);
    char *text = read_file(path, NULL, &ignored), *rest = text, *line = NULL;
    for (size_t i = 0; i <= index; i++)
        line = strsep(&rest, "\n");
    line = text_copy_if_any(line);
    free(text);
    free(path);
    return line;
}

void builtin_names_in(const char *lib, struct strings *names)
{
    static const char suffix[] = ".8";
    struct error ignored;
    struct strings files = {0};
    char *folder = text_format("%sworkers", lib);
    list_folder(folder, &files, &ignored);
    for (size_t i = 0; i < files.count; i++)
        if (text_ends_with(files.items[i], suffix))
            strings_add_format(names, "%.*s", (int)(strlen(files.items[i]) - strlen(suffix)),
                               files.items[i]);
    strings_free(&files);
    free(folder);
}

void builtin_names(struct strings *names)
{
    char *lib = place_lib("");
    builtin_names_in(lib, names);
    free(lib);
}

bool is_builtin(const char *name)
{
    struct strings names = {0};
    builtin_names(&names);
    bool found = strings_contain(&names, name);
    strings_free(&names);
    return found;
}

static char *source_of(const char *name)
{
    char *folder = place_share("allocators");
    char *path = text_format("%s/%s.c", folder, name);
    if (!is_file(path)) {
        free(path);
        path = text_format("%s/%s/%s.c", folder, name, name);
    }
    free(folder);
    return path;
}

char *builtin_description(const char *name)
{
    char *path = source_of(name), *line = line_of("", path, 0),
         *colon = line ? strchr(line, ':') : NULL;
    if (colon && text_ends_with(colon, "*/"))
        colon[strlen(colon) - 2] = '\0';
    char *description = text_copy(colon ? text_trim(colon + 1) : "");
    free(line);
    free(path);
    return description;
}

static void describe_build(struct allocator *allocator, const char *lib)
{
    allocator->compiler = line_of(lib, "settings.txt", 0);
    allocator->flags = line_of(lib, "settings.txt", 1);
    allocator->commit = line_of(lib, "commit.txt", 0);
}

void describe_own_build(struct allocator *allocator)
{
    char *lib = place_lib("");
    describe_build(allocator, lib);
    free(lib);
}

void builtin_prepare_in(const char *lib, struct allocator *allocator, const char *name)
{
    allocator->kind = ALLOCATOR_BUILTIN;
    allocator->build = text_format("%zu-bit", 8 * sizeof(void *));
    describe_build(allocator, lib);
    if (allocator->alignment == 0)
        allocator->alignment = 8;
    if (allocator->alignment > 16) {
        allocator->status = STATUS_UNSUPPORTED;
        allocator->detail = text_format("The built-ins align to 8 or 16 bytes, not to %" PRIu64 ".",
                                        allocator->alignment);
        return;
    }
    allocator->worker =
        text_format("%sworkers/%s.%d", lib, name, allocator->alignment == 16 ? 16 : 8);
}

bool builtin_prepare(struct allocator *allocator, const char *name, struct error *error)
{
    char *lib = place_lib("");
    builtin_prepare_in(lib, allocator, name);
    free(lib);
    allocator->path = source_of(name);
    if (allocator->status != STATUS_OK)
        return true;
    char *object = text_format("%s.o", allocator->worker);
    bool ok = object_static_bytes(object, &allocator->static_bytes, error) &&
              (allocator->hash = file_hash(object, error)) != NULL;
    free(object);
    return ok;
}
