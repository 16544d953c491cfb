#include "names.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/geometry.h>
#include <wend/kit/text.h>

#define DIGITS "0123456789"
#define WORD "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_" DIGITS

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value ? value : "";
}

static wend_status choose_domain(const struct settings *settings, uint32_t *id, wend_error *error)
{
    const char *text = variable("ROS_DOMAIN_ID");
    double number = wend_max(settings->domain_id, 0);
    if (settings->domain_id < 0 && text[0] &&
        (text[strspn(text, DIGITS)] || !wend_parse_number(text, &number) || number > MAX_DOMAIN_ID))
        return wend_fail(error, WEND_BAD_CONFIG,
                         "ROS_DOMAIN_ID is \"%s\"; it must be a whole number from 0 to %d", text,
                         MAX_DOMAIN_ID);
    *id = (uint32_t)number;
    return WEND_OK;
}

/* Whichever of the stack and the environment asks for confinement gets it. */
wend_status choose_network(const struct settings *settings, struct network *network,
                           wend_error *error)
{
    const char *range = variable("ROS_AUTOMATIC_DISCOVERY_RANGE");
    bool is_wide = strcmp(range, "SUBNET") == 0 || strcmp(range, "SYSTEM_DEFAULT") == 0;
    bool is_local = strcmp(range, "LOCALHOST") == 0;
    if (range[0] && !is_wide && !is_local)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "ROS_AUTOMATIC_DISCOVERY_RANGE is \"%s\"; to find a robot it must be "
                         "LOCALHOST, SUBNET or SYSTEM_DEFAULT",
                         range);
    network->is_confined = is_local || strcmp(variable("ROS_LOCALHOST_ONLY"), "1") == 0 ||
                           settings->discovery == DISCOVERY_LOCALHOST ||
                           (settings->discovery == DISCOVERY_ENVIRONMENT && !is_wide);
    return choose_domain(settings, &network->domain_id, error);
}

static bool is_full_name(const char *name)
{
    while (name[0] == '/') {
        size_t length = strspn(++name, WORD);
        if (length == 0 || strspn(name, DIGITS) > 0)
            return false;
        name += length;
    }
    return name[0] == '\0';
}

wend_status resolve_topic(const char *namespace, const char *name, char full[NAME_SIZE],
                          wend_error *error)
{
    const char *folder = name[0] == '/' ? "" : frame_name(namespace);
    int length =
        snprintf(full, NAME_SIZE, "%s%s/%s", folder[0] ? "/" : "", folder, frame_name(name));
    if (length < NAME_SIZE && is_full_name(full))
        return WEND_OK;
    return wend_fail(error, WEND_BAD_CONFIG,
                     "\"%s\" is no ROS topic name: it takes up to %d letters, digits, underscores "
                     "and single slashes, and no part may be empty or start with a digit",
                     full, NAME_SIZE - 1);
}

wend_status check_names(const struct settings *settings, wend_error *error)
{
    const struct topics *topics = &settings->topics;
    const char *singles[] = {
        topics->cmd_vel,   topics->odom,        topics->tf,   topics->tf_static, topics->clock,
        topics->goal_pose, topics->initialpose, topics->plan, topics->costmap,   topics->map};
    const wend_list lists[] = {{singles, WEND_COUNT(singles)}, topics->scans, topics->clouds};
    for (size_t i = 0; i < WEND_COUNT(lists); i++)
        for (uint32_t j = 0; j < lists[i].count; j++) {
            const char *name = ((const char *const *)lists[i].items)[j];
            char full[NAME_SIZE];
            if (name[0] && resolve_topic(settings->namespace, name, full, error) != WEND_OK)
                return WEND_BAD_CONFIG;
        }
    size_t map_length = strlen(frame_name(settings->map_frame));
    if (map_length == 0 || map_length >= NAME_SIZE || strlen(settings->base_frame) >= NAME_SIZE)
        return wend_fail(error, WEND_BAD_CONFIG, "a frame's name must be 1 to %d bytes long",
                         NAME_SIZE - 1);
    return WEND_OK;
}
