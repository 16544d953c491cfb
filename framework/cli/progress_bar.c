#include "cli/progress_bar.h"

#include "host/runtime.h"

#include <math.h>

static const char FULL[] = "########################", EMPTY[] = "                        ";
static const double REDRAW_PERIOD_S = 0.1;

static void print_time_left(long seconds)
{
    if (seconds >= 3600)
        fprintf(stderr, ", %ld h %ld min left", seconds / 3600, seconds / 60 % 60);
    else if (seconds >= 60)
        fprintf(stderr, ", %ld min %ld s left", seconds / 60, seconds % 60);
    else
        fprintf(stderr, ", %ld s left", seconds);
}

void progress_bar_show(void *context, size_t done, size_t total)
{
    struct progress_bar *bar = context;
    double now = wall_time();
    if (bar->began == 0)
        *bar = (struct progress_bar){.began = now, .done_before = done};
    if (total == 0 || now < bar->drawn_at + REDRAW_PERIOD_S)
        return;
    bar->drawn_at = now;

    size_t filled = (sizeof FULL - 1) * done / total;
    fprintf(stderr, "\r[%.*s%s] %zu of %zu trials", (int)filled, FULL, EMPTY + filled, done, total);
    if (done > bar->done_before)
        print_time_left(lround(
            ceil((now - bar->began) / (double)(done - bar->done_before) * (double)(total - done))));
    fputs("\033[K", stderr);
}

void progress_bar_erase(const struct progress_bar *bar)
{
    if (bar->drawn_at > 0)
        fputs("\r\033[K", stderr);
}
