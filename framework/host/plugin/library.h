/* One shared library, and the checks that its descriptors must pass. */
#ifndef HOST_PLUGIN_LIBRARY_H
#define HOST_PLUGIN_LIBRARY_H

#include "host/plugin/loader.h"

/* Loads the plugin at `index` in a library. Past the last one it succeeds and leaves `plugin` zero.
 * Errors start with the path. */
wend_status library_load(const char *path, uint32_t index, struct plugin *plugin,
                         wend_error *error);

#endif
