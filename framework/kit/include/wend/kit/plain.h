/* `create` for a plugin that keeps nothing but what it was set up with. Its `destroy` is `free`. */
#ifndef WEND_KIT_PLAIN_H
#define WEND_KIT_PLAIN_H

#include <stdlib.h>
#include <wend/plugin.h>

/* The instance is a copy of the wend_setup. */
wend_status wend_create_plain(const wend_setup *setup, void **self, wend_error *error);

#endif
