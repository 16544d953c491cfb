/* PNG through libpng's full interface: the simplified one would apply gamma to the grey levels. */
#include "image.h"

#ifdef WEND_HAS_PNG

#include <png.h>
#include <stdlib.h>
#include <string.h>

struct decoder {
    png_structp png;
    png_infop info;
    wend_bytes rest;
    wend_error *error;
    uint8_t *rows;
    uint32_t *pixels;
};

static void on_error(png_structp png, png_const_charp message)
{
    const struct decoder *decoder = png_get_error_ptr(png);
    wend_fail(decoder->error, WEND_BAD_FILE, "is not a whole PNG: %s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static void take_bytes(png_structp png, png_bytep to, size_t count)
{
    wend_bytes *rest = png_get_io_ptr(png);
    if (count > rest->size)
        png_error(png, "it is cut short");
    memcpy(to, rest->data, count);
    *rest = (wend_bytes){rest->data + count, rest->size - count};
}

/* From grey or RGB, with or without alpha, in samples of one or two bytes. */
static void convert_row(const uint8_t *row, uint32_t width, uint32_t channels, bool is_wide,
                        uint32_t *pixels)
{
    uint32_t colours = channels >= 3 ? 3 : 1, opaque = is_wide ? UINT16_MAX : UINT8_MAX;
    for (uint32_t x = 0; x < width; x++) {
        pixels[x] = 0;
        for (uint32_t channel = 0; channel < channels; channel++) {
            uint32_t sample = *row++;
            if (is_wide)
                sample = sample << 8 | *row++;
            if (channel < colours)
                pixels[x] += sample;
            else if (sample != opaque)
                pixels[x] = SEE_THROUGH;
        }
    }
}

static wend_status read_image(struct decoder *decoder, struct image_sink *sink)
{
    const double best_compression = 1100;
    png_structp png = decoder->png;
    png_set_read_fn(png, &decoder->rest, take_bytes);
    png_read_info(png, decoder->info);
    uint32_t width = png_get_image_width(png, decoder->info);
    uint32_t height = png_get_image_height(png, decoder->info);
    if ((double)png_get_rowbytes(png, decoder->info) * height >
        best_compression * (double)decoder->rest.size)
        png_error(png, "it is cut short");

    png_set_expand(png);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, decoder->info);
    uint32_t channels = png_get_channels(png, decoder->info);
    bool is_wide = png_get_bit_depth(png, decoder->info) == 16;
    uint32_t white = (is_wide ? UINT16_MAX : UINT8_MAX) * (channels >= 3 ? 3U : 1U);
    wend_status status = sink->begin(sink, width, height, white, decoder->error);
    if (status != WEND_OK)
        return status;

    /* An interlaced image builds each row up over several passes, so all must be kept. */
    size_t stride = png_get_rowbytes(png, decoder->info);
    decoder->rows = calloc(passes > 1 ? height : 1, stride);
    decoder->pixels = calloc(width, sizeof *decoder->pixels);
    if (!decoder->rows || !decoder->pixels)
        return wend_out_of_memory(decoder->error);
    for (int pass = 1; pass <= passes; pass++) {
        for (uint32_t y = 0; y < height; y++) {
            uint8_t *row = decoder->rows + (passes > 1 ? y * stride : 0);
            png_read_row(png, row, NULL);
            if (pass < passes)
                continue;
            convert_row(row, width, channels, is_wide, decoder->pixels);
            sink->row(sink, y, decoder->pixels);
        }
    }
    return WEND_OK;
}

static wend_status read_guarded(struct decoder *decoder, struct image_sink *sink)
{
    if (setjmp(png_jmpbuf(decoder->png)))
        return WEND_BAD_FILE;
    return read_image(decoder, sink);
}

wend_status decode_png(wend_bytes file, struct image_sink *sink, wend_error *error)
{
    struct decoder decoder = {.rest = file, .error = error};
    decoder.png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &decoder, on_error, on_warning);
    decoder.info = png_create_info_struct(decoder.png);
    wend_status status = decoder.info ? read_guarded(&decoder, sink) : wend_out_of_memory(error);
    png_destroy_read_struct(&decoder.png, &decoder.info, NULL);
    free(decoder.rows);
    free(decoder.pixels);
    return status;
}

#else

wend_status decode_png(wend_bytes file, struct image_sink *sink, wend_error *error)
{
    (void)file;
    (void)sink;
    return wend_fail(error, WEND_BAD_FILE, "is a PNG, and this wend was built without libpng");
}

#endif
