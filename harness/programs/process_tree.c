#include "programs/process_tree.h"

#include <dirent.h>
#include <fcntl.h>
#include <linux/kcmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    TEXT_SIZE = 4096,
    /* Fields of /proc/PID/stat, counted from the one after the name. */
    STAT_PARENT = 1,
    STAT_USER_TICKS = 11,
    STAT_SYSTEM_TICKS = 12,
    STAT_THREADS = 17
};

static bool read_proc(pid_t pid, const char *name, char text[static TEXT_SIZE])
{
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/%s", pid, name);
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t size = fd < 0 ? 0 : read(fd, text, TEXT_SIZE - 1);
    if (fd >= 0)
        close(fd);
    text[size > 0 ? size : 0] = '\0';
    return size > 0;
}

static uint64_t field(const char *line, int index, int base)
{
    line += strspn(line, " ");
    for (; index > 0; index--) {
        line += strcspn(line, " ");
        line += strspn(line, " ");
    }
    return strtoull(line, NULL, base);
}

static bool read_member(pid_t pid, struct tree_member *member)
{
    char text[TEXT_SIZE];
    const char *rest = pid > 0 && read_proc(pid, "stat", text) ? strrchr(text, ')') : NULL;
    if (!rest++)
        return false;
    *member =
        (struct tree_member){pid, (pid_t)field(rest, STAT_PARENT, 10), rest[1],
                             field(rest, STAT_USER_TICKS, 10) + field(rest, STAT_SYSTEM_TICKS, 10)};
    return member->state != 'Z' || field(rest, STAT_THREADS, 10) > 1;
}

static struct process_tree all_processes(void)
{
    struct process_tree all = {0};
    DIR *proc = opendir("/proc");
    for (struct dirent *entry; proc && (entry = readdir(proc));) {
        struct tree_member member, *more;
        if (read_member((pid_t)strtol(entry->d_name, NULL, 10), &member) &&
            (more = reallocarray(all.members, all.count + 1, sizeof member))) {
            all.members = more;
            all.members[all.count++] = member;
        }
    }
    if (proc)
        closedir(proc);
    return all;
}

struct process_tree process_tree_below(pid_t root)
{
    struct process_tree all = all_processes();
    size_t found = 0;
    for (size_t parents = 0; parents <= found; parents++) {
        pid_t parent = parents == 0 ? root : all.members[parents - 1].pid;
        for (size_t i = found; i < all.count; i++) {
            struct tree_member member = all.members[i];
            if (member.parent == parent) {
                all.members[i] = all.members[found];
                all.members[found++] = member;
            }
        }
    }
    all.count = found;
    return all;
}

/* ---- Memory ---- */

static uint64_t bytes_at(const char *text, const char *label)
{
    const char *line = strstr(text, label);
    return line ? strtoull(line + strlen(label), NULL, 10) * 1024 : 0;
}

/* Between vfork and exec, a child shows its parent's memory as its own. Where kcmp is forbidden,
 * the sign is that it has its parent's addresses, yet shares no page. */
static bool borrows_memory(const struct tree_member *member)
{
    long order = syscall(SYS_kcmp, member->pid, member->parent, KCMP_VM, 0, 0);
    if (order >= 0)
        return order == 0;
    char own[TEXT_SIZE], parents[TEXT_SIZE];
    return read_proc(member->pid, "smaps_rollup", own) &&
           read_proc(member->parent, "smaps_rollup", parents) &&
           strncmp(own, parents, strcspn(own, "\n")) == 0 &&
           bytes_at(own, "\nPss_Anon:") == bytes_at(own, "\nAnonymous:");
}

uint64_t process_tree_resident_bytes(const struct process_tree *tree)
{
    uint64_t data = 0, files = 0;
    for (size_t i = 0; i < tree->count; i++) {
        char status[TEXT_SIZE], shares[TEXT_SIZE];
        pid_t pid = tree->members[i].pid;
        if ((i > 0 && borrows_memory(&tree->members[i])) || !read_proc(pid, "status", status))
            continue;
        if (tree->count > 1 && read_proc(pid, "smaps_rollup", shares) && strstr(shares, "Pss_Anon"))
            data += bytes_at(shares, "\nPss_Anon:") + bytes_at(shares, "\nPss_Shmem:");
        else if (read_proc(pid, "status", status))
            data += bytes_at(status, "\nRssAnon:") + bytes_at(status, "\nRssShmem:");
        uint64_t mapped = bytes_at(status, "\nRssFile:");
        files = mapped > files ? mapped : files;
    }
    return data + files;
}

/* ---- Sockets ---- */

static bool is_listening(pid_t pid, uint64_t inode)
{
    /* The value is __SO_ACCEPTCON among the flags, or the state TCP_LISTEN, or TCP_CLOSE. */
    static const struct {
        const char *name;
        int inode_field;
        uint64_t value;
    } tables[] = {
        {"unix", 6, 0x10000}, {"tcp", 9, 10}, {"tcp6", 9, 10}, {"udp", 9, 7}, {"udp6", 9, 7}};
    bool found = false;
    for (size_t i = 0; !found && i < sizeof tables / sizeof *tables; i++) {
        char line[512];
        snprintf(line, sizeof line, "/proc/%d/net/%s", pid, tables[i].name);
        FILE *table = fopen(line, "re");
        while (table && !found && fgets(line, sizeof line, table))
            found = field(line, tables[i].inode_field, 10) == inode &&
                    field(line, 3, 16) == tables[i].value;
        if (table)
            fclose(table);
    }
    return found;
}

bool process_tree_listens(const struct process_tree *tree)
{
    static const char prefix[] = "socket:[";
    bool found = false;
    for (size_t i = 0; !found && i < tree->count; i++) {
        char path[64];
        snprintf(path, sizeof path, "/proc/%d/fd", tree->members[i].pid);
        DIR *folder = opendir(path);
        for (struct dirent *entry; folder && !found && (entry = readdir(folder));) {
            char target[64] = "";
            found = readlinkat(dirfd(folder), entry->d_name, target, sizeof target - 1) > 0 &&
                    strncmp(target, prefix, strlen(prefix)) == 0 &&
                    is_listening(tree->members[i].pid, field(target + strlen(prefix), 0, 10));
        }
        if (folder)
            closedir(folder);
    }
    return found;
}
