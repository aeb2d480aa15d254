#include "measure/remarks.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/number.h"
#include "base/process.h"
#include "measure/verdict.h"

int output_file_open(size_t size)
{
    int fd = memfd_create("output", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (fd >= 0 && (ftruncate(fd, (off_t)size) != 0 || fcntl(fd, F_ADD_SEALS, F_SEAL_GROW) != 0)) {
        close(fd);
        return FD_NULL;
    }
    return fd < 0 ? FD_NULL : fd;
}

bool output_file_close(int fd)
{
    if (fd == FD_NULL)
        return false;
    bool written = lseek(fd, 0, SEEK_CUR) > 0;
    close(fd);
    return written;
}

char *describe_remarks(const struct job *job)
{
    struct strings remarks = {0};
    if (job->stray_bytes)
        strings_take(&remarks, describe_stray_writes(job));
    if (job->argument)
        strings_add_format(&remarks,
                           "State survives mm_init, so reset every global and static there: the "
                           "heap peaks at %s bytes in the first replay and %s in the second, which "
                           "counts, as in the classic driver.",
                           count_text(job->argument).text, count_text(job->peak_heap).text);
    char *text = remarks.count > 0 ? strings_join(&remarks, " ") : NULL;
    strings_free(&remarks);
    return text;
}
