/* Makes the calls of the trace on its standard input, which has no header, and no others. */
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_IDS = 1 << 20
};

int main(void)
{
    static char buffer[1 << 16], line[128];
    static void *blocks[1 + MOST_IDS]; /* id -1 comes first, and stays NULL */
    setvbuf(stdin, buffer, _IOFBF, sizeof buffer);
    while (fgets(line, sizeof line, stdin)) {
        char *at = line + 1;
        long id = strtol(at, &at, 10);
        size_t size = strtoul(at, &at, 10), alignment = strtoul(at, &at, 10);
        if (id < -1 || id >= MOST_IDS)
            return 1;
        void **block = &blocks[id + 1], *old = *block;
        if (line[0] == 'f')
            free(old);
        *block = line[0] == 'a'   ? malloc(size)
                 : line[0] == 'c' ? calloc(1, size)
                 : line[0] == 'm' ? memalign(alignment, size)
                 : line[0] == 'r' ? realloc(old, size)
                                  : NULL;
    }
    return 0;
}
