#include "listener.h"

#include "intake.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <wend/kit/text.h>

/* In the order of reading: what places a message comes before it, and a pose before a goal. */
enum role { CLOCK, STATIC_TRANSFORMS, TRANSFORMS, ODOMETRY, INITIAL_POSE, GOAL, MAP, FIRST_SENSOR };

/* ROS 2's depths for sensor data and for tf. */
enum { SENSOR_DEPTH = 5, TF_DEPTH = 100 };

/* How long discovery may take before a missing peer or transform is worth a warning. */
static const double DISCOVERY_S = 3;

static const double ROLL_CALL_PERIOD_S = 0.25;

struct subscription {
    const char *name; /* as the stack writes it */
    struct endpoint reader;
    double first_heard;
    uint64_t dropped, next_warning;
    bool was_missed;
    WEND_MAILBOX(struct reading) readings; /* of a sensor or the map */
    WEND_MAILBOX(wend_pose) poses;         /* of a goal or an initial pose */
};

struct listener {
    const wend_host *host;
    const struct link *link;
    struct audience audience;
    struct intake intake;

    dds_entity_t waitset;
    pthread_t thread;
    bool has_thread;
    atomic_bool must_quit, misses_a_peer;
    bool missed_cmd_vel, missed_pose, has_met_rival;

    uint32_t count;
    struct subscription subscriptions[];
};

WEND_PRINTF(2, 3) static void warn(const struct listener *listener, const char *format, ...)
{
    wend_error note;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note.text, sizeof note.text, format, arguments);
    va_end(arguments);
    /* Frames' names come from the network, and this goes to a terminal. */
    for (char *letter = note.text; *letter; letter++)
        if (*letter < ' ' || *letter > '~')
            *letter = '?';
    listener->host->log(listener->host, WEND_LOG_WARNING, note.text);
}

static void post_situation(struct listener *listener)
{
    for (size_t i = 0; i < AUDIENCE_SIZE; i++) {
        situation_mailbox *mailbox = listener->audience.mailboxes[i];
        WEND_DRAFT(*mailbox) = listener->intake.situation;
        wend_rota_post(&mailbox->rota);
    }
}

static const char *take_sensor(struct listener *listener, struct subscription *sensor,
                               const void *message)
{
    struct intake *intake = &listener->intake;
    struct reading *reading = &WEND_DRAFT(sensor->readings);
    const ros_Header *header = message;
    const char *fault = sensor->reader.message == MESSAGE_SCAN
                            ? read_scan(message, reading)
                            : read_cloud(message, intake->settings->cloud_range, reading);
    if (fault)
        return fault;
    /* Odometry stands for the robot's time. Where it is switched off, the first sensor does. */
    bool has_odometry = listener->subscriptions[ODOMETRY].reader.entity;
    if (has_odometry && !(intake->situation.report.flags & WEND_REPORT_ODOMETRY))
        return NULL;
    if (!has_odometry && sensor == &listener->subscriptions[FIRST_SENSOR])
        clock_follow(&intake->situation.clock, header->stamp, intake->wall);
    fault = place_frame(intake, header, &reading->frame);
    if (fault)
        return fault;
    reading->frame.sensor = sensor->name;
    post_situation(listener);
    wend_rota_post(&sensor->readings.rota);
    return NULL;
}

static const char *take_map(struct listener *listener, struct subscription *map,
                            const ros_OccupancyGrid *grid)
{
    struct reading *reading = &WEND_DRAFT(map->readings);
    const char *fault = read_grid(grid, reading);
    if (!fault)
        fault = place_pose(&listener->intake, &grid->header, &grid->info.origin,
                           &reading->frame.origin);
    if (fault)
        return fault;
    reading->frame.sensor = map->name;
    wend_rota_post(&map->readings.rota);
    return NULL;
}

static const char *take_order(struct listener *listener, struct subscription *orders,
                              const ros_Header *header, const ros_Pose *pose)
{
    const char *fault = place_pose(&listener->intake, header, pose, &WEND_DRAFT(orders->poses));
    if (!fault)
        wend_rota_post(&orders->poses.rota);
    return fault;
}

