#include "row.h"

#include <string.h>
#include <wend/kit/text.h>

static bool is_blank(char letter)
{
    return letter == ' ' || letter == '\t';
}

/* The length of the blank at `text`, which may be a no-break space, or 0. */
static size_t blank_at(const char *text)
{
    return strncmp(text, "\xc2\xa0", 2) == 0 ? 2 : is_blank(*text);
}

static const char *skip_blanks(const char *text, const char *end)
{
    while (text < end && blank_at(text))
        text += blank_at(text);
    return text;
}

static const char *trim_end(const char *text, const char *end)
{
    for (;;) {
        if (end > text && is_blank(end[-1]))
            end--;
        else if (end - text >= 2 && blank_at(end - 2) == 2)
            end -= 2;
        else
            return end;
    }
}

static const char *find_unquoted(const char *text, const char *end, char letter)
{
    for (bool is_quoted = false; text < end; text++) {
        is_quoted ^= *text == '"';
        if (!is_quoted && (letter == ' ' ? blank_at(text) > 0 : *text == letter))
            break;
    }
    return text;
}

/* In "1,5 2,5" the commas are decimal: a blank between two numbers gives that away. */
static bool has_blank_between_numbers(const char *text, const char *end)
{
    for (const char *at = text + 1; at < end; at++) {
        const char *next = skip_blanks(at, end);
        if (next > at && next < end && strchr("0123456789", at[-1]) &&
            strchr("0123456789+-", *next))
            return true;
    }
    return false;
}

static char separator_of(const char *text, const char *end)
{
    if (find_unquoted(text, end, ';') < end)
        return ';';
    const char *comma = find_unquoted(text, end, ',');
    if (comma < end && !has_blank_between_numbers(text, end))
        return ',';
    bool is_heading = !strchr("0123456789+-.", *text);
    return is_heading && find_unquoted(text, end, '\t') < end ? '\t' : ' ';
}

static void copy_field(char *field, const char *text, const char *end)
{
    text = skip_blanks(text, end);
    end = trim_end(text, end);
    if (end - text >= 2 && *text == '"' && end[-1] == '"') {
        text = skip_blanks(text + 1, end - 1);
        end = trim_end(text, end - 1);
    }
    size_t length = 0;
    for (; text < end && length < LONGEST_FIELD; length++) {
        bool is_minus = strncmp(text, "\xe2\x88\x92", 3) == 0;
        field[length] = *(is_minus ? "-" : text);
        text += is_minus ? 3 : 1;
    }
    if (text < end)
        field[length - 1] = '~';
    field[length] = '\0';
}

/* A spreadsheet's failed cell starts with # too, and passing over it would lose an obstacle. */
static bool starts_comment(const char *text)
{
    static const char *const failures[] = {"#DIV/0!", "#N/A",  "#NAME?",  "#NULL!",
                                           "#NUM!",   "#REF!", "#VALUE!", NULL};
    for (const char *const *failure = failures; *text == '#' && *failure; failure++)
        if (strncmp(text, *failure, strlen(*failure)) == 0)
            return false;
    return *text == '#' || *text == '%' || strncmp(text, "//", 2) == 0;
}

const char *row_read(struct row *row, const char *text, char separator)
{
    const char *line_end = text + strcspn(text, "\n"), *end = text;
    while (end < line_end && !starts_comment(end))
        end++;
    end = trim_end(text, end);
    if (!separator)
        separator = separator_of(skip_blanks(text, end), end);
    if (separator == ' ')
        text = skip_blanks(text, end);
    row->separator = separator;
    row->count = 0;
    for (int i = 0; i < MOST_FIELDS && text < end; i++) {
        const char *stop = find_unquoted(text, end, separator);
        copy_field(row->fields[i], text, stop);
        row->count = row->fields[i][0] ? i + 1 : row->count;
        text = separator == ' ' ? skip_blanks(stop, end) : stop + (stop < end);
    }
    return *line_end ? line_end + 1 : NULL;
}

bool row_number(const struct row *row, int index, double *number)
{
    if (index >= row->count)
        return false;
    char text[LONGEST_FIELD + 1];
    memcpy(text, row->fields[index], strlen(row->fields[index]) + 1);
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    return wend_parse_number(text, number);
}
