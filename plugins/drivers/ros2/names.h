/* From the settings and ROS 2's environment variables to what DDS calls things. No network. */
#ifndef ROS2_NAMES_H
#define ROS2_NAMES_H

#include "settings.h"

#include <stdbool.h>

struct network {
    uint32_t domain_id;
    bool is_confined; /* to 127.0.0.1, without multicast */
};

wend_status choose_network(const struct settings *settings, struct network *network,
                           wend_error *error);

/* A topic's full name, such as "/tug/scan". */
wend_status resolve_topic(const char *namespace, const char *name, char full[NAME_SIZE],
                          wend_error *error);

wend_status check_names(const struct settings *settings, wend_error *error);

/* ROS 1 wrote a slash before frames' names, and some robots still do. */
static inline const char *frame_name(const char *id)
{
    return id + (id[0] == '/');
}

#endif
