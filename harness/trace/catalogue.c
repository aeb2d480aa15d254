#include "trace/catalogue.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/places.h"
#include "trace/workload.h"

static const struct shelf {
    const char *folder, *extension;
} shelves[] = {{"workloads/suites", ".suite"},
               {"workloads/synthetic", ".spec"},
               {"workloads/recorded", ".rep.zst"},
               {"workloads/recorded/large", ".rep.zst"},
               {"workloads/recorded/threads", ".rep.zst"}};

char *catalogue_path(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(shelves) && !strchr(name, '/'); i++) {
        char *folder = place_share(shelves[i].folder);
        char *path = text_format("%s/%s%s", folder, name, shelves[i].extension);
        free(folder);
        if (is_file(path))
            return path;
        free(path);
    }
    return NULL;
}

static bool stop_at_request(struct trace_sink *sink, const struct request *request,
                            struct error *error)
{
    (void)request;
    (void)error;
    sink->done = true;
    return true;
}

static bool keep_description(struct trace_sink *sink, const char *key, const char *value,
                             struct error *error)
{
    (void)error;
    sink->done = text_equal(key, "description");
    if (sink->done)
        sink->context = text_copy(value);
    return true;
}

/* A suite's is the comment on its first line. NULL on failure. */
static char *describe(char *path, struct error *error)
{
    if (text_ends_with(path, ".suite")) {
        char *text = read_file(path, NULL, error);
        if (text) {
            text[strcspn(text, "\n")] = '\0';
            const char *start = text + strspn(text, "# ");
            memmove(text, start, strlen(start) + 1);
        }
        return text;
    }
    struct trace_sink sink = {.request = stop_at_request, .note = keep_description};
    if (!workload_stream(&(struct workload){.path = path}, &sink, error))
        return NULL;
    return sink.context ? sink.context : text_copy("");
}

static bool list_shelf(const struct shelf *shelf, struct catalogue *entries, struct error *error)
{
    char *folder = place_share(shelf->folder);
    struct strings names = {0};
    bool ok = !is_folder(folder) || list_folder(folder, &names, error);
    for (size_t i = 0; ok && i < names.count; i++) {
        const char *name = names.items[i];
        if (!text_ends_with(name, shelf->extension))
            continue;
        char *path = text_format("%s/%s", folder, name), *description = describe(path, error);
        ok = description != NULL;
        strings_add_format(&entries->names, "%.*s", (int)(strlen(name) - strlen(shelf->extension)),
                           name);
        strings_add(&entries->descriptions, ok ? description : "");
        free(description);
        free(path);
    }
    strings_free(&names);
    free(folder);
    return ok;
}

bool workload_catalogue(struct catalogue *workloads, struct catalogue *suites, struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(shelves); i++)
        if (!list_shelf(&shelves[i], i == 0 ? suites : workloads, error))
            return false;
    return true;
}