static void look_for_rival(struct listener *listener, const ros_TFMessage *message,
                           dds_instance_handle_t sender)
{
    const char *odom = listener->intake.situation.odom_frame;
    dds_instance_handle_t own;
    if (listener->has_met_rival || !listener->audience.tf->entity || !odom[0] ||
        dds_get_instance_handle(listener->audience.tf->entity, &own) < 0 || sender == own)
        return;
    for (uint32_t i = 0; i < message->transforms._length; i++)
        listener->has_met_rival |=
            strcmp(frame_name(message->transforms._buffer[i].child_frame_id), odom) == 0;
    if (listener->has_met_rival)
        warn(listener,
             "something else places \"%s\" in tf, as Wend does; to follow it, set `reports_pose`",
             odom);
}

static const char *take(struct listener *listener, uint32_t role, const void *message,
                        dds_instance_handle_t sender)
{
    struct intake *intake = &listener->intake;
    struct subscription *subscription = &listener->subscriptions[role];
    const ros_PoseStamped *goal = message;
    const ros_PoseWithCovarianceStamped *start = message;
    switch (role) {
    case CLOCK:
        clock_tick(&intake->situation.clock, ((const ros_Clock *)message)->current, intake->wall);
        return NULL;
    case STATIC_TRANSFORMS:
    case TRANSFORMS:
        look_for_rival(listener, message, sender);
        return take_transforms(intake, message, role == STATIC_TRANSFORMS);
    case ODOMETRY:
        return take_odometry(intake, message);
    case INITIAL_POSE:
        return take_order(listener, subscription, &start->header, &start->pose);
    case GOAL:
        return take_order(listener, subscription, &goal->header, &goal->pose);
    case MAP:
        return take_map(listener, subscription, message);
    default:
        return take_sensor(listener, subscription, message);
    }
}

/* Every refused order gets a warning. A stream gets one at its 1st, 10th, 100th... drop. */
static void drop(struct listener *listener, uint32_t role, const char *fault)
{
    struct subscription *subscription = &listener->subscriptions[role];
    bool is_order = role == GOAL || role == INITIAL_POSE;
    if (!is_order && listener->intake.lacks_transform &&
        listener->intake.wall < subscription->first_heard + DISCOVERY_S)
        return;
    if (++subscription->dropped >= subscription->next_warning || is_order) {
        subscription->next_warning = 10 * subscription->dropped;
        warn(listener, "%s: dropped a message (%llu so far): %s", subscription->reader.topic,
             (unsigned long long)subscription->dropped, fault);
    }
    listener->host->count(listener->host, "dropped_messages", 1);
}

/* It takes no more than a reader can hold, so that a flood on one topic starves no other. */
static void drain(struct listener *listener, uint32_t role)
{
    struct subscription *subscription = &listener->subscriptions[role];
    dds_entity_t reader = subscription->reader.entity;
    for (int i = 0; reader && i < (role < ODOMETRY ? TF_DEPTH : SENSOR_DEPTH); i++) {
        void *message = NULL;
        dds_sample_info_t info;
        if (dds_take(reader, &message, &info, 1, 1) <= 0)
            return;
        if (info.valid_data) {
            listener->intake.wall = listener->host->now(listener->host);
            listener->intake.lacks_transform = false;
            subscription->first_heard = wend_min(subscription->first_heard, listener->intake.wall);
            const char *fault = take(listener, role, message, info.publication_handle);
            if (fault)
                drop(listener, role, fault);
            else if (role == CLOCK || role == ODOMETRY)
                post_situation(listener);
        }
        dds_return_loan(reader, &message, 1);
    }
}

/* Warns once for each absence. */
static bool is_newly(bool is_missed, bool *was_missed)
{
    bool is_new = is_missed && !*was_missed;
    *was_missed = is_missed;
    return is_new;
}

