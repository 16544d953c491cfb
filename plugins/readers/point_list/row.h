/* One line of a table, as people and spreadsheets write it. */
#ifndef POINT_LIST_ROW_H
#define POINT_LIST_ROW_H

#include <stdbool.h>
#include <stddef.h>

enum { MOST_FIELDS = 32, LONGEST_FIELD = 63 };

struct row {
    char fields[MOST_FIELDS]
               [LONGEST_FIELD + 1]; /* trimmed and unquoted; a longer one ends in "~" */
    char separator;                 /* a space stands for any run of blanks */
    int count; /* without empty ones at the end, so 0 for a blank line or a comment */
    unsigned line_count;
};

/* Splits the line that starts at `text`, and returns where the next starts, or NULL at the end.
 * A separator of 0 is guessed: semicolon, comma, tab or blanks. #, % or // starts a comment. */
const char *row_read(struct row *row, const char *text, char separator);

/* A comma that was no separator is a decimal comma. */
bool row_number(const struct row *row, int index, double *number);

#endif
