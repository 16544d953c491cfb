/* Windows bitmaps: with a palette, run-length coded or not, or with 16, 24 or 32 bits a pixel. */
#include "image.h"

#include <stdlib.h>

enum { FILE_HEADER = 14, OLD_HEADER = 12, INFO_HEADER = 40, ALPHA_HEADER = 56 };
enum { PLAIN = 0, RUNS_OF_8 = 1, RUNS_OF_4 = 2, MASKED = 3, MASKED_WITH_ALPHA = 6 };
enum { ALPHA = 3, WHITE = 3 * UINT8_MAX };

struct bmp {
    const uint8_t *bytes;
    size_t size, data;
    uint32_t width, height, bits, coding;
    bool is_top_down;
    uint32_t masks[4];
    uint32_t palette[256];
};

/* Little-endian, and zero beyond the end of the file. */
static uint32_t number_at(const struct bmp *bmp, size_t at, size_t size)
{
    uint32_t number = 0;
    while (size-- > 0)
        number = number << 8 | (at + size < bmp->size ? bmp->bytes[at + size] : 0);
    return number;
}

static void read_colours(struct bmp *bmp, uint32_t header)
{
    size_t entry = header == OLD_HEADER ? 3 : 4;
    for (size_t i = 0; i < 256; i++)
        for (size_t channel = 0; channel < 3; channel++)
            bmp->palette[i] += number_at(bmp, FILE_HEADER + header + i * entry + channel, 1);

    bool has_masks = bmp->coding == MASKED || bmp->coding == MASKED_WITH_ALPHA;
    uint32_t depth = bmp->bits == 16 ? 5 : 8;
    for (uint32_t i = 0; i < 3; i++)
        bmp->masks[i] = has_masks ? number_at(bmp, FILE_HEADER + INFO_HEADER + 4 * i, 4)
                                  : ((1U << depth) - 1) << depth * i;
    if (has_masks && (header >= ALPHA_HEADER || bmp->coding == MASKED_WITH_ALPHA))
        bmp->masks[ALPHA] = number_at(bmp, FILE_HEADER + INFO_HEADER + 4 * ALPHA, 4);
}

static bool read_header(struct bmp *bmp)
{
    uint32_t header = number_at(bmp, FILE_HEADER, 4);
    bool is_old = header == OLD_HEADER;
    size_t side = is_old ? 2 : 4;
    uint32_t height = number_at(bmp, 18 + side, side);
    bmp->data = number_at(bmp, 10, 4);
    bmp->width = number_at(bmp, 18, side);
    bmp->is_top_down = height > INT32_MAX;
    bmp->height = bmp->is_top_down ? 0 - height : height;
    bmp->bits = number_at(bmp, 20 + 2 * side, 2);
    bmp->coding = is_old ? PLAIN : number_at(bmp, 30, 4);
    read_colours(bmp, header);

    uint32_t bits = bmp->bits;
    if (bmp->coding == RUNS_OF_8 || bmp->coding == RUNS_OF_4)
        return bits == (bmp->coding == RUNS_OF_8 ? 8 : 4);
    if (bmp->coding == MASKED || bmp->coding == MASKED_WITH_ALPHA)
        return (bits == 16 || bits == 32) && bmp->masks[0] && bmp->masks[1] && bmp->masks[2];
    return bmp->coding == PLAIN && (is_old || header >= INFO_HEADER) &&
           (bits == 1 || bits == 4 || bits == 8 || bits == 16 || bits == 24 || bits == 32);
}

static uint32_t pixel_at(const struct bmp *bmp, size_t row, uint32_t x)
{
    size_t bit = (size_t)x * bmp->bits;
    if (bmp->bits <= 8)
        return bmp->palette[number_at(bmp, row + bit / 8, 1) >> (8 - bmp->bits - bit % 8) &
                            ((1U << bmp->bits) - 1)];
    uint32_t colour = number_at(bmp, row + bit / 8, bmp->bits / 8), sum = 0;
    if ((colour & bmp->masks[ALPHA]) != bmp->masks[ALPHA])
        return SEE_THROUGH;
    for (int i = 0; i < 3; i++)
        sum += (uint32_t)((uint64_t)(colour & bmp->masks[i]) * UINT8_MAX / bmp->masks[i]);
    return sum;
}

