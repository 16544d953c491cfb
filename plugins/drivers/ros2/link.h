/* One DDS participant, whose readers and writers follow ROS 2's conventions. */
#ifndef ROS2_LINK_H
#define ROS2_LINK_H

#include "messages.h"
#include "names.h"

#include <dds/dds.h>

enum message {
    MESSAGE_CLOCK,
    MESSAGE_CLOUD,
    MESSAGE_GRID,
    MESSAGE_ODOMETRY,
    MESSAGE_PATH,
    MESSAGE_POSE,
    MESSAGE_POSE_WITH_COVARIANCE,
    MESSAGE_SCAN,
    MESSAGE_TRANSFORMS,
    MESSAGE_TWIST,
    MESSAGE_TWIST_STAMPED
};

enum delivery {
    BEST_EFFORT,
    RELIABLE,
    LATCHED /* reliable and transient-local */
};

struct channel {
    const char *topic;
    enum message message;
    enum delivery delivery;
    int32_t depth;
};

/* A reader or a writer. One whose topic is switched off is all zero. */
struct endpoint {
    dds_entity_t entity;
    enum message message;
    char topic[NAME_SIZE];
};

/* Starts out zero. */
struct link {
    struct network network;
    const char *namespace;
    dds_entity_t domain, participant;
};

/* Whether or not it succeeds, link_close undoes it, and ends every endpoint too. */
wend_status link_open(struct link *link, struct network network, const char *namespace,
                      wend_error *error);
void link_close(struct link *link);

wend_status link_subscribe(const struct link *link, struct channel channel, struct endpoint *reader,
                           wend_error *error);
wend_status link_advertise(const struct link *link, struct channel channel, struct endpoint *writer,
                           wend_error *error);

/* Whether anybody is at the other end, with the same type and a QoS that fits. */
bool reader_is_matched(const struct endpoint *reader);
bool writer_is_matched(const struct endpoint *writer);

/* As ROS writes it: "geometry_msgs/msg/Twist". */
void name_message(enum message message, char name[NAME_SIZE]);

/* An IDL sequence that borrows its items. */
#define SEQUENCE(items, count) \
    { \
        ._maximum = (count), ._length = (count), ._buffer = (items) \
    }

#endif