static void warn_of_absence(const struct listener *listener, const struct endpoint *endpoint,
                            const char *verb, const char *hint)
{
    char type[NAME_SIZE];
    name_message(endpoint->message, type);
    struct network network = listener->link->network;
    warn(listener, "nothing %s %s as %s in ROS domain %u%s%s", verb, endpoint->topic, type,
         network.domain_id, network.is_confined ? " on this machine (see `discovery`)" : "", hint);
}

static void call_the_roll(struct listener *listener, bool may_warn)
{
    const struct endpoint *cmd_vel = listener->audience.cmd_vel;
    bool misses_any = cmd_vel->entity && !writer_is_matched(cmd_vel);
    if (may_warn && is_newly(misses_any, &listener->missed_cmd_vel))
        warn_of_absence(listener, cmd_vel, "subscribes to", "; `stamped_cmd_vel` sets the type");
    for (uint32_t role = 0; role < listener->count; role++) {
        struct subscription *subscription = &listener->subscriptions[role];
        bool is_missed = (role == CLOCK || role == ODOMETRY || role >= MAP) &&
                         subscription->reader.entity && !reader_is_matched(&subscription->reader);
        if (may_warn && is_newly(is_missed, &subscription->was_missed))
            warn_of_absence(listener, &subscription->reader, "publishes", "");
        misses_any |= is_missed;
    }
    atomic_store(&listener->misses_a_peer, misses_any);

    const struct intake *intake = &listener->intake;
    const wend_driver_report *report = &intake->situation.report;
    bool lacks_pose = intake->settings->reports_pose && report->pose_stamp < report->odometry_stamp;
    if (may_warn && is_newly(lacks_pose, &listener->missed_pose))
        warn(listener, "tf has no current transform from \"%s\" to \"%s\", so there is no pose",
             intake->settings->map_frame, intake->situation.odom_frame);
}

static void *listen_to_topics(void *argument)
{
    struct listener *listener = argument;
    double began = listener->host->now(listener->host), roll_due = began;
    while (!atomic_load(&listener->must_quit)) {
        dds_waitset_wait(listener->waitset, NULL, 0, (dds_duration_t)(ROLL_CALL_PERIOD_S * 1e9));
        for (uint32_t role = 0; role < listener->count; role++)
            drain(listener, role);
        double now = listener->host->now(listener->host);
        if (now >= roll_due) {
            call_the_roll(listener, now > began + DISCOVERY_S);
            roll_due = now + ROLL_CALL_PERIOD_S;
        }
    }
    return NULL;
}

static struct channel channel_of(const struct settings *settings, uint32_t role)
{
    const struct topics *topics = &settings->topics;
    const struct channel fixed[] = {
        [CLOCK] = {settings->clock == STAMPS_SIMULATED ? topics->clock : "", MESSAGE_CLOCK,
                   BEST_EFFORT, 1},
        [STATIC_TRANSFORMS] = {topics->tf_static, MESSAGE_TRANSFORMS, LATCHED, TF_DEPTH},
        [TRANSFORMS] = {topics->tf, MESSAGE_TRANSFORMS, BEST_EFFORT, TF_DEPTH},
        [ODOMETRY] = {topics->odom, MESSAGE_ODOMETRY, BEST_EFFORT, SENSOR_DEPTH},
        [INITIAL_POSE] = {topics->initialpose, MESSAGE_POSE_WITH_COVARIANCE, RELIABLE, 1},
        [GOAL] = {topics->goal_pose, MESSAGE_POSE, RELIABLE, 1},
        [MAP] = {topics->map, MESSAGE_GRID, LATCHED, 1},
    };
    if (role < FIRST_SENSOR)
        return fixed[role];
    const char *const *scans = topics->scans.items, *const *clouds = topics->clouds.items;
    uint32_t index = role - FIRST_SENSOR;
    if (index < topics->scans.count)
        return (struct channel){scans[index], MESSAGE_SCAN, BEST_EFFORT, SENSOR_DEPTH};
    return (struct channel){clouds[index - topics->scans.count], MESSAGE_CLOUD, BEST_EFFORT, 1};
}

