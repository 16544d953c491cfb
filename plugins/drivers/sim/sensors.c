#include "sensors.h"

#include "rays.h"

#include <string.h>

/* A cone is a flat fan of this many rays, one of them on its axis. */
enum { CONE_RAYS = 33 };

/* Round a full circle, the last ray would repeat the first. */
static double angle_step(double fov, uint32_t count)
{
    return count < 2 ? 0 : wend_min(fov / (count - 1), 2 * WEND_PI / count);
}

static double ray_angle(double fov, uint32_t count, uint32_t index)
{
    return angle_step(fov, count) * (index - (count - 1) / 2.0);
}

static wend_sensor_frame frame_of(const struct sensor_settings *settings, int32_t kind)
{
    wend_sensor_frame frame = {
        .kind = kind,
        .sensor = settings->name,
        .mount = {settings->mount.x, settings->mount.y, settings->mount.z, settings->roll,
                  settings->pitch, settings->mount.yaw},
        .width = kind == WEND_SENSOR_RANGE ? 1 : (uint32_t)settings->columns,
        .height = kind == WEND_SENSOR_DEPTH ? (uint32_t)settings->rows : 1,
        .min_range = settings->min_range,
        .max_range = settings->range,
    };
    if (kind == WEND_SENSOR_SCAN) {
        frame.first_angle = ray_angle(settings->fov, frame.width, 0);
        frame.angle_step = angle_step(settings->fov, frame.width);
    } else if (kind == WEND_SENSOR_RANGE) {
        frame.cone_angle = settings->fov;
    } else if (kind == WEND_SENSOR_DEPTH) {
        frame.focal_x = frame.focal_y = frame.width / (2 * tan(settings->fov / 2));
        frame.pixel_x = (frame.width - 1) / 2.0;
        frame.pixel_y = (frame.height - 1) / 2.0;
    }
    return frame;
}

static void aim_rays(struct sensor *sensor, uint32_t columns, uint32_t rows)
{
    const struct sensor_settings *settings = sensor->settings;
    for (uint32_t i = 0; i < columns * rows; i++) {
        double bearing = ray_angle(settings->fov, columns, i % columns);
        double rise = ray_angle(settings->vertical_fov, rows, i / columns);
        sensor->rays[i] =
            sensor->frame.kind == WEND_SENSOR_DEPTH
                ? wend_pixel_way(&sensor->frame, i % columns, i / columns)
                : (wend_vector){cos(bearing) * cos(rise), sin(bearing) * cos(rise), sin(rise)};
        if (sensor->fan)
            sensor->fan[i] =
                (wend_point){cos(i * sensor->frame.angle_step), sin(i * sensor->frame.angle_step)};
    }
}

static bool build(struct sensor *sensor, wend_arena *arena)
{
    const struct sensor_settings *settings = sensor->settings;
    int32_t kind = sensor->frame.kind;
    uint32_t columns = kind == WEND_SENSOR_RANGE ? CONE_RAYS : (uint32_t)settings->columns;
    uint32_t rows = settings->rows > 0 ? (uint32_t)settings->rows : 1, count = columns * rows;
    bool is_fan = kind == WEND_SENSOR_SCAN && settings->pitch == 0 && settings->roll == 0;
    bool is_cloud = kind == WEND_SENSOR_CLOUD;
    sensor->ray_count = count;
    sensor->rays = wend_arena_array(arena, count, sizeof *sensor->rays);
    sensor->lengths = wend_arena_array(arena, count, sizeof *sensor->lengths);
    sensor->fan = is_fan ? wend_arena_array(arena, count, sizeof *sensor->fan) : NULL;
    sensor->points = is_cloud ? wend_arena_array(arena, count, 3 * sizeof(float)) : NULL;
    if (!sensor->rays || !sensor->lengths || (is_fan && !sensor->fan) ||
        (is_cloud && !sensor->points))
        return false;
    aim_rays(sensor, columns, rows);
    return true;
}

static wend_status add_sensor(struct rig *rig, const struct sensor_settings *settings, int32_t kind,
                              wend_error *error)
{
    for (uint32_t i = 0; i < rig->count; i++)
        if (strcmp(rig->sensors[i].settings->name, settings->name) == 0)
            return wend_fail(error, WEND_BAD_CONFIG,
                             "two sensors are called \"%s\"; give each its own name",
                             settings->name);
    if (settings->min_range >= settings->range)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "sensor \"%s\" needs its min_range below its range", settings->name);
    struct sensor *sensor = &rig->sensors[rig->count++];
    *sensor = (struct sensor){.settings = settings, .frame = frame_of(settings, kind)};
    return build(sensor, &rig->arena) ? WEND_OK : wend_out_of_memory(error);
}

wend_status rig_init(struct rig *rig, const struct rig_settings *settings, wend_error *error)
{
    const struct {
        wend_list list;
        int32_t kind;
    } groups[] = {
        {{&settings->lidar, settings->lidar.columns > 0}, WEND_SENSOR_SCAN},
        {settings->lidars, WEND_SENSOR_SCAN},
        {settings->clouds, WEND_SENSOR_CLOUD},
        {settings->cameras, WEND_SENSOR_DEPTH},
        {settings->cones, WEND_SENSOR_RANGE},
    };
    size_t room = 1;
    for (size_t i = 0; i < WEND_COUNT(groups); i++)
        room += groups[i].list.count;
    rig->sensors = wend_arena_array(&rig->arena, room, sizeof *rig->sensors);
    if (!rig->sensors)
        return wend_out_of_memory(error);

    wend_status status = WEND_OK;
    for (size_t i = 0; i < WEND_COUNT(groups); i++) {
        const struct sensor_settings *items = groups[i].list.items;
        for (uint32_t j = 0; j < groups[i].list.count && status == WEND_OK; j++)
            status = add_sensor(rig, &items[j], groups[i].kind, error);
    }
    return status;
}

