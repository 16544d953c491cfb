/* Files that are written whole or not at all. */
#ifndef WEND_KIT_OUTPUT_H
#define WEND_KIT_OUTPUT_H

#include <wend/base.h>

typedef struct wend_output {
    FILE *stream;
    const char *path;              /* borrowed */
    char *draft_path, *final_path; /* NULL for a device or a pipe */
} wend_output;

/* Opens a draft beside `path`. Until it is committed, a file already there stays as it is. A
 * device or a pipe cannot be replaced, and is written to directly. */
wend_status wend_output_open(wend_output *output, const char *path, wend_error *error);

/* Puts the draft in place if every write to it worked, and removes it otherwise. */
wend_status wend_output_commit(wend_output *output, wend_error *error);

void wend_output_discard(wend_output *output);

#endif
