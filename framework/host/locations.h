/* Where Wend's own plugins and configs are, wherever it has been installed or moved to. */
#ifndef HOST_LOCATIONS_H
#define HOST_LOCATIONS_H

#include <wend/kit/memory.h>

const char *shipped_plugin_folder(void);
const char *shipped_config_folder(void);

/* For a process that a host has started, before it has any threads: takes that host's folders. */
void adopt_shipped_folders(const char *plugins, const char *configs);

/* `name` itself if it is written like a path or names a file; otherwise the shipped NAME.yaml in
 * `subfolder` of the configs. `what` names the kind of thing in errors. */
wend_status locate_config(wend_arena *arena, const char *what, const char *subfolder,
                          const char *name, const char **path, wend_error *error);

/* Whether a name is a bare word, with no folder or extension. */
bool is_bare_name(const char *name);

/* A file's name without its folder and extension. NULL without memory. */
const char *name_from_path(wend_arena *arena, const char *path);

bool is_file(const char *path);

/* $TMPDIR, or /tmp if that is unset or empty. */
const char *temporary_folder(void);

/* The names in a folder that end in `extension`, sorted, with NULL behind the last. Empty if the
 * folder cannot be read; NULL without memory. */
const char **list_folder(wend_arena *arena, const char *folder, const char *extension);

#endif