struct runs {
    size_t at;
    uint32_t skipped_rows, skipped_columns;
};

/* Pixels that the runs jump over were never drawn. False if the file ends first. */
static bool read_runs(const struct bmp *bmp, struct runs *runs, uint32_t *pixels)
{
    enum { END_OF_ROW = 0, END_OF_IMAGE = 1, JUMP = 2 };
    for (uint32_t x = 0; x < bmp->width; x++)
        pixels[x] = SEE_THROUGH;
    if (runs->skipped_rows > 0 && --runs->skipped_rows > 0)
        return true;
    size_t x = runs->skipped_columns;
    for (runs->skipped_columns = 0; runs->at + 2 <= bmp->size;) {
        uint32_t repeats = bmp->bytes[runs->at], value = bmp->bytes[runs->at + 1];
        runs->at += 2;
        if (repeats > 0 || value > JUMP) {
            for (uint32_t i = 0; i < (repeats ? repeats : value) && x < bmp->width; i++)
                pixels[x++] = repeats ? pixel_at(bmp, runs->at - 1, i % (8 / bmp->bits))
                                      : pixel_at(bmp, runs->at, i);
            runs->at += repeats ? 0 : (value * bmp->bits + 15) / 16 * 2;
        } else if (value == JUMP) {
            x += number_at(bmp, runs->at, 1);
            runs->skipped_rows = number_at(bmp, runs->at + 1, 1);
            runs->at += 2;
            if (runs->skipped_rows > 0) {
                runs->skipped_columns = (uint32_t)(x < bmp->width ? x : bmp->width);
                return true;
            }
        } else {
            runs->skipped_rows = value == END_OF_IMAGE ? UINT32_MAX : 0;
            return true;
        }
    }
    return false;
}

static wend_status fail_cut_short(const struct bmp *bmp, wend_error *error)
{
    return wend_fail(error, WEND_BAD_FILE, "is cut short: it ends before its %u x %u pixels do",
                     bmp->width, bmp->height);
}

wend_status decode_bmp(wend_bytes file, struct image_sink *sink, wend_error *error)
{
    struct bmp bmp = {.bytes = (const uint8_t *)file.data, .size = file.size};
    if (!read_header(&bmp))
        return wend_fail(error, WEND_BAD_FILE,
                         "is a kind of BMP that cannot be read; save it as PNG or PGM");
    bool has_runs = bmp.coding == RUNS_OF_8 || bmp.coding == RUNS_OF_4;
    uint64_t stride = ((uint64_t)bmp.width * bmp.bits + 31) / 32 * 4;
    /* Two bytes of runs draw at most 255 pixels. */
    double least_bytes = has_runs ? bmp.width / 128.0 * bmp.height : (double)stride * bmp.height;
    if ((double)bmp.data + least_bytes > (double)bmp.size)
        return fail_cut_short(&bmp, error);
    wend_status status = sink->begin(sink, bmp.width, bmp.height, WHITE, error);
    if (status != WEND_OK)
        return status;

    uint32_t *pixels = calloc(bmp.width, sizeof *pixels);
    if (!pixels)
        return wend_out_of_memory(error);
    struct runs runs = {.at = bmp.data};
    uint32_t y = 0;
    for (; y < bmp.height && (!has_runs || read_runs(&bmp, &runs, pixels)); y++) {
        for (uint32_t x = 0; !has_runs && x < bmp.width; x++)
            pixels[x] = pixel_at(&bmp, bmp.data + y * stride, x);
        sink->row(sink, bmp.is_top_down ? y : bmp.height - 1 - y, pixels);
    }
    free(pixels);
    return y == bmp.height ? WEND_OK : fail_cut_short(&bmp, error);
}
