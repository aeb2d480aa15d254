#include "cli/progress.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/text.h"
#include "base/utf8.h"

enum {
    BAR_WIDTH = 24
};
#define SECONDS_BETWEEN_FRAMES 0.1
#define SECONDS_BETWEEN_LINES 20
#define SHARE_BETWEEN_LINES 0.15

static bool on_screen;

/* For a log: nothing in a short run, and at most six lines in a long one. */
static void show_as_line(double done, const char *doing)
{
    static double shown_at, shown;
    if (shown_at == 0)
        shown_at = clock_seconds();
    if (clock_seconds() - shown_at < SECONDS_BETWEEN_LINES || done < shown + SHARE_BETWEEN_LINES)
        return;
    fprintf(stderr, "%3d%% ", (int)(done * 100));
    put_printable(stderr, "", doing, "\n");
    shown_at = clock_seconds();
    shown = done;
}

void progress_show(double done, const char *doing)
{
    static double drawn_at;
    if (!isatty(STDERR_FILENO) || text_equal(getenv("TERM"), "dumb")) {
        show_as_line(done, doing);
        return;
    }
    if (on_screen && clock_seconds() - drawn_at < SECONDS_BETWEEN_FRAMES)
        return;
    char bar[BAR_WIDTH + 1] = {0};
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i < (int)(done * (double)BAR_WIDTH) ? '#' : '.';
    /* Wrapping is off while the line is drawn, so a long name cannot push it onto a second. */
    fprintf(stderr, "\r\033[?7l[%s] %3d%% %s\033[K\033[?7h", bar, (int)(done * 100), doing);
    drawn_at = clock_seconds();
    on_screen = true;
}

void progress_clear(void)
{
    if (on_screen)
        fputs("\r\033[K", stderr);
    on_screen = false;
}
