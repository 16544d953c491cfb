#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <wend/kit/geometry.h>
#include <wend/kit/text.h>

static const char *skip_blanks(const char *text)
{
    return text + strspn(text, " \t");
}

const char *wend_scan_number(const char *text, double *number)
{
    static const char typeset_minus[] = "\xe2\x88\x92";
    text = skip_blanks(text);
    bool is_typeset = strncmp(text, typeset_minus, strlen(typeset_minus)) == 0;
    bool is_negative = is_typeset || *text == '-';
    text += is_typeset ? strlen(typeset_minus) : *text == '-' || *text == '+';
    *number = 0;
    if (!strchr(".0123456789", *text) || strncasecmp(text, "0x", 2) == 0)
        return NULL;

    /* The "C" locale is built in, so asking for it neither allocates nor fails. */
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    char *end = NULL;
    *number = strtod_l(text, &end, plain) * (is_negative ? -1 : 1);
    freelocale(plain);
    return end != text && isfinite(*number) ? end : NULL;
}

bool wend_parse_number(const char *text, double *number)
{
    const char *end = wend_scan_number(text, number);
    return end && *skip_blanks(end) == '\0';
}

bool wend_parse_field(const char *text, size_t length, double *number)
{
    char field[128];
    if (length >= sizeof field)
        return false;
    memcpy(field, text, length);
    field[length] = '\0';
    char *comma = strchr(field, ',');
    if (comma)
        *comma = '.';
    return wend_parse_number(field, number);
}

bool wend_parse_angle(const char *text, double *radians)
{
    const char *end = wend_scan_number(text, radians);
    if (end && strncasecmp(skip_blanks(end), "deg", 3) == 0) {
        *radians *= WEND_PI / 180;
        end = skip_blanks(end) + 3;
    }
    return end && *skip_blanks(end) == '\0';
}

bool wend_parse_bool(const char *text, bool *value)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
    for (size_t i = 0; i < WEND_COUNT(words); i++) {
        if (strcasecmp(text, words[i]) == 0) {
            *value = i % 2;
            return true;
        }
    }
    return false;
}

bool wend_has_extension(const char *path, const char *extension)
{
    size_t length = strlen(path), tail = strlen(extension);
    return length >= tail && strcasecmp(path + length - tail, extension) == 0;
}

char *wend_path_beside(wend_arena *arena, const char *file, const char *path)
{
    const char *slash = path[0] == '/' ? NULL : strrchr(file, '/');
    int folder = slash ? (int)(slash + 1 - file) : 0;
    char *joined = wend_arena_format(arena, "%.*s%s", folder, file, path);
    if (joined && !strchr(path, '/'))
        for (char *at = joined + folder; (at = strchr(at, '\\'));)
            *at = '/';
    return joined;
}

/* Levenshtein's distance, with a swap of neighbours as one edit and letter case as none. */
static size_t count_edits(const char *a, const char *b)
{
    enum { LONGEST = 63 };
    size_t rows = strlen(a), columns = strlen(b);
    if (rows > LONGEST || columns > LONGEST)
        return SIZE_MAX;
    uint8_t edits[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            int least = (int)(i + j);
            if (i > 0 && j > 0) {
                least = edits[i - 1][j - 1] + (strncasecmp(&a[i - 1], &b[j - 1], 1) != 0);
                least = wend_clamp_int(edits[i - 1][j] + 1, 0, least);
                least = wend_clamp_int(edits[i][j - 1] + 1, 0, least);
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                least = wend_clamp_int(edits[i - 2][j - 2] + 1, 0, least);
            edits[i][j] = (uint8_t)least;
        }
    }
    return edits[rows][columns];
}

void wend_spelling_consider(wend_spelling *spelling, const char *candidate)
{
    size_t length = strlen(spelling->word), allowed = 1 + length / 4;
    size_t edits = count_edits(spelling->word, candidate);
    /* "radius" for "inflation_radius" is a guess too, though the weakest. */
    if (edits > allowed && length >= 4 && strstr(candidate, spelling->word))
        edits = allowed;
    if (edits <= allowed && (!spelling->best || edits < spelling->edits)) {
        spelling->best = candidate;
        spelling->edits = edits;
    }
}
