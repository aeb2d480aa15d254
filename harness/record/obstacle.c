#include "record/obstacle.h"

#include <fcntl.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "base/process.h"

enum {
    MAX_INTERPRETERS = 4 /* as many #! lines as the kernel follows */
};

union file_start {
    ElfW(Ehdr) elf;
    char text[256];
};

static bool names_a_loader(int fd, const ElfW(Ehdr) * elf)
{
    for (size_t i = 0; i < elf->e_phnum; i++) {
        ElfW(Phdr) segment;
        off_t at = (off_t)(elf->e_phoff + i * elf->e_phentsize);
        if (pread(fd, &segment, sizeof segment, at) == sizeof segment &&
            segment.p_type == PT_INTERP)
            return true;
    }
    return false;
}

static const char *in_elf(int fd, const ElfW(Ehdr) * elf)
{
    if (elf->e_ident[EI_CLASS] != (sizeof(void *) == 8 ? ELFCLASS64 : ELFCLASS32))
        return "is built for another word size than heapmark, so the recorder cannot be preloaded";
    if (!names_a_loader(fd, elf))
        return "is statically linked, so the recorder cannot be preloaded: link it dynamically";
    return NULL;
}

static const char *in_privileges(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return NULL;
    if ((status.st_mode & S_ISUID && status.st_uid != getuid()) ||
        (status.st_mode & S_ISGID && status.st_gid != getgid()))
        return "is setuid or setgid, so the loader ignores LD_PRELOAD: record a plain copy of it";
    if (getuid() != 0 && getxattr(path, "security.capability", NULL, 0) > 0)
        return "has file capabilities, so the loader ignores LD_PRELOAD: record a plain copy of it";
    return NULL;
}

/* For a script, also sets *interpreter to a string that the caller frees. */
static const char *in_file(const char *path, char **interpreter)
{
    union file_start start = {.text = ""};
    const char *cause = NULL;
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd >= 0 && read(fd, start.text, sizeof start.text - 1) > 0) {
        if (memcmp(start.text, ELFMAG, SELFMAG) == 0)
            cause = in_elf(fd, &start.elf);
        if (text_starts_with(start.text, "#!")) {
            const char *name = start.text + 2 + strspn(start.text + 2, " \t");
            *interpreter = text_format("%.*s", (int)strcspn(name, " \t\n"), name);
        }
    }
    if (fd >= 0)
        close(fd);
    return cause || *interpreter ? cause : in_privileges(path);
}

char *recording_obstacle(const char *command)
{
    char *path = find_program(command), *phrase = NULL;
    for (int depth = 0; path && depth <= MAX_INTERPRETERS; depth++) {
        char *interpreter = NULL;
        const char *cause = in_file(path, &interpreter);
        if (cause)
            phrase = text_format("%s %s", path, cause);
        free(path);
        path = interpreter;
    }
    free(path);
    return phrase;
}
