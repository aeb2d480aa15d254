/* Calling a solution's own heap checker, for course.c. Checkers agree on little: `bool` is true for
 * a sound heap, but `int` may be 0 or not, and a `void` one only prints. So each is first shown the
 * heap as mm_init leaves it, and a later answer that differs from that one is a complaint. */
#ifndef HEAPMARK_WORKER_DIALECTS_COURSE_CHECKER_H
#define HEAPMARK_WORKER_DIALECTS_COURSE_CHECKER_H

#include "worker/worker.h"

#ifndef LAB_CHECKER

#define CHECKER_EXISTS false

static inline void checker_meet_sound_heap(void)
{
}

static inline const char *checker_complaint(void)
{
    return NULL;
}

#else

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define CHECKER_EXISTS true

/* Its argument, if it takes one, is a line number or `verbose`. */
#if defined LAB_CHECKER_RETURNS_BOOL
bool LAB_CHECKER(int);
#define CHECKER_ANSWER() LAB_CHECKER(0)
#elif defined LAB_CHECKER_RETURNS_INT
int LAB_CHECKER(int);
#define CHECKER_ANSWER() LAB_CHECKER(0)
#else
void LAB_CHECKER(int);
#define CHECKER_ANSWER() (LAB_CHECKER(0), 1)
#endif

static struct {
    int transcript;  /* a file that stands in for standard output and error during a call */
    int output[2];   /* the real ones */
    char said[1024]; /* the start of what the last call printed */
    int sound_answer;
    bool always_alarming;
} checker;

static inline void checker_redirect(int output, int error)
{
    fflush(NULL);
    dup2(output, STDOUT_FILENO);
    dup2(error, STDERR_FILENO);
}

static inline int checker_call(void)
{
    checker_redirect(checker.transcript, checker.transcript);
    int answer = CHECKER_ANSWER();
    checker_redirect(checker.output[0], checker.output[1]);
    off_t length = lseek(checker.transcript, 0, SEEK_CUR);
    size_t wanted = length < (off_t)sizeof checker.said ? (size_t)length : sizeof checker.said - 1;
    ssize_t got = length > 0 ? pread(checker.transcript, checker.said, wanted, 0) : 0;
    checker.said[got > 0 ? got : 0] = '\0';
    if (length > 0)
        lseek(checker.transcript, 0, SEEK_SET);
    return answer;
}

/* The start of the first line of its text that reports an error, or NULL. */
static inline char *checker_alarm(void)
{
    static const char *const words[] = {"error", "bad ", "invalid", "corrupt"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        char *line = strcasestr(checker.said, words[i]);
        while (line && line > checker.said && line[-1] != '\n')
            line--;
        if (line)
            return line;
    }
    return NULL;
}

static inline void checker_meet_sound_heap(void)
{
    if (checker.transcript > 0)
        return;
    checker.transcript = memfd_create("checker", 0);
    checker.output[0] = dup(STDOUT_FILENO);
    checker.output[1] = dup(STDERR_FILENO);
    checker.sound_answer = checker_call();
    checker.always_alarming = checker_alarm() != NULL;
#ifdef LAB_CHECKER_RETURNS_BOOL
    checker.sound_answer = true;
#endif
}

static inline const char *checker_complaint(void)
{
    static char complaint[sizeof worker.job->fault.text];
    int answer = checker_call();
    char *alarm = checker.always_alarming ? NULL : checker_alarm();
    bool differs =
        (answer > 0) != (checker.sound_answer > 0) || (answer < 0) != (checker.sound_answer < 0);
    if (!differs && !alarm)
        return NULL;
    const char *line = alarm ? alarm : checker.said + strspn(checker.said, "\n");
    if (*line)
        snprintf(complaint, sizeof complaint, "%s printed \"%.*s\"", LAB_CHECKER_NAME,
                 (int)strcspn(line, "\r\n"), line);
    else
        snprintf(complaint, sizeof complaint, "%s returned %d", LAB_CHECKER_NAME, answer);
    return complaint;
}

#endif
#endif
