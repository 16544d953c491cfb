/* Text as people save it: the one place where files are read and numbers are parsed. */
#ifndef WEND_KIT_TEXT_H
#define WEND_KIT_TEXT_H

#include <wend/kit/error.h>
#include <wend/kit/limits.h>
#include <wend/kit/memory.h>

/* malloc'd, with a zero byte after the end. */
typedef struct wend_bytes {
    char *data;
    size_t size;
} wend_bytes;

/* Reads a whole file. Failures are WEND_BAD_FILE, and name it. */
wend_status wend_read_bytes(const char *path, wend_bytes *bytes, wend_error *error);

/* Reads at most the first `limit` bytes. */
wend_status wend_read_head(const char *path, size_t limit, wend_bytes *bytes, wend_error *error);

/* Rewrites UTF-8 or UTF-16 as UTF-8 without a byte-order mark, every line end as "\n", and no-break
 * spaces as plain ones. False without memory. */
bool wend_decode_text(wend_bytes *bytes);

/* Reads and decodes a whole file, and refuses one that is not text. */
wend_status wend_read_text(const char *path, wend_bytes *text, wend_error *error);

/* The same, for a format whose limit is below WEND_MAX_FILE_BYTES. */
wend_status wend_read_short_text(const char *path, size_t most_bytes, wend_bytes *text,
                                 wend_error *error);

/* Reads a finite decimal number, whatever the locale. Returns where it ends, or NULL. */
const char *wend_scan_number(const char *text, double *number);

/* The same, for text that holds nothing else. */
bool wend_parse_number(const char *text, double *number);

/* The same, for a field of a table, which may have a decimal comma and need not end the text. */
bool wend_parse_field(const char *text, size_t length, double *number);

/* Radians, or degrees with "deg" behind. */
bool wend_parse_angle(const char *text, double *radians);

/* true, yes, on, 1 and their opposites, in any letter case. */
bool wend_parse_bool(const char *text, bool *value);

/* Whether a path ends in an extension such as ".yaml", in any letter case. */
bool wend_has_extension(const char *path, const char *extension);

/* `path`, taken relative to the folder that holds `file`. If it has no slash, backslashes part its
 * folders, as on Windows. NULL without memory. */
char *wend_path_beside(wend_arena *arena, const char *file, const char *path);

/* Tracks the candidate that a misspelt word most likely meant. Start with {.word = ...}. */
typedef struct wend_spelling {
    const char *word;
    const char *best; /* NULL while none is close */
    size_t edits;
} wend_spelling;

void wend_spelling_consider(wend_spelling *spelling, const char *candidate);

#endif
