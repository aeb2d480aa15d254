/* starter HOW PROGRAM: runs PROGRAM with two arguments in a child, by the call that HOW names. */
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* NOLINTBEGIN(cert-env33-c): the calls that take a shell are among those tried */
static int start(const char *how, char *program)
{
    char *argv[] = {program, "one", "two", NULL}, line[4096];
    snprintf(line, sizeof line, "%s one two", program);
    if (strcmp(how, "system") == 0)
        return system(line);
    if (strcmp(how, "popen") == 0)
        return pclose(popen(line, "w"));
    if (strcmp(how, "execl") == 0)
        return execl(program, program, "one", "two", (char *)NULL);
    if (strcmp(how, "execlp") == 0)
        return execlp(program, program, "one", "two", (char *)NULL);
    if (strcmp(how, "execle") == 0)
        return execle(program, program, "one", "two", (char *)NULL, environ);
    if (strcmp(how, "execv") == 0)
        return execv(program, argv);
    int status = 1;
    if (posix_spawnp(NULL, program, NULL, NULL, argv, environ) == 0)
        wait(&status);
    return status;
}
/* NOLINTEND(cert-env33-c) */

int main(int argc, char **argv)
{
    int status = 1;
    free(malloc(1));
    if (argc == 3 && fork() == 0)
        return start(argv[1], argv[2]) != 0;
    wait(&status);
    return status != 0;
}
