/* A worker: one allocator, one trace, one pass, then exit. */
#include "worker/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "worker/subject.h"

struct worker worker;

extern const struct pass *const __start_heapmark_passes[];
extern const struct pass *const __stop_heapmark_passes[];

void worker_fault(enum fault_kind kind)
{
    worker.job->fault.kind = kind;
    _exit(1);
}

void worker_refuse(enum fault_kind kind, const char *text, const char *more_text)
{
    char *to = worker.job->fault.text;
    size_t room = sizeof worker.job->fault.text - 1;
    strncpy(to, text, room);
    strncat(to, more_text, room - strlen(to));
    worker_fault(kind);
}

void *worker_map(size_t count, size_t size, bool resident)
{
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | (resident ? MAP_POPULATE : MAP_NORESERVE);
    void *memory = mmap(NULL, (count ? count : 1) * size, PROT_READ | PROT_WRITE, flags, -1, 0);
    if (memory == MAP_FAILED)
        worker_refuse(FAULT_HARNESS, "no memory for the worker's tables: ", strerror(errno));
    return memory;
}

/* A job from a file, as under gdb, is mapped privately so that it can be run again. */
static bool attach(int argc, char **argv)
{
    bool from_files = argc == 3;
    int job_fd = from_files ? open(argv[1], O_RDONLY) : JOB_FD;
    int ops_fd = from_files ? open(argv[2], O_RDONLY) : OPS_FD;
    size_t size = sizeof(struct job) + (UINT16_MAX + 1) * sizeof(struct job_thread); /* at most */
    struct job *job =
        mmap(NULL, size, PROT_READ | PROT_WRITE, from_files ? MAP_PRIVATE : MAP_SHARED, job_fd, 0);
    if (job == MAP_FAILED || job->magic != JOB_MAGIC)
        return false;
    worker = (struct worker){job, NULL, (size_t)job->op_count, (size_t)job->slot_count};
    if (job->op_count >= SIZE_MAX / sizeof(struct op))
        worker_refuse(FAULT_HARNESS, "the trace is too long for a 32-bit worker", "");
    worker.ops = mmap(NULL, worker.op_count ? worker.op_count * sizeof(struct op) : 1, PROT_READ,
                      MAP_SHARED | MAP_POPULATE, ops_fd, 0);
    if (worker.ops == MAP_FAILED)
        worker_refuse(FAULT_HARNESS, "the worker cannot map the trace: ", strerror(errno));
    return true;
}

static void pin(int cpu)
{
    cpu_set_t set;
    CPU_ZERO(&set);
    CPU_SET((size_t)cpu, &set);
    sched_setaffinity(0, sizeof set, &set);
}

int main(int argc, char **argv)
{
    static const char usage[] = "This is a worker, which only heapmark can give a job.\n";
    if (!attach(argc, argv))
        return write(STDERR_FILENO, usage, sizeof usage - 1) < 0 ? 3 : 2;
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    if (worker.job->cpu >= 0)
        pin(worker.job->cpu);
    subject_prepare();

    for (const struct pass *const *pass = __start_heapmark_passes; pass < __stop_heapmark_passes;
         pass++) {
        if (strcmp((*pass)->name, worker.job->pass) == 0) {
            (*pass)->run();
            worker.job->stage = STAGE_DONE;
            _exit(0); /* the allocator's own exit handlers are no part of the measurement */
        }
    }
    worker_refuse(FAULT_HARNESS, "this worker has no pass named ", worker.job->pass);
}
