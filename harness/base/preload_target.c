#include "base/preload_target.h"

#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/xattr.h>
#include <unistd.h>

enum {
    MAX_INTERPRETERS = 4, /* the kernel's limits on #! lines */
    MAX_FIRST_LINE = 256
};

/* The linker's name for the header of the file that this code is in. */
extern const ElfW(Ehdr) __ehdr_start __attribute__((visibility("hidden")));

bool loader_misreads(const char *library)
{
    return strpbrk(library, " :$") != NULL;
}

static bool can_run(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

static bool gains_privileges(int fd)
{
    struct stat status;
    struct statvfs mount;
    if (fstat(fd, &status) != 0 || (fstatvfs(fd, &mount) == 0 && (mount.f_flag & ST_NOSUID)))
        return false;
    return ((status.st_mode & S_ISUID) && status.st_uid != getuid()) ||
           ((status.st_mode & S_ISGID) && status.st_gid != getgid()) ||
           (getuid() != 0 && fgetxattr(fd, "security.capability", NULL, 0) > 0);
}

static const char *elf_obstacle(int fd, const ElfW(Ehdr) * header)
{
    if (header->e_ident[EI_CLASS] != __ehdr_start.e_ident[EI_CLASS] ||
        header->e_machine != __ehdr_start.e_machine)
        return "is built for another word size or processor";
    if (gains_privileges(fd))
        return "is setuid, setgid or has capabilities";
    for (size_t i = 0; i < header->e_phnum; i++) {
        ElfW(Phdr) segment;
        off_t at = (off_t)(header->e_phoff + i * sizeof segment);
        if (pread(fd, &segment, sizeof segment, at) != sizeof segment)
            break;
        if (segment.p_type != PT_INTERP)
            continue;
        char loader[MAX_FIRST_LINE] = "";
        if (pread(fd, loader, sizeof loader - 1, (off_t)segment.p_offset) < 0)
            break;
        return strstr(loader, "ld-musl") ? "is built for another C library" : NULL;
    }
    return "is statically linked";
}

static const char *obstacle_within(const char *path, int interpreters)
{
    if (!can_run(path))
        return NULL;
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return "cannot be read";
    union {
        ElfW(Ehdr) header;
        char text[MAX_FIRST_LINE];
    } start = {.text = ""};
    bool is_elf = read(fd, start.text, sizeof start.text - 1) >= (ssize_t)sizeof start.header &&
                  memcmp(start.text, ELFMAG, SELFMAG) == 0;
    const char *obstacle = is_elf ? elf_obstacle(fd, &start.header) : NULL;
    close(fd);
    if (strncmp(start.text, "#!", 2) != 0 || interpreters == MAX_INTERPRETERS)
        return obstacle;

    char *interpreter = start.text + 2 + strspn(start.text + 2, " \t");
    interpreter[strcspn(interpreter, " \t\n")] = '\0';
    return obstacle_within(interpreter, interpreters + 1)
               ? "has an interpreter that is static, setuid or built for another system"
               : NULL;
}

const char *preload_obstacle(const char *path)
{
    return obstacle_within(path, 0);
}

const char *preload_obstacle_on_path(const char *name)
{
    if (strchr(name, '/'))
        return preload_obstacle(name);
    const char *folders = getenv("PATH");
    for (const char *at = folders ? folders : "/bin:/usr/bin";; at++) {
        int length = (int)strcspn(at, ":");
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%.*s%s%s", length, at, length ? "/" : "", name);
        if (can_run(path))
            return preload_obstacle(path);
        at += length;
        if (!*at)
            return NULL;
    }
}
