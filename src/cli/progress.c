/* Long work: a progress bar on a terminal, and Ctrl-C. */
#define _XOPEN_SOURCE 700

#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "command.h"

enum { BAR_WIDTH = 24, LINE_WIDTH = 64 };

static const double QUIET_SECONDS = 0.5; /* Most runs are over by then. */
static const double REDRAW_SECONDS = 0.1;

/* Atomic, since the signal may arrive on any of the library's threads. */
static atomic_int interrupted;

static struct {
    bool on_terminal;
    bool visible;
    double start;
    double next_draw;
} bar;

static double now(void)
{
    struct timespec time = {0};

    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* A second Ctrl-C ends the process at once. */
static void on_interrupt(int number)
{
    signal(number, SIG_DFL);
    interrupted = 1;
}

static void draw(double done, double seconds)
{
    static const char full[] = "########################";
    char line[LINE_WIDTH + 1];

    if (!(done > 0 && done <= 1)) {
        snprintf(line, sizeof line, "working for %.0f s; Ctrl-C stops", seconds);
    } else {
        const double left = ceil(seconds * (1 - done) / done);
        const bool minutes = left > 120;
        snprintf(line, sizeof line, "[%-*.*s] %3d%%, %.0f %s left; Ctrl-C stops", BAR_WIDTH, (int)(done * BAR_WIDTH),
                 full, (int)(100 * done), minutes ? left / 60 : left, minutes ? "min" : "s");
    }
    fprintf(stderr, "\r%-*s", LINE_WIDTH, line);
    bar.visible = true;
}

static int on_progress(void *context, double done)
{
    (void)context;
    if (bar.on_terminal && now() >= bar.next_draw) {
        draw(done, now() - bar.start);
        bar.next_draw = now() + REDRAW_SECONDS;
    }
    return interrupted;
}

void show_progress(caprecap_options *options)
{
    bar.on_terminal = isatty(STDERR_FILENO) != 0;
    bar.start = now();
    bar.next_draw = bar.start + QUIET_SECONDS;
    caprecap_options_set_progress(options, on_progress, NULL);
}

void watch_progress(caprecap_options *options)
{
    show_progress(options);
    /* NOLINTNEXTLINE(bugprone-signal-handler,cert-sig30-c): it only sets a lock-free flag. */
    if (signal(SIGINT, on_interrupt) == SIG_IGN) { /* As for a job that a script put in the background. */
        signal(SIGINT, SIG_IGN);
    }
}

void end_progress(void)
{
    if (bar.visible) {
        fprintf(stderr, "\r%*s\r", LINE_WIDTH + 2, ""); /* The terminal's own "^C" too. */
        bar.visible = false;
    }
}

void pass_on_interrupt(void)
{
    if (interrupted) {
        raise(SIGINT);
    }
}