void rig_free(struct rig *rig)
{
    wend_arena_free(&rig->arena);
}

void rig_restart(struct rig *rig, uint64_t seed)
{
    rig->random = (wend_random){seed};
    for (uint32_t i = 0; i < rig->count; i++)
        rig->sensors[i].taken = rig->sensors[i].read = 0;
}

void rig_tick(struct rig *rig, double now, wend_pose pose)
{
    const double rounding = 1e-6;
    for (uint32_t i = 0; i < rig->count; i++) {
        struct sensor *sensor = &rig->sensors[i];
        const struct sensor_settings *settings = sensor->settings;
        if (now * settings->rate < (double)sensor->taken - rounding ||
            (settings->fails_at > 0 && now >= settings->fails_at))
            continue;
        sensor->exposures[sensor->taken++ % FRAMES_KEPT] = (struct exposure){now, pose};
        if (sensor->taken - sensor->read > FRAMES_KEPT)
            sensor->read++;
    }
}

/* A flat map's floor is level with the robot's base, and its obstacles have no top. */
static double cast_at_map(const wend_world *world, wend_vector from, wend_vector way, double range)
{
    if (world->surface)
        return cast_at_surface(world, from, way, range);
    double to_floor = way.z < 0 && from.z >= 0 ? -from.z / way.z : INFINITY;
    double flat = wend_norm(way.x, way.y);
    if (flat == 0)
        return to_floor;
    double to_wall =
        cast_ray(world, (wend_point){from.x, from.y}, (wend_point){way.x / flat, way.y / flat},
                 wend_min(to_floor, range) * flat);
    return wend_min(to_floor, to_wall / flat);
}

static void cast_rays(struct sensor *sensor, const wend_world *world, const struct props *props,
                      wend_pose pose)
{
    const wend_sensor_frame *frame = &sensor->frame;
    bool is_fan = sensor->fan && !world->surface;
    wend_view view = wend_view_of(pose, frame->mount);
    if (is_fan) {
        struct fan fan = {wend_compose(pose, sensor->settings->mount), frame->angle_step,
                          sensor->ray_count, sensor->fan, frame->max_range};
        fan.origin.yaw += frame->first_angle;
        cast_fan(world, &fan, sensor->lengths);
    }
    for (uint32_t i = 0; i < sensor->ray_count; i++) {
        wend_vector way = wend_view_turn(&view, sensor->rays[i]);
        double length =
            is_fan ? sensor->lengths[i] : cast_at_map(world, view.origin, way, frame->max_range);
        length = wend_min(length, props_cast(props, view.origin, way));
        sensor->lengths[i] = length <= frame->max_range ? (float)length : INFINITY;
    }
}

static float measured(const struct sensor_settings *settings, wend_random *random, double length)
{
    if (settings->noise > 0)
        length = wend_max(length + wend_random_normal(random, settings->noise), 0);
    return length < settings->min_range ? NAN : (float)length;
}

static uint32_t gather_points(struct sensor *sensor)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < sensor->ray_count; i++) {
        if (!isfinite(sensor->lengths[i]))
            continue;
        float *point = sensor->points + (size_t)3 * count++;
        point[0] = (float)sensor->rays[i].x * sensor->lengths[i];
        point[1] = (float)sensor->rays[i].y * sensor->lengths[i];
        point[2] = (float)sensor->rays[i].z * sensor->lengths[i];
    }
    return count;
}

static void fill_frame(struct sensor *sensor, wend_random *random, wend_sensor_frame *frame)
{
    uint32_t count = sensor->ray_count;
    if (frame->kind == WEND_SENSOR_RANGE)
        for (; count > 1; count--)
            sensor->lengths[0] = fminf(sensor->lengths[0], sensor->lengths[count - 1]);
    for (uint32_t i = 0; i < count; i++)
        sensor->lengths[i] = measured(sensor->settings, random, sensor->lengths[i]);
    frame->values = sensor->points ? sensor->points : sensor->lengths;
    if (sensor->points)
        frame->width = gather_points(sensor);
}

static struct exposure next_exposure(const struct sensor *sensor)
{
    return sensor->exposures[sensor->read % FRAMES_KEPT];
}

bool rig_next_frame(struct rig *rig, const wend_world *world, struct props *props,
                    wend_sensor_frame *frame)
{
    struct sensor *oldest = NULL;
    for (uint32_t i = 0; i < rig->count; i++) {
        struct sensor *sensor = &rig->sensors[i];
        if (sensor->read < sensor->taken &&
            (!oldest || next_exposure(sensor).stamp < next_exposure(oldest).stamp))
            oldest = sensor;
    }
    if (!oldest)
        return false;
    struct exposure exposure = next_exposure(oldest);
    oldest->read++;
    props_arrange(props, &world->grid, exposure.stamp);
    cast_rays(oldest, world, props, exposure.pose);

    WEND_FILL(frame, &oldest->frame);
    frame->stamp = exposure.stamp;
    fill_frame(oldest, &rig->random, frame);
    return true;
}
