/* The worker's side of worker/details.h. */
#ifndef HEAPMARK_WORKER_DETAILS_DATA_H
#define HEAPMARK_WORKER_DETAILS_DATA_H

#include <errno.h>
#include <string.h>
#include <sys/mman.h>

#include "worker/details.h"
#include "worker/worker.h"

static inline struct details_data *details_data_map(size_t extent_count)
{
    size_t size = sizeof(struct details_data) + extent_count * sizeof(struct extent);
    void *data = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, DATA_FD, 0);
    if (data == MAP_FAILED)
        worker_refuse(FAULT_HARNESS, "the worker cannot map its details: ", strerror(errno));
    return data;
}

#endif
