#include "row.h"

#include <string.h>
#include <wend/kit/text.h>

static bool is_blank(char letter)
{
    return letter == ' ' || letter == '\t';
}

static const char *skip_blanks(const char *text, const char *end)
{
    while (text < end && is_blank(*text))
        text++;
    return text;
}

static const char *trim_end(const char *text, const char *end)
{
    while (end > text && is_blank(end[-1]))
        end--;
    return end;
}

static const char *find_unquoted(const char *text, const char *end, char letter)
{
    /* A quote straight after a digit, with none open, means inches. */
    const char *start = text;
    for (bool is_quoted = false; text < end; text++) {
        is_quoted ^=
            *text == '"' && (is_quoted || text == start || !strchr("0123456789", text[-1]));
        if (!is_quoted && (letter == ' ' ? is_blank(*text) : *text == letter))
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
            wend_scan_number(next, &(double){0}))
            return true;
        at = next;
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
    bool is_heading = text < end && !wend_scan_number(text, &(double){0});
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
    size_t length = end - text < LONGEST_FIELD ? (size_t)(end - text) : LONGEST_FIELD;
    memcpy(field, text, length);
    if (text + length < end)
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

/* A field in quotes may run over several lines, as a spreadsheet's cell does. */
static const char *end_of_row(const char *text, char separator)
{
    const char ends[] = {'\n', separator, '\0'};
    for (;; text++) {
        const char *close = *text == '"' && separator ? strchr(text + 1, '"') : NULL;
        while (close && close[1] == '"')
            close = strchr(close + 2, '"');
        if (close && strchr(ends, close[1]))
            text = close;
        text += strcspn(text, ends);
        if (*text == '\0' || *text == '\n')
            return text;
    }
}

/* Columns of text may hold anything, so there only a whole line can be a comment. */
static const char *end_of_fields(const char *text, const char *end, bool has_text)
{
    for (text = skip_blanks(text, end); text < end && !starts_comment(text); text++)
        if (has_text)
            return end;
    return text;
}

const char *row_read(struct row *row, const char *text, char separator)
{
    bool has_text = separator && separator != ' ';
    const char *line_end = end_of_row(text, (char)(has_text ? separator : 0));
    const char *end = trim_end(text, end_of_fields(text, line_end, has_text));
    row->line_count = 1;
    for (const char *at = text; at < line_end; at++)
        row->line_count += *at == '\n';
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
    return index < row->count &&
           wend_parse_field(row->fields[index], strlen(row->fields[index]), number);
}
