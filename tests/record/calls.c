/* A program whose calls to the allocator are known: `calls SCENE`. It is built with -fno-builtin
 * and uses no stdio, so it makes no other calls. A scene exits 1 if something looks wrong to it. */
#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <mcheck.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

/* NOLINTBEGIN(clang-analyzer-*,bugprone-suspicious-realloc-usage): the odd calls are the point */

void *__libc_malloc(size_t size);
void __libc_free(void *block);

static char **arguments;
static volatile size_t too_much = SIZE_MAX / 2;
static void *volatile nothing;
static void *volatile kept;

static void expect(bool condition)
{
    if (!condition)
        _exit(1);
}

static void churn(size_t size, long times)
{
    for (long i = 0; i < times; i++)
        free(malloc(size));
}

static void say(const char *text)
{
    expect(write(STDOUT_FILENO, text, strlen(text)) >= 0);
}

/* What valgrind and mtrace can follow too. */
static void common(void)
{
    void *first = malloc(10), *zeroed = calloc(3, 7), *aligned = NULL;
    first = realloc(first, 5000);
    void *array = reallocarray(reallocarray(NULL, 4, 8), 5, 8);
    expect(posix_memalign(&aligned, 64, 100) == 0);
    void *blocks[] = {first, zeroed, aligned, aligned_alloc(128, 256), memalign(32, 33), malloc(0)};
    free(nothing);
    expect(realloc(array, 0) == NULL);
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        free(blocks[i]);
}

static void traced(void)
{
    mtrace();
    common();
    muntrace();
}

static void pages(void)
{
    free(valloc(10));
    free(pvalloc(10));
}

static void failures(void)
{
    void *volatile block = malloc(8);
    void *other = NULL;
    expect(!malloc(too_much) && errno == ENOMEM);
    expect(!calloc(too_much, 4) && !realloc(block, too_much) && !reallocarray(block, too_much, 4));
    expect(posix_memalign(&other, 3, 8) == EINVAL);
    free(block);
}

static void keeps_errno(void)
{
    free(malloc(1));
    errno = EDOM;
    churn(1, 100000);
    expect(errno == EDOM);
}

static void strangers(void)
{
    free(__libc_malloc(100));
    free(realloc(__libc_malloc(200), 300));
    __libc_free(malloc(400));
    free(malloc(400));
}

enum {
    THREADS = 4,
    ROUNDS = 20000
};

/* Blocks pass from thread to thread, and each size names the thread that asked for it. */
static void *swap_blocks(void *number)
{
    static void *_Atomic shelf[8];
    for (size_t i = 0; i < ROUNDS; i++) {
        void *block = realloc(malloc(1000 + (size_t)number), 2000 + (size_t)number);
        free(atomic_exchange(&shelf[i % 8], block));
    }
    return NULL;
}

static void threads(void)
{
    pthread_t all[THREADS];
    for (size_t i = 0; i < THREADS; i++)
        expect(pthread_create(&all[i], NULL, swap_blocks, (void *)i) == 0);
    for (size_t i = 0; i < THREADS; i++)
        pthread_join(all[i], NULL);
}

static pthread_barrier_t meeting;

static void *pass_blocks(void *unused)
{
    static void *_Atomic shelf[4];
    pthread_barrier_wait(&meeting);
    for (size_t i = 0; i < 2000; i++)
        free(atomic_exchange(&shelf[i % 4], malloc(777)));
    return unused;
}

/* More threads than a ring has lanes; then the signal that the argument names, if it is not 0. */
static void crowd(void)
{
    pthread_t all[100];
    pthread_barrier_init(&meeting, NULL, 100);
    for (size_t i = 0; i < 100; i++)
        expect(pthread_create(&all[i], NULL, pass_blocks, NULL) == 0);
    for (size_t i = 0; i < 100; i++)
        pthread_join(all[i], NULL);
    raise((int)strtol(arguments[2], NULL, 10));
}

static void *exit_when_told(void *unused)
{
    churn(501, 1);
    pthread_barrier_wait(&meeting);
    pthread_barrier_wait(&meeting);
    return unused;
}

