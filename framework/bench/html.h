/* A page that needs no other file: its markup, style and scripts round one block of data. */
#ifndef BENCH_HTML_H
#define BENCH_HTML_H

#include <jansson.h>
#include <stdbool.h>

struct html {
    const char *markup, *style;
    const char *const *scripts; /* ends with NULL */
    const json_t *data;         /* for the element with the id "data" */
    unsigned digits;            /* that its numbers keep */
};

/* False without memory. The stream keeps its own errors. */
bool html_write(FILE *stream, struct html page);

#endif
