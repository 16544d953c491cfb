#include "bench/html.h"

/* It writes no "<", so no text can end the script element. */
static int write_in_script(const char *text, size_t size, void *stream)
{
    for (size_t i = 0; i < size; i++) {
        if (text[i] == '<')
            fputs("\\u003c", stream);
        else
            fputc(text[i], stream);
    }
    return 0;
}

bool html_write(FILE *stream, struct html page)
{
    fprintf(stream, "%s<style>\n%s</style>\n<script id=\"data\" type=\"application/json\">",
            page.markup, page.style);
    if (json_dump_callback(page.data, write_in_script, stream,
                           JSON_COMPACT | JSON_REAL_PRECISION(page.digits)) != 0)
        return false;
    fputs("</script>\n", stream);
    for (const char *const *script = page.scripts; *script; script++)
        fprintf(stream, "<script>%s</script>\n", *script);
    return true;
}