static void *never_exit(void *unused)
{
    churn(502, 1);
    pthread_barrier_wait(&meeting);
    pause();
    return unused;
}

static void *do_nothing(void *unused)
{
    return unused;
}

static void lives(void)
{
    pthread_t first, second, idle;
    pthread_barrier_init(&meeting, NULL, 2);
    expect(pthread_create(&first, NULL, exit_when_told, NULL) == 0);
    pthread_barrier_wait(&meeting);
    expect(pthread_create(&second, NULL, never_exit, NULL) == 0);
    pthread_join(first, NULL);
    expect(pthread_create(&idle, NULL, do_nothing, NULL) == 0);
    pthread_join(idle, NULL);
    churn(503, 1);
}

static void await(pid_t child)
{
    int status;
    expect(waitpid(child, &status, 0) == child && status == 0);
}

/* Three images: 10 operations in the parent, 20 in its child, and 60 after the child's exec. */
static void family(void)
{
    churn(11, 3);
    void *inherited = malloc(12);
    pid_t child = fork();
    if (child == 0) {
        free(inherited);
        churn(22, 10);
        execl(arguments[0], arguments[0], "churn", "30", (char *)NULL);
        _exit(1);
    }
    await(child);
    free(inherited);
    churn(13, 1);
}

static void raw_fork(void)
{
    churn(11, 1);
    pid_t child = (pid_t)syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0);
    churn(child ? 11 : 22, child ? 1 : 5);
    if (child)
        await(child);
}

static void *churn_for_ever(void *unused)
{
    for (;;)
        churn(44, 1);
    return unused;
}

static void fork_among_threads(void)
{
    pthread_t other;
    expect(pthread_create(&other, NULL, churn_for_ever, NULL) == 0);
    for (int i = 0; i < 10; i++) {
        pid_t child = fork();
        churn(55, 1);
        if (child == 0)
            _exit(0);
        await(child);
    }
}

static void churn_as_told(void)
{
    churn(33, strtol(arguments[2], NULL, 10));
    say("done\n");
}

/* Ends by the signal that is named by number, or by _exit(7) for 0. */
static void sudden_end(void)
{
    churn(33, 50000);
    kept = malloc(77);
    raise((int)strtol(arguments[2], NULL, 10));
    _exit(7);
}

static void daemon_habits(void)
{
    churn(11, 1);
    expect(chdir("/") == 0 && clearenv() == 0);
    for (int fd = 0; fd < 1024; fd++)
        close(fd);
    churn(33, 50000);
    pid_t child = fork();
    churn(22, 1);
    if (child)
        await(child);
    expect(open("/dev/null", O_RDONLY) == 0);
}

/* Allocates, says so, and waits for its input to end; then allocates more than a ring holds. */
static void linger(void)
{
    char byte;
    churn(33, 5);
    say("waiting\n");
    while (read(STDIN_FILENO, &byte, 1) > 0)
        continue;
    churn(33, 100000);
    say("done\n");
}

static void before_libc(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "preinit") == 0)
        churn(88, 1);
}

static void (*const preinit)(int, char **)
    __attribute__((used, section(".preinit_array"))) = before_libc;

/* NOLINTEND(clang-analyzer-*,bugprone-suspicious-realloc-usage) */

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*play)(void);
    } scenes[] = {{"common", common},        {"traced", traced},
                  {"pages", pages},          {"failures", failures},
                  {"errno", keeps_errno},    {"strangers", strangers},
                  {"threads", threads},      {"family", family},
                  {"raw-fork", raw_fork},    {"fork-among-threads", fork_among_threads},
                  {"churn", churn_as_told},  {"end", sudden_end},
                  {"daemon", daemon_habits}, {"linger", linger},
                  {"crowd", crowd},          {"lives", lives}};
    arguments = argv;
    for (size_t i = 0; argc > 1 && i < sizeof scenes / sizeof *scenes; i++)
        if (strcmp(argv[1], scenes[i].name) == 0)
            scenes[i].play();
    return 0;
}
