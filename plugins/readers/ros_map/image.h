/* Map images, handed over a row at a time so that no decoded copy of a large one is needed. */
#ifndef ROS_MAP_IMAGE_H
#define ROS_MAP_IMAGE_H

#include <wend/kit/text.h>

/* A pixel is a grey level up to the image's `white`, or this if it is not fully opaque. Colour
 * images give the sum of their three channels. */
#define SEE_THROUGH UINT32_MAX

struct image_sink {
    /* Comes first. The decoder has made sure that the file can hold so many pixels. */
    wend_status (*begin)(struct image_sink *sink, uint32_t width, uint32_t height, uint32_t white,
                         wend_error *error);

    /* Rows count from the top. */
    void (*row)(struct image_sink *sink, uint32_t from_top, const uint32_t *pixels);
};

/* Their errors do not name the file. */
wend_status decode_pnm(wend_bytes file, struct image_sink *sink, wend_error *error);
wend_status decode_bmp(wend_bytes file, struct image_sink *sink, wend_error *error);
wend_status decode_png(wend_bytes file, struct image_sink *sink, wend_error *error);

/* Has the sink refuse an image whose first bytes show it to have more cells than a map may. */
wend_status check_pnm_size(wend_bytes head, struct image_sink *sink, wend_error *error);

#endif
