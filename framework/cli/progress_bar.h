/* One line on stderr that shows how far a job has got, and the time left. For a terminal only. */
#ifndef CLI_PROGRESS_BAR_H
#define CLI_PROGRESS_BAR_H

#include <stddef.h>

/* Starts out zero. */
struct progress_bar {
    double began, drawn_at;
    size_t done_before; /* what was done at the first call says nothing about speed */
};

/* The context is the bar. */
void progress_bar_show(void *context, size_t done, size_t total);
void progress_bar_erase(const struct progress_bar *bar);

#endif
