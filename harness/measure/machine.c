#include "measure/machine.h"

#include <gnu/libc-version.h>
#include <inttypes.h>
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>
#include <xxhash.h>

#include "base/clock.h"
#include "base/files.h"
#include "base/random.h"

static char *cpu, *machine;

/* The value of the first line "NAME : value", or NULL. */
static char *cpuinfo_field(const char *cpuinfo, const char *name)
{
    const char *line = cpuinfo ? strstr(cpuinfo, name) : NULL;
    const char *colon = line ? strchr(line, ':') : NULL;
    if (!colon)
        return NULL;
    const char *value = colon + 1 + strspn(colon + 1, " \t");
    return must(strndup(value, strcspn(value, "\n")));
}

/* On arm64 the kernel gives no name, only the numbers of the maker and of the core's design. */
static char *cpu_name(const char *cpuinfo, const char *architecture)
{
    char *name = cpuinfo_field(cpuinfo, "\nmodel name");
    char *maker = cpuinfo_field(cpuinfo, "\nCPU implementer");
    char *part = cpuinfo_field(cpuinfo, "\nCPU part");
    if (!name)
        name = maker && part ? text_format("%s implementer %s part %s", architecture, maker, part)
                             : text_copy(architecture);
    free(maker);
    free(part);
    return name;
}

/* Results get published, so the computer's identity goes into them only as a short hash. */
static void look_once(void)
{
    struct error ignored;
    struct utsname system = {0};
    uname(&system);
    char *cpuinfo = read_file("/proc/cpuinfo", NULL, &ignored);
    char *model = cpuinfo_field(cpuinfo, "\nmodel\t"), *id;
    cpu = cpu_name(cpuinfo, system.machine);
    id = read_file("/etc/machine-id", NULL, &ignored);
    char *all =
        text_format("heapmark %s %s %s %s", cpu, model ? model : "", system.nodename, id ? id : "");
    machine = text_format("%08" PRIx32, (uint32_t)XXH3_64bits(all, strlen(all)));
    free(all);
    free(id);
    free(model);
    free(cpuinfo);
}

void describe_machine(struct cell *cell)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, look_once);
    char date[32];
    struct tm now;
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&(time_t){time(NULL)}, &now));
    cell->date = text_copy(date);
    cell->cpu = text_copy(cpu);
    cell->machine = text_copy(machine);
    cell->libc = text_format("glibc %s", gnu_get_libc_version());
}

int timing_cpu(void)
{
    return sched_getcpu();
}

/* It opens with a letter, or a spreadsheet might take it for a number. */
char *new_timing_id(void)
{
    struct random random = {clock_ns() ^ (uint64_t)getpid() << 40};
    return text_format("t%012" PRIx64, random_next(&random) >> 16);
}
