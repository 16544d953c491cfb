#include "link.h"

#include <stdlib.h>
#include <wend/kit/memory.h>

static const struct {
    const dds_topic_descriptor_t *layout;
    const char *package, *name;
} MESSAGES[] = {
    [MESSAGE_CLOCK] = {&ros_Clock_desc, "rosgraph_msgs", "Clock"},
    [MESSAGE_CLOUD] = {&ros_PointCloud2_desc, "sensor_msgs", "PointCloud2"},
    [MESSAGE_GRID] = {&ros_OccupancyGrid_desc, "nav_msgs", "OccupancyGrid"},
    [MESSAGE_ODOMETRY] = {&ros_Odometry_desc, "nav_msgs", "Odometry"},
    [MESSAGE_PATH] = {&ros_Path_desc, "nav_msgs", "Path"},
    [MESSAGE_POSE] = {&ros_PoseStamped_desc, "geometry_msgs", "PoseStamped"},
    [MESSAGE_POSE_WITH_COVARIANCE] = {&ros_PoseWithCovarianceStamped_desc, "geometry_msgs",
                                      "PoseWithCovarianceStamped"},
    [MESSAGE_SCAN] = {&ros_LaserScan_desc, "sensor_msgs", "LaserScan"},
    [MESSAGE_TRANSFORMS] = {&ros_TFMessage_desc, "tf2_msgs", "TFMessage"},
    [MESSAGE_TWIST] = {&ros_Twist_desc, "geometry_msgs", "Twist"},
    [MESSAGE_TWIST_STAMPED] = {&ros_TwistStamped_desc, "geometry_msgs", "TwistStamped"},
};

/* Without multicast, participants find one another by trying the port of each index. */
static const char CONFINEMENT[] =
    "<General><Interfaces><NetworkInterface address=\"127.0.0.1\" multicast=\"false\"/>"
    "</Interfaces><AllowMulticast>false</AllowMulticast></General>"
    "<Discovery><ParticipantIndex>auto</ParticipantIndex>"
    "<MaxAutoParticipantIndex>100</MaxAutoParticipantIndex>"
    "<Peers><Peer address=\"127.0.0.1\"/></Peers></Discovery>";

enum { MAX_LINKS_TO_A_DOMAIN = 64 };

/* The user's own file could name interfaces and peers, so a confined link does not read it. */
static char *configuration_for(struct network network)
{
    const char *users = network.is_confined ? NULL : getenv("CYCLONEDDS_URI");
    char *text;
    int length =
        asprintf(&text,
                 "<CycloneDDS><Domain id=\"any\">%s"
                 "<Discovery><ExternalDomainId>%u</ExternalDomainId></Discovery>"
                 "<Internal><SocketReceiveBufferSize max=\"8MiB\"/></Internal>"
                 "</Domain></CycloneDDS>,%s",
                 network.is_confined ? CONFINEMENT : "", network.domain_id, users ? users : "");
    return length < 0 ? NULL : text;
}

/* Within a process Cyclone shares a domain, and its configuration, among all who use its id. So a
 * link takes an id that is free, and is in the real domain only on the wire. */
wend_status link_open(struct link *link, struct network network, const char *namespace,
                      wend_error *error)
{
    *link = (struct link){network, namespace, DDS_RETCODE_PRECONDITION_NOT_MET};
    char *configuration = configuration_for(network);
    if (!configuration)
        return wend_out_of_memory(error);
    uint32_t id = 0;
    for (uint32_t i = 0;
         i < MAX_LINKS_TO_A_DOMAIN && link->domain == DDS_RETCODE_PRECONDITION_NOT_MET; i++) {
        id = network.domain_id + i * (MAX_DOMAIN_ID + 1);
        link->domain = dds_create_domain(id, configuration);
    }
    free(configuration);
    link->participant = link->domain < 0 ? link->domain : dds_create_participant(id, NULL, NULL);
    if (link->participant > 0)
        return WEND_OK;
    return wend_fail(error, WEND_DEVICE_FAULT, "cannot join ROS domain %u: %s; check %s",
                     network.domain_id, dds_strretcode(link->participant),
                     network.is_confined ? "that the loopback interface is up"
                                         : "the network and CYCLONEDDS_URI");
}

void link_close(struct link *link)
{
    if (link->domain > 0)
        dds_delete(link->domain);
    *link = (struct link){0};
}

static dds_entity_t create_topic(const struct link *link, const struct endpoint *endpoint)
{
    char topic[sizeof "rt" + NAME_SIZE], type[NAME_SIZE];
    snprintf(topic, sizeof topic, "rt%s", endpoint->topic);
    snprintf(type, sizeof type, "%s::msg::dds_::%s_", MESSAGES[endpoint->message].package,
             MESSAGES[endpoint->message].name);
    dds_topic_descriptor_t descriptor = *MESSAGES[endpoint->message].layout;
    descriptor.m_typename = type;
    return dds_create_topic(link->participant, &descriptor, topic, NULL, NULL);
}

static dds_qos_t *create_qos(struct channel channel)
{
    dds_qos_t *qos = dds_create_qos();
    dds_qset_history(qos, DDS_HISTORY_KEEP_LAST, channel.depth);
    dds_qset_reliability(qos,
                         channel.delivery == BEST_EFFORT ? DDS_RELIABILITY_BEST_EFFORT
                                                         : DDS_RELIABILITY_RELIABLE,
                         DDS_MSECS(100));
    if (channel.delivery == LATCHED)
        dds_qset_durability(qos, DDS_DURABILITY_TRANSIENT_LOCAL);
    return qos;
}

typedef dds_entity_t endpoint_maker(dds_entity_t participant, dds_entity_t topic,
                                    const dds_qos_t *qos, const dds_listener_t *listener);

static wend_status attach(const struct link *link, struct channel channel, endpoint_maker *make,
                          struct endpoint *endpoint, wend_error *error)
{
    *endpoint = (struct endpoint){0};
    if (!channel.topic[0])
        return WEND_OK;
    endpoint->message = channel.message;
    if (resolve_topic(link->namespace, channel.topic, endpoint->topic, error) != WEND_OK)
        return WEND_BAD_CONFIG;
    dds_qos_t *qos = create_qos(channel);
    dds_entity_t topic = create_topic(link, endpoint);
    dds_entity_t entity = topic < 0 ? topic : make(link->participant, topic, qos, NULL);
    dds_delete_qos(qos);
    if (entity < 0)
        return wend_fail(error, WEND_DEVICE_FAULT, "cannot use the topic %s: %s", endpoint->topic,
                         dds_strretcode(entity));
    endpoint->entity = entity;
    return WEND_OK;
}

wend_status link_subscribe(const struct link *link, struct channel channel, struct endpoint *reader,
                           wend_error *error)
{
    return attach(link, channel, dds_create_reader, reader, error);
}

wend_status link_advertise(const struct link *link, struct channel channel, struct endpoint *writer,
                           wend_error *error)
{
    return attach(link, channel, dds_create_writer, writer, error);
}

bool reader_is_matched(const struct endpoint *reader)
{
    return dds_get_matched_publications(reader->entity, NULL, 0) > 0;
}

bool writer_is_matched(const struct endpoint *writer)
{
    return dds_get_matched_subscriptions(writer->entity, NULL, 0) > 0;
}

void name_message(enum message message, char name[NAME_SIZE])
{
    snprintf(name, NAME_SIZE, "%s/msg/%s", MESSAGES[message].package, MESSAGES[message].name);
}
