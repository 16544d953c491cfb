#include "sensor_settings.h"

#define FIELD(name, type) WEND_FIELD(struct sensor_settings, name, type)
#define TABLE(array) WEND_PARAMETER_TABLE(array, struct sensor_settings)

#define COUNT(key, field) \
    .name = (key), .offset = offsetof(struct sensor_settings, field), .type = WEND_PARAMETER_INTEGER

#define FOV(usual, most) \
    FIELD(fov, REAL), .preset = (usual), .unit = "rad", .max = (most), \
                      .flags = WEND_PARAMETER_ABOVE_MIN, \
                      .help = "field of view, centred on its heading"

/* clang-format off */
#define COMMON(usual_name, usual_range) \
    {FIELD(range, REAL), .preset = (usual_range), .unit = "m", .min = 0.01, .max = 1000, \
     .help = "beyond which it sees nothing"}, \
    {FIELD(min_range, REAL), .preset = "0", .unit = "m", .max = 1000, \
     .help = "nearer things give no reading"}, \
    {FIELD(rate, REAL), .preset = "10", .unit = "Hz", .min = 0.1, .max = 100, \
     .help = "of frames"}, \
    {FIELD(noise, REAL), .preset = "0", .unit = "m", .max = 10, \
     .help = "standard deviation of a range"}, \
    {FIELD(mount, POSE), .preset = "{x: 0, y: 0, z: 0.2}", .help = "its place on the robot"}, \
    {FIELD(pitch, REAL), .preset = "0", .unit = "rad", .min = -3.1416, .max = 3.1416, \
     .help = "of its mount; positive looks down"}, \
    {FIELD(roll, REAL), .preset = "0", .unit = "rad", .min = -3.1416, .max = 3.1416, \
     .help = "of its mount; positive lifts its left side"}, \
    {FIELD(name, TEXT), .preset = (usual_name), .help = "in its frames; no two may share one"}, \
    {FIELD(fails_at, REAL), .preset = "0", .unit = "s", .max = 1e9, \
     .help = "when it falls silent; 0 for never"}
/* clang-format on */

static const wend_parameter FIRST_LIDAR[] = {
    {COUNT("beams", columns), .preset = "0", .max = 100000, .help = "0 for no lidar"},
    {FOV("360deg", 6.2832)},
    COMMON("lidar", "20"),
};

static const wend_parameter LIDAR[] = {
    {COUNT("beams", columns), .preset = "360", .min = 1, .max = 100000, .help = "in a scan"},
    {FOV("360deg", 6.2832)},
    COMMON("lidar", "20"),
};

static const wend_parameter CLOUD[] = {
    {COUNT("beams", columns), .preset = "360", .min = 1, .max = 8192, .help = "in a ring"},
    {COUNT("rings", rows), .preset = "16", .min = 1, .max = 512, .help = "one above the other"},
    {FOV("360deg", 6.2832)},
    {FIELD(vertical_fov, REAL), .preset = "30deg", .unit = "rad", .max = 3.1416,
     .help = "from the lowest ring to the highest"},
    COMMON("cloud", "20"),
};

static const wend_parameter CAMERA[] = {
    {COUNT("width", columns), .preset = "80", .min = 1, .max = 4096, .help = "in square pixels"},
    {COUNT("height", rows), .preset = "60", .min = 1, .max = 4096, .help = "likewise"},
    {FOV("87deg", 3)},
    COMMON("camera", "6"),
};

static const wend_parameter CONE[] = {
    {FOV("25deg", 3.14)},
    COMMON("cone", "3"),
};

const wend_parameter_table FIRST_LIDAR_PARAMETERS = TABLE(FIRST_LIDAR);
const wend_parameter_table LIDAR_PARAMETERS = TABLE(LIDAR);
const wend_parameter_table CLOUD_PARAMETERS = TABLE(CLOUD);
const wend_parameter_table CAMERA_PARAMETERS = TABLE(CAMERA);
const wend_parameter_table CONE_PARAMETERS = TABLE(CONE);
