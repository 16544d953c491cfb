#include "web/journal.h"

#include <string.h>

static void write_line(void *context, int32_t level, const char *text)
{
    struct journal *journal = context;
    if (level >= WEND_LOG_INFO) {
        pthread_mutex_lock(&journal->lock);
        struct journal_line *line = &journal->lines[journal->count++ % JOURNAL_LINES];
        line->level = level;
        wend_fail(&line->words, WEND_OK, "%s", text);
        pthread_mutex_unlock(&journal->lock);
    }
    log_message(journal->next, level, "%s", text);
}

struct logger journal_open(struct journal *journal, struct logger next)
{
    journal->next = next;
    pthread_mutex_init(&journal->lock, NULL);
    return (struct logger){write_line, journal};
}

void journal_close(struct journal *journal)
{
    pthread_mutex_destroy(&journal->lock);
}

static const char *level_name(int32_t level)
{
    return level == WEND_LOG_INFO ? "info" : level == WEND_LOG_WARNING ? "warning" : "error";
}

json_t *journal_news(struct journal *journal, uint64_t *seen)
{
    /* The control thread writes here, so the lock is held for a copy and no longer. */
    struct journal_line lines[JOURNAL_LINES];
    pthread_mutex_lock(&journal->lock);
    uint64_t count = journal->count;
    memcpy(lines, journal->lines, sizeof lines);
    pthread_mutex_unlock(&journal->lock);
    if (count == *seen)
        return NULL;

    *seen = count;
    json_t *list = json_array();
    bool is_whole = true;
    for (uint64_t i = count > JOURNAL_LINES ? count - JOURNAL_LINES : 0; i < count; i++) {
        const struct journal_line *line = &lines[i % JOURNAL_LINES];
        is_whole &= json_push(list, json_pack("{sI ss so}", "number", (json_int_t)i + 1, "level",
                                              level_name(line->level), "text",
                                              json_text(line->words.text)));
    }
    return json_pack("{so}", "lines", json_if_whole(list, is_whole));
}
