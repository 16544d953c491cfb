/* The YAML half of a ROS map, and what it makes of a grey level. */
#ifndef ROS_MAP_HEADER_H
#define ROS_MAP_HEADER_H

#include <wend/host.h>
#include <wend/kit/yaml.h>

enum mode { TRINARY, SCALE, RAW };

struct header {
    const char *image;
    wend_place image_place;
    double resolution;
    wend_pose origin;
    bool negate;
    double occupied_thresh, free_thresh;
    enum mode mode;
};

/* Keys that it does not know are passed over, as other tools add their own. One that
 * is close to a missing key gets a warning. */
wend_status header_read(wend_arena *arena, const char *path, const wend_host *host,
                        struct header *header, wend_error *error);

uint8_t occupancy_of(const struct header *header, uint32_t grey, uint32_t white);

#endif
