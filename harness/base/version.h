#ifndef HEAPMARK_BASE_VERSION_H
#define HEAPMARK_BASE_VERSION_H

/* From the file VERSION. */
extern const char heapmark_version[];

#endif
