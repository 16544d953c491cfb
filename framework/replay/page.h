/* A recorded drive as one animated page that works offline. It takes no plugin to make it. */
#ifndef REPLAY_PAGE_H
#define REPLAY_PAGE_H

#include "replay/recording.h"

/* `outcome` is the drive's end in words, or NULL for what the recording itself can tell. */
wend_status save_drive_page(const char *recording_path, const char *title, const char *outcome,
                            const char *page_path, wend_error *error);

#endif
