#include "cli/command.h"

#include <pthread.h>
#include <string.h>

enum { MESSAGES_REMEMBERED = 16 };

wend_error terminal_safe(const char *text)
{
    wend_error safe;
    wend_fail(&safe, WEND_OK, "%s", text);
    for (char *at = safe.text; *at; at++)
        if ((unsigned char)*at < ' ' || *at == 0x7f)
            *at = '?';
    return safe;
}

void terminal_print(const char *label, const char *text)
{
    fprintf(stderr, "wend: %s%s\n", label, terminal_safe(text).text);
}

static bool is_news(const char *text)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static wend_error recent[MESSAGES_REMEMBERED];
    static size_t count;
    pthread_mutex_lock(&lock);
    bool is_new = true;
    for (size_t i = 0; i < MESSAGES_REMEMBERED; i++)
        is_new &= strcmp(recent[i].text, text) != 0;
    if (is_new)
        wend_fail(&recent[count++ % MESSAGES_REMEMBERED], WEND_OK, "%s", text);
    pthread_mutex_unlock(&lock);
    return is_new;
}

static void write_message(void *context, int32_t level, const char *text)
{
    if (level >= WEND_LOG_WARNING ? is_news(text) : context && level == WEND_LOG_INFO)
        terminal_print(level == WEND_LOG_WARNING ? "warning: " : "", text);
}

struct logger verbose_terminal_logger(void)
{
    return (struct logger){write_message, stderr};
}

struct logger terminal_logger(void)
{
    return (struct logger){write_message, NULL};
}
