/* Small additions to jansson. */
#ifndef BENCH_JSON_H
#define BENCH_JSON_H

#include <jansson.h>
#include <stdbool.h>

/* A string from any bytes: file names need not be UTF-8, but JSON must be. */
json_t *json_text(const char *text);

/* Null if the value is not finite. */
json_t *json_figure(double value);

/* "" if there is no such string. */
const char *json_text_at(const json_t *object, const char *key);

/* NAN if there is no such number. */
double json_number_at(const json_t *object, const char *key);

/* These take the value over, which may be NULL for want of memory, and are false without memory. */
bool json_put(json_t *object, const char *key, json_t *value);
bool json_push(json_t *array, json_t *value);

/* Passes on a value that was built to the end, and frees one that was not. */
json_t *json_if_whole(json_t *value, bool is_whole);

#endif
