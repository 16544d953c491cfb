/* What readers of point clouds share: a header of words, then numbers as text or as bytes. */
#ifndef WEND_KIT_CLOUD_FILE_H
#define WEND_KIT_CLOUD_FILE_H

#include <wend/kit/text.h>
#include <wend/kit/view.h>
#include <wend/reader.h>

enum { WEND_MAX_HEADER_WORDS = 256, WEND_CLOUD_BATCH = 512 };

/* `kind` is 'I' or 'U' with a size of 1, 2, 4 or 8 bytes, or 'F' with 4 or 8. */
typedef struct wend_scalar {
    char kind;
    uint32_t size;
} wend_scalar;

/* The first failure stays in `status`, and makes the calls after it do nothing. */
typedef struct wend_cloud_file {
    const wend_read_request *request;
    wend_map_sink *sink;
    wend_error *error;
    wend_status status;

    char *at, *end;
    uint64_t line;
    bool is_binary, is_big_endian; /* set by the reader, after the header */

    char *words[WEND_MAX_HEADER_WORDS]; /* of the last header line */
    uint32_t word_count;

    double batch[3 * WEND_CLOUD_BATCH];
    uint32_t batch_count;
    uint64_t point_count;
} wend_cloud_file;

/* Loads the file, has `parse` go through it, and refuses it if that found no point or left text
 * unread. A file is decoded as text if a line starts with `text_mark`, in any letter case. */
wend_status wend_read_cloud(const wend_read_request *request, const char *text_mark,
                            wend_map_sink *sink, void (*parse)(wend_cloud_file *file),
                            wend_error *error);

/* Puts the file, and in text the line, before the sentence. Returns false. */
WEND_PRINTF(2, 3) bool wend_cloud_fail(wend_cloud_file *file, const char *format, ...);

/* Splits the next line that is not blank into `words`. False after a failure. */
bool wend_cloud_header_line(wend_cloud_file *file);

/* One of `words` as a whole number below 2^32. */
uint32_t wend_cloud_count(wend_cloud_file *file, uint32_t word);

/* Fails unless what is left of the file can hold `count` items, each of this many values or, if it
 * is binary, bytes. */
bool wend_cloud_expect(wend_cloud_file *file, const char *items, uint64_t count, uint64_t values,
                       uint64_t bytes);

/* The next number, which may be NaN or infinite. 0 after a failure. */
double wend_cloud_value(wend_cloud_file *file, wend_scalar type);

/* Ends an item. In text, more values on its line are refused, or else passed over. */
void wend_cloud_end_row(wend_cloud_file *file, bool may_have_more);

double wend_decode_scalar(const char *bytes, wend_scalar type, bool is_big_endian);

/* Leaves out a point that is not finite. */
void wend_cloud_add(wend_cloud_file *file, wend_vector point);

#endif
