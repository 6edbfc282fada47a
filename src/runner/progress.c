#include "runner/progress.h"

#include "core/memory.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static bool line_on_screen;

void progress_erase(void) {
    if (line_on_screen)
        fputs("\r\033[K", stderr);
    line_on_screen = false;
}

void progress_warn(const char *format, ...) {
    progress_erase();
    va_list arguments;
    va_start(arguments, format);
    fputs("adversary: warning: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

Meter meter_start(double elapsed) {
    const char *kind = getenv("TERM");
    bool terminal = isatty(STDERR_FILENO) && !(kind && !strcmp(kind, "dumb"));
    return (Meter){.terminal = terminal, .began = elapsed, .printed = elapsed, .counted = -1};
}

// Three digits and a prefix: 950, 12.3k, 4.56G.
static void print_count(FILE *out, double count) {
    static const char *const prefixes[] = {"", "k", "M", "G", "T", "P", "E"};
    size_t step = 0;
    for (; count >= 999.5 && step + 1 < LENGTH(prefixes); step++)
        count /= 1000;
    fprintf(out, "%.3g%s", count, prefixes[step]);
}

static void describe(FILE *out, const Meter *meter, const Progress *progress, double elapsed) {
    long seconds = (long)elapsed;
    fprintf(out, "%ld:%02ld:%02ld", seconds / 3600, seconds / 60 % 60, seconds % 60);
    if (progress->task)
        fprintf(out, "  %s", progress->task);
    if (progress->best)
        fprintf(out, "  best %s", progress->best);
    fputs("  ", out);
    print_count(out, (double)progress->work);
    fprintf(out, " %s", progress->unit);
    if (elapsed > meter->counted) {
        fputs("  ", out);
        print_count(out, (double)(progress->work - meter->work) / (elapsed - meter->counted));
        fputs("/s", out);
    }
    if (progress->done >= 0)
        fprintf(out, "  %.1f%%", floor(fmin(progress->done, 1) * 1000) / 10);
}

// In a file the gaps double up to a minute, but a better ratio is told within a second.
static double gap(const Meter *meter, const char *best) {
    if (meter->terminal)
        return 0.2;
    if (strncmp(best, meter->best, sizeof meter->best - 1) != 0)
        return 1;
    return fmin(fmax(meter->printed - meter->began, 1), 60);
}

static void show(const Meter *meter, const char *line) {
    if (!meter->terminal) {
        fprintf(stderr, "%s\n", line);
        return;
    }
    struct winsize window = {0}; // a line that wraps could not be redrawn
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    fprintf(stderr, "\r%.*s\033[K", window.ws_col ? window.ws_col - 1 : 79, line);
    line_on_screen = true;
}

void meter_update(Meter *meter, const Progress *progress, double elapsed) {
    if (meter->counted < 0 || progress->work < meter->work) { // a resumed run, or a new task
        meter->counted = elapsed;
        meter->work = progress->work;
    }
    const char *best = progress->best ? progress->best : "";
    if (elapsed - meter->printed < gap(meter, best))
        return;
    char line[256] = "";
    FILE *out = fmemopen(line, sizeof line - 1, "w");
    if (!out)
        return;
    describe(out, meter, progress, elapsed);
    fclose(out);
    show(meter, line);
    meter->printed = elapsed;
    snprintf(meter->best, sizeof meter->best, "%s", best);
    if (elapsed - meter->counted >= 1) { // a rate over less time would flicker
        meter->counted = elapsed;
        meter->work = progress->work;
    }
}
