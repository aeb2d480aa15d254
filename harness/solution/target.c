#include "solution/target.h"

#include <pthread.h>
#include <stdlib.h>

#include "base/files.h"
#include "base/places.h"
#include "solution/tools.h"

static const struct {
    const char *name, *label, *flag;
} targets[] = {
    [TARGET_AUTO] = {"auto", NULL, NULL},
    [TARGET_64] = {"64", "64-bit", NULL},
    [TARGET_64_LOW] = {"64-low", "64-bit (low heap)", NULL},
    [TARGET_32] = {"32", "32-bit", NULL},
    [TARGET_M32] = {"m32", "32-bit (-m32)", "-m32"},
    [TARGET_X32] = {"x32", "32-bit (-mx32)", "-mx32"},
};

bool target_parse(const char *name, enum target *target)
{
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        if (text_equal(targets[i].name, name)) {
            *target = (enum target)i;
            return true;
        }
    }
    return false;
}

const char *target_label(enum target target)
{
    return targets[target].label;
}

const char *target_flag(enum target target)
{
    return targets[target].flag;
}

static bool m32_runs, x32_builds;

/* worker.mk builds these two files only where the compiler can. */
static void try_the_machine(void)
{
    struct strings command = {0}, messages = {0};
    struct error ignored;
    char *program = place_lib("runtime/runs32"), *runtime = place_lib("runtime/x32.o");
    if (is_file(program)) {
        strings_add(&command, program);
        m32_runs = tool_run(&command, NULL, &messages, &ignored) == STEP_DONE;
    }
    x32_builds = is_file(runtime);
    strings_free(&messages);
    free(program);
    free(runtime);
}

bool target_is_available(enum target target)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (!target_is_32_bit(target))
        return true;
    pthread_once(&once, try_the_machine);
    return (m32_runs && target != TARGET_X32) || (x32_builds && target != TARGET_M32);
}

enum target target_for_32_bits(void)
{
    return target_is_available(TARGET_M32)   ? TARGET_M32
           : target_is_available(TARGET_X32) ? TARGET_X32
                                             : TARGET_AUTO;
}
