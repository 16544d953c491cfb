/* A library as a file, before the host has judged what it holds. */
#ifndef CHECK_EXPORTS_H
#define CHECK_EXPORTS_H

#include <wend/plugin.h>

/* Refuses a file that is missing, or no shared library at all. */
wend_status require_library_file(const char *path, wend_error *error);

typedef const wend_plugin *entry_function(uint32_t index);

/* The library's wend_plugin_entry, or NULL and why. For a child, which never unloads it. */
entry_function *load_entry(const char *path, wend_error *error);

#endif
