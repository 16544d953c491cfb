/* Netpbm images: PBM, PGM and PPM, each as text or binary. */
#include "image.h"

#include <ctype.h>
#include <stdlib.h>
#include <wend/kit/limits.h>

struct pnm {
    const uint8_t *at, *end;
    bool is_text, is_bitmap;
    uint32_t width, height, channels, most;
};

static void skip_space(struct pnm *pnm)
{
    bool in_comment = false;
    for (; pnm->at < pnm->end; pnm->at++) {
        in_comment = *pnm->at == '#' || (in_comment && *pnm->at != '\n' && *pnm->at != '\r');
        if (!in_comment && !isspace(*pnm->at))
            return;
    }
}

static bool read_number(struct pnm *pnm, int most_digits, uint32_t *number)
{
    skip_space(pnm);
    int digits = 0;
    for (*number = 0; pnm->at < pnm->end && isdigit(*pnm->at) && digits < most_digits; digits++)
        *number = *number * 10 + (uint32_t)(*pnm->at++ - '0');
    return digits > 0;
}

static bool read_header(struct pnm *pnm)
{
    int format = pnm->at[1] - '1';
    pnm->at += 2;
    pnm->is_text = format < 3;
    pnm->is_bitmap = format % 3 == 0;
    pnm->channels = format % 3 == 2 ? 3 : 1;
    pnm->most = 1;
    if (!read_number(pnm, 9, &pnm->width) || !read_number(pnm, 9, &pnm->height) ||
        (!pnm->is_bitmap && !read_number(pnm, 9, &pnm->most)))
        return false;
    return pnm->most >= 1 && pnm->most <= UINT16_MAX && pnm->at < pnm->end && isspace(*pnm->at++);
}

/* Of a text image, the least that a row can take. */
static uint64_t row_bytes(const struct pnm *pnm)
{
    if (pnm->is_bitmap && !pnm->is_text)
        return ((uint64_t)pnm->width + 7) / 8;
    return (uint64_t)pnm->width * pnm->channels * (pnm->most > UINT8_MAX && !pnm->is_text ? 2 : 1);
}

static bool read_sample(struct pnm *pnm, uint32_t x, uint32_t *sample)
{
    if (pnm->is_text)
        return read_number(pnm, pnm->is_bitmap ? 1 : 9, sample);
    if (pnm->is_bitmap) {
        *sample = *pnm->at >> (7 - x % 8) & 1;
        pnm->at += x % 8 == 7 || x + 1 == pnm->width;
        return true;
    }
    *sample = *pnm->at++;
    if (pnm->most > UINT8_MAX)
        *sample = *sample << 8 | *pnm->at++;
    return true;
}

static bool read_row(struct pnm *pnm, uint32_t *pixels)
{
    for (uint32_t x = 0; x < pnm->width; x++) {
        uint32_t sum = 0, sample = 0;
        for (uint32_t channel = 0; channel < pnm->channels; channel++) {
            if (!read_sample(pnm, x, &sample) || sample > pnm->most)
                return false;
            sum += sample;
        }
        pixels[x] = pnm->is_bitmap ? !sum : sum;
    }
    return true;
}

wend_status check_pnm_size(wend_bytes head, struct image_sink *sink, wend_error *error)
{
    struct pnm pnm = {.at = (const uint8_t *)head.data,
                      .end = (const uint8_t *)head.data + head.size};
    if (!read_header(&pnm) || (uint64_t)pnm.width * pnm.height <= WEND_MAX_CELLS)
        return WEND_OK;
    return sink->begin(sink, pnm.width, pnm.height, pnm.most * pnm.channels, error);
}

wend_status decode_pnm(wend_bytes file, struct image_sink *sink, wend_error *error)
{
    struct pnm pnm = {.at = (const uint8_t *)file.data,
                      .end = (const uint8_t *)file.data + file.size};
    if (!read_header(&pnm))
        return wend_fail(error, WEND_BAD_FILE, "its header lacks a width, height or maximum grey");
    size_t left = (size_t)(pnm.end - pnm.at);
    if (row_bytes(&pnm) * pnm.height > left)
        return wend_fail(error, WEND_BAD_FILE,
                         "is cut short: %zu bytes cannot hold its %u x %u pixels", left, pnm.width,
                         pnm.height);
    wend_status status = sink->begin(sink, pnm.width, pnm.height, pnm.most * pnm.channels, error);
    if (status != WEND_OK)
        return status;

    uint32_t *pixels = calloc(pnm.width, sizeof *pixels);
    if (!pixels)
        return wend_out_of_memory(error);
    uint32_t y = 0;
    for (; y < pnm.height && read_row(&pnm, pixels); y++)
        sink->row(sink, y, pixels);
    free(pixels);
    if (y == pnm.height)
        return WEND_OK;
    return wend_fail(error, WEND_BAD_FILE,
                     "is cut short in row %u of %u, or a pixel there is no number up to %u", y + 1,
                     pnm.height, pnm.most);
}
