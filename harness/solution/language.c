#include "solution/language.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "solution/tools.h"

bool is_cxx(const char *path)
{
    const char *extension = strrchr(path, '.');
    return extension && is_one_of(extension, ".cc .cpp .cxx");
}

bool names_source(const char *path)
{
    return text_ends_with(path, ".c") || is_cxx(path);
}

void language_fit_flags(const char *path, struct strings *flags)
{
    bool cxx = is_cxx(path), has_standard = false;
    struct strings kept = {0};
    for (size_t i = 0; i < flags->count; i++) {
        const char *flag = flags->items[i];
        bool is_standard = text_starts_with(flag, "-std=");
        if (is_standard ? (strstr(flag, "++") != NULL) != cxx
                        : is_one_of(flag, cxx ? "-fgnu89-inline -fcommon" : "-fno-rtti"))
            continue;
        has_standard |= is_standard;
        strings_add(&kept, flag);
    }
    if (!has_standard)
        strings_add(&kept, cxx ? "-std=gnu++17" : "-std=gnu11");
    strings_free(flags);
    *flags = kept;
}

char *cxx_plain_name(const char *symbol)
{
    if (!text_starts_with(symbol, "_Z") || !isdigit((unsigned char)symbol[2]))
        return NULL;
    char *name;
    size_t length = strtoul(symbol + 2, &name, 10);
    return length < strlen(name) ? text_format("%.*s", (int)length, name) : NULL;
}