static wend_status subscribe(struct listener *listener, uint32_t role, wend_error *error)
{
    struct subscription *subscription = &listener->subscriptions[role];
    struct channel channel = channel_of(listener->intake.settings, role);
    subscription->name = channel.topic;
    subscription->first_heard = INFINITY;
    wend_rota_reset(&subscription->readings.rota);
    wend_rota_reset(&subscription->poses.rota);
    wend_status status = link_subscribe(listener->link, channel, &subscription->reader, error);
    if (status != WEND_OK || !subscription->reader.entity)
        return status;
    dds_entity_t has_data = dds_create_readcondition(subscription->reader.entity, DDS_ANY_STATE);
    dds_return_t outcome = dds_waitset_attach(listener->waitset, has_data, 0);
    if (outcome < 0)
        return wend_fail(error, WEND_DEVICE_FAULT, "cannot wait for the topic %s: %s",
                         subscription->reader.topic, dds_strretcode(outcome));
    return WEND_OK;
}

wend_status listener_open(const wend_setup *setup, const struct link *link,
                          struct audience audience, struct listener **listener, wend_error *error)
{
    const struct topics *topics = &((const struct settings *)setup->settings)->topics;
    uint32_t count = FIRST_SENSOR + topics->scans.count + topics->clouds.count;
    struct listener *made = calloc(1, sizeof *made + count * sizeof made->subscriptions[0]);
    if (!made)
        return wend_out_of_memory(error);
    *listener = made;
    made->host = setup->host;
    made->link = link;
    made->audience = audience;
    made->count = count;
    made->misses_a_peer = true;
    intake_start(&made->intake, setup, setup->host->now(setup->host), (double)dds_time() * 1e-9);
    post_situation(made);

    /* Attached to itself, a waitset can be woken. */
    made->waitset = dds_create_waitset(link->participant);
    dds_waitset_attach(made->waitset, made->waitset, 0);
    wend_status status = WEND_OK;
    for (uint32_t role = 0; role < count && status == WEND_OK; role++)
        status = subscribe(made, role, error);
    return status;
}

wend_status listener_start(struct listener *listener, wend_error *error)
{
    listener->has_thread = pthread_create(&listener->thread, NULL, listen_to_topics, listener) == 0;
    return listener->has_thread ? WEND_OK
                                : wend_fail(error, WEND_OUT_OF_MEMORY, "cannot start a thread");
}

void listener_close(struct listener *listener)
{
    if (!listener)
        return;
    if (listener->has_thread) {
        atomic_store(&listener->must_quit, true);
        dds_waitset_set_trigger(listener->waitset, true);
        pthread_join(listener->thread, NULL);
    }
    for (uint32_t role = 0; role < listener->count; role++) {
        struct subscription *subscription = &listener->subscriptions[role];
        if (subscription->dropped > 1)
            warn(listener, "%s: dropped %llu messages in all", subscription->reader.topic,
                 (unsigned long long)subscription->dropped);
        for (size_t i = 0; i < WEND_COUNT(subscription->readings.slots); i++)
            free(subscription->readings.slots[i].values);
    }
    free(listener);
}

bool listener_next_frame(struct listener *listener, wend_sensor_frame *frame)
{
    for (uint32_t role = MAP; role < listener->count; role++)
        if (wend_rota_collect(&listener->subscriptions[role].readings.rota)) {
            WEND_FILL(frame, &WEND_COLLECTED(listener->subscriptions[role].readings).frame);
            return true;
        }
    return false;
}

bool listener_next_order(struct listener *listener, wend_console_order *order)
{
    for (uint32_t role = INITIAL_POSE; role <= GOAL; role++)
        if (wend_rota_collect(&listener->subscriptions[role].poses.rota)) {
            order->kind = role == GOAL ? WEND_ORDER_GOAL : WEND_ORDER_POSE;
            order->pose = WEND_COLLECTED(listener->subscriptions[role].poses);
            return true;
        }
    return false;
}

bool listener_misses_a_peer(const struct listener *listener)
{
    return atomic_load(&listener->misses_a_peer);
}
