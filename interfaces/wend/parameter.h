/* Parameters, declared as data. The host checks the user's values against the table and writes them
 * into the plugin's own settings struct. The same table yields errors and `wend describe`. */
#ifndef WEND_PARAMETER_H
#define WEND_PARAMETER_H

#include <wend/base.h>

/* Each comment names the type of the field that receives the value. */
enum {
    WEND_PARAMETER_REAL = 0,    /* double; with the unit "rad" it may be written as 90deg */
    WEND_PARAMETER_INTEGER = 1, /* int32_t */
    WEND_PARAMETER_BOOL = 2,    /* wend_bool */
    WEND_PARAMETER_CHOICE = 3,  /* int32_t, the index into `choices` */
    WEND_PARAMETER_TEXT = 4,    /* const char * */
    WEND_PARAMETER_PATH = 5,    /* const char *, resolved against the file that names it */
    WEND_PARAMETER_POINT = 6,   /* wend_point, as written: places are in the map frame */
    WEND_PARAMETER_POSE = 7,    /* wend_pose, likewise */
    WEND_PARAMETER_POLYGON = 8, /* wend_polygon, likewise */
    WEND_PARAMETER_GROUP = 9    /* the struct that `group` describes */
};

enum {
    WEND_PARAMETER_REQUIRED = 1 << 0,
    WEND_PARAMETER_LIST = 1 << 1,     /* the field is a wend_list of the type */
    WEND_PARAMETER_ABOVE_MIN = 1 << 2 /* `min` itself is out of range */
};

typedef struct wend_list {
    const void *items;
    uint32_t count;
} wend_list;

typedef struct wend_parameter wend_parameter;

typedef struct wend_parameter_table {
    const wend_parameter *items;
    uint32_t count;
    uint32_t stride;        /* sizeof(wend_parameter) as the plugin knows it */
    uint32_t settings_size; /* of the struct that the offsets point into */
} wend_parameter_table;

#define WEND_PARAMETER_TABLE(array, settings_type) \
    { \
        (array), sizeof(array) / sizeof((array)[0]), sizeof((array)[0]), sizeof(settings_type) \
    }

struct wend_parameter {
    const char *name;
    uint32_t offset; /* of its field in the settings struct */
    int32_t type;
    const char *preset; /* the default, as a user would write it; NULL leaves the field zero */
    double min, max;    /* of a number; both zero for any. `max` may be INFINITY */
    const char *unit;
    const char *help; /* one line */
    uint32_t flags;
    const char *const *choices; /* ends with NULL */
    const wend_parameter_table *group;
};

/* Opens the entry of a parameter that is named after its field:
 *     {WEND_FIELD(struct settings, gain, REAL), .preset = "1.5", .help = "..."} */
#define WEND_FIELD(settings_type, field, kind) \
    .name = #field, .offset = offsetof(settings_type, field), .type = WEND_PARAMETER_##kind

#endif
