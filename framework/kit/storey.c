/* Which patch a height means. */
#include <wend/kit/footing.h>
#include <wend/kit/text.h>

double wend_ground_height(const wend_world *world, uint32_t patch, wend_point point)
{
    const wend_patch *ground = wend_patch_of(world->surface, patch);
    uint32_t width = (uint32_t)world->grid.width;
    wend_point centre = wend_cell_centre(&world->grid, (int32_t)(ground->cell % width),
                                         (int32_t)(ground->cell / width));
    return ground->z + ground->rise_x * (point.x - centre.x) +
           ground->rise_y * (point.y - centre.y);
}

/* The z may lie up to `lift` above the ground at no cost. */
static uint32_t nearest_patch(const wend_world *world, wend_pose pose, double lift)
{
    const wend_surface *surface = world->surface;
    size_t cell = wend_cell_at(&world->grid, wend_position(pose));
    uint32_t nearest = WEND_NO_PATCH;
    if (cell == WEND_OFF_GRID)
        return nearest;
    double least = WEND_STOREY_M;
    for (uint32_t i = surface->first_patch[cell]; i < surface->first_patch[cell + 1]; i++) {
        double above = pose.z - wend_patch_of(surface, i)->z;
        double miss = wend_max(wend_max(-above, above - lift), 0);
        if (miss <= least) {
            least = miss;
            nearest = i;
        }
    }
    return nearest;
}

uint32_t wend_patch_at(const wend_world *world, wend_pose pose)
{
    return nearest_patch(world, pose, 0);
}

/* Adds the heights of the drivable patches at a point to a sentence, and counts them. */
static uint32_t list_storeys(const wend_world *world, wend_point point, uint32_t *last,
                             wend_error *heights)
{
    const wend_surface *surface = world->surface;
    size_t cell = wend_cell_at(&world->grid, point);
    uint32_t count = 0;
    if (cell == WEND_OFF_GRID)
        return 0;
    for (uint32_t i = surface->first_patch[cell]; i < surface->first_patch[cell + 1]; i++) {
        if (!wend_patch_is_drivable(wend_patch_of(surface, i)))
            continue;
        double z = world->grid.origin.z + wend_ground_height(world, i, point);
        wend_error_append(heights, "%s%.2f", count++ ? ", " : "", fabs(z) < 0.005 ? 0 : z);
        *last = i;
    }
    return count;
}

static const char *why_not(const wend_surface *surface, uint32_t patch)
{
    if (patch == WEND_NO_PATCH)
        return "there is no ground to drive on at that height";
    return wend_patch_of(surface, patch)->kind == WEND_PATCH_UNKNOWN
               ? "too little ground has been seen there"
               : "the ground there is too rough, too steep, at a brink or in a keep-out zone";
}

wend_status wend_choose_storey(const wend_world *world, const wend_robot *robot, wend_goal *goal,
                               wend_error *error)
{
    wend_error heights = {""};
    uint32_t patch = WEND_NO_PATCH;
    uint32_t count = list_storeys(world, wend_position(goal->pose), &patch, &heights);
    if (goal->flags & WEND_GOAL_HAS_Z)
        patch = nearest_patch(world, goal->pose, robot->base_height);
    else if (count > 1)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "needs a z: there is ground at heights of %.900s m", heights.text);
    else if (count == 0)
        return wend_fail(error, WEND_GOAL_BLOCKED, "is blocked: there is no ground to drive on");

    if (patch != WEND_NO_PATCH && wend_patch_is_drivable(wend_patch_of(world->surface, patch))) {
        goal->pose.z = wend_ground_height(world, patch, wend_position(goal->pose));
        goal->flags |= WEND_GOAL_HAS_Z;
        return WEND_OK;
    }
    wend_fail(error, WEND_GOAL_BLOCKED, "is blocked: %s", why_not(world->surface, patch));
    if (count > 0)
        wend_error_append(error, "; the robot could stand at z = %s m", heights.text);
    return WEND_GOAL_BLOCKED;
}

wend_status wend_choose_start_storey(const wend_world *world, const wend_robot *robot,
                                     wend_pose *start, wend_error *error)
{
    bool has_z = start->z != 0 || nearest_patch(world, *start, robot->base_height) != WEND_NO_PATCH;
    wend_goal place = {.pose = *start, .flags = has_z ? WEND_GOAL_HAS_Z : 0U};
    wend_status status = wend_choose_storey(world, robot, &place, error);
    *start = place.pose;
    return status == WEND_GOAL_BLOCKED ? WEND_START_BLOCKED : status;
}

void wend_drape(const wend_world *world, wend_state *states, uint32_t count)
{
    for (uint32_t i = 1; i < count; i++) {
        wend_pose *pose = &states[i].pose;
        pose->z = states[i - 1].pose.z;
        uint32_t patch = wend_patch_at(world, *pose);
        if (patch != WEND_NO_PATCH)
            pose->z = wend_ground_height(world, patch, wend_position(*pose));
    }
}
