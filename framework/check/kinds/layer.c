/* A layer paints the room while a robot crosses it and sees something that is on no map. Each time
 * it paints the canvas half by half, to show whether it keeps to an area. */
#include "check/session.h"

#include <string.h>
#include <wend/kit/paint.h>

enum { BRIEF_UPDATES = 3, FULL_UPDATES = 12 };

static const double UPDATE_PERIOD_S = 0.2;

/* As if from an earlier layer, in every cell. */
enum { UNDERCOAT = 1 };

struct planes {
    uint8_t *cost;
    float *speed_limit;
};

struct easel {
    wend_canvas canvas; /* first, so that the canvas leads back to the rest */
    struct session *session;
    wend_world world;
    size_t cell_count;
    struct planes now, before_call, before_update;
};

struct newsdesk {
    wend_layer_news news; /* likewise */
    wend_rect others;
};

static void also_changed(wend_layer_news *news, wend_rect cells)
{
    struct newsdesk *desk = (struct newsdesk *)news;
    desk->others = wend_rect_union(desk->others, cells);
}

static wend_bool add_shapes(wend_canvas *canvas, const wend_shape *shapes, uint32_t count)
{
    struct session *session = ((struct easel *)canvas)->session;
    for (uint32_t i = 0; i < count; i++) {
        wend_box box = shapes[i].bounds;
        if (!isfinite(box.min.x + box.min.y + box.max.x + box.max.y) || !(shapes[i].radius >= 0))
            session_flaw(session, RULE_VALID_OUTPUT, "a shape has no finite bounds or radius");
        session_note(session, &box, sizeof box);
    }
    return true;
}

static wend_bool add_movers(wend_canvas *canvas, const wend_mover *movers, uint32_t count)
{
    struct session *session = ((struct easel *)canvas)->session;
    for (const wend_mover *mover = movers; mover < movers + count; mover++) {
        if (!isfinite(mover->position.x + mover->position.y + mover->velocity.x +
                      mover->velocity.y + mover->radius))
            session_flaw(session, RULE_VALID_OUTPUT, "a mover is not finite");
        session_note(session, mover, offsetof(wend_mover, id));
    }
    return true;
}

static void copy_planes(const struct easel *easel, struct planes to)
{
    memcpy(to.cost, easel->now.cost, easel->cell_count);
    memcpy(to.speed_limit, easel->now.speed_limit, easel->cell_count * sizeof(float));
}

/* Fails the rule for the first cell outside `area` that is no longer as it was. */
static void expect_no_change(const struct easel *easel, struct planes was, wend_rect area,
                             const char *complaint)
{
    const wend_grid *grid = &easel->world.grid;
    for (int32_t y = 0; y < grid->height; y++)
        for (int32_t x = 0; x < grid->width; x++) {
            size_t cell = wend_cell_index(grid, x, y);
            if ((x >= area.x0 && x < area.x1 && y >= area.y0 && y < area.y1) ||
                (was.cost[cell] == easel->now.cost[cell] &&
                 was.speed_limit[cell] == easel->now.speed_limit[cell]))
                continue;
            session_flaw(easel->session, RULE_VALID_OUTPUT, "cell (%d, %d) %s", x, y, complaint);
            return;
        }
}

static const char *painting_fault(const struct easel *easel, bool shades)
{
    if (!(easel->canvas.padding >= 0 && isfinite(easel->canvas.padding)))
        return "made the padding negative or not finite";
    for (size_t cell = 0; cell < easel->cell_count; cell++) {
        uint8_t was = easel->before_call.cost[cell], is = easel->now.cost[cell], raised = was;
        wend_raise_cost(&raised, is);
        if (raised != is)
            return "lowered a cost, which undoes another layer";
        if (shades && is != was && is >= WEND_COST_LETHAL)
            return "made a cell lethal or unknown, which only mark may";
        if (!(easel->now.speed_limit[cell] >= 0))
            return "set a speed limit that is negative or not a number";
    }
    return NULL;
}

static wend_status paint_area(struct easel *easel, wend_rect area, bool shades, wend_error *error)
{
    struct session *session = easel->session;
    const wend_layer *layer = &session->instance->plugin.layer;
    wend_status (*paint)(void *, wend_canvas *, wend_error *) = shades ? layer->shade : layer->mark;
    if (!paint)
        return WEND_OK;
    copy_planes(easel, easel->before_call);
    easel->canvas.area = area;
    void *self = session_call(session, shades ? "shade" : "mark");
    TRY(session_explain(session, paint(self, &easel->canvas, error), error));
    session_end_control_call(session);
    if (!session_is_for(session, RULE_VALID_OUTPUT))
        return WEND_OK;
    expect_no_change(easel, easel->before_call, area, "was painted, outside the canvas's area");
    const char *fault = painting_fault(easel, shades);
    if (fault)
        session_flaw(session, RULE_VALID_OUTPUT, "%s %s", session->function, fault);
    return WEND_OK;
}

static wend_status repaint(struct easel *easel, wend_error *error)
{
    const wend_grid *grid = &easel->world.grid;
    int32_t middle = grid->width / 2;
    const wend_rect halves[] = {{0, 0, middle, grid->height},
                                {middle, 0, grid->width, grid->height}};
    copy_planes(easel, easel->before_update);
    memset(easel->now.cost, UNDERCOAT, easel->cell_count);
    memset(easel->now.speed_limit, 0, easel->cell_count * sizeof(float));
    for (int i = 0; i < 4; i++)
        TRY(paint_area(easel, halves[i % 2], i >= 2, error));
    session_note(easel->session, easel->now.cost, easel->cell_count);
    session_note(easel->session, &easel->canvas.padding, sizeof(double));
    if (easel->canvas.speed_limit)
        session_note(easel->session, easel->now.speed_limit, easel->cell_count * sizeof(float));
    return WEND_OK;
}

static void observe(struct session *session, wend_pose pose, double now)
{
    struct scene *scene = &session->scene;
    wend_sensor_frame frame = scene_scan(scene, pose, now);
    /* Something keeps pace on the robot's left, and a beam or two say nothing. */
    for (int beam = SCAN_BEAMS * 5 / 8, end = beam + 5; beam < end; beam++)
        scene->ranges[beam] = (float)(2 * scene->scale);
    scene->ranges[0] = NAN;
    scene->ranges[1] = INFINITY;
    session->instance->plugin.layer.observe(session_call(session, "observe"), &frame, pose);
    session_end_control_call(session);
}

/* A small map, askew and partly off the world, that moves on with the robot. */
static void observe_grid(struct session *session, wend_pose pose)
{
    static const float cells[] = {0, 0, 0, 1, 0, 0, 0.5F, 1, NAN, 0, 0, 1};
    const wend_grid *grid = &session->scene.world->grid;
    wend_sensor_frame frame = {.size = sizeof frame,
                               .kind = WEND_SENSOR_GRID,
                               .sensor = "mapper",
                               .values = cells,
                               .width = 4,
                               .height = 3,
                               .origin = wend_compose(grid->origin, (wend_pose){pose.x, -1, 0.3}),
                               .resolution = session->scene.scale};
    session->instance->plugin.layer.observe(session_call(session, "observe"), &frame, pose);
    session_end_control_call(session);
}

static wend_status update(struct easel *easel, wend_pose pose, double now, wend_error *error)
{
    struct session *session = easel->session;
    const wend_layer *layer = &session->instance->plugin.layer;
    struct newsdesk desk = {{.size = sizeof desk.news, .also_changed = also_changed}};
    if (layer->observe)
        observe(session, pose, now);
    if (layer->observe && instance_can(session->instance, WEND_LAYER_READS_GRIDS))
        observe_grid(session, pose);
    if (layer->advance) {
        layer->advance(session_call(session, "advance"), now, pose, &desk.news);
        session_end_control_call(session);
    }
    if (isnan(desk.news.data_age))
        session_flaw(session, RULE_VALID_OUTPUT, "the age of its data is not a number");
    easel->world.stamp = now;
    easel->world.revision++;
    TRY(repaint(easel, error));
    expect_no_change(easel, easel->before_update, wend_rect_union(desk.news.changed, desk.others),
                     "is painted differently, and advance did not report it");
    return WEND_OK;
}

static wend_status cross_room(struct easel *easel, wend_error *error)
{
    struct session *session = easel->session;
    const wend_layer *layer = &session->instance->plugin.layer;
    const wend_state *route = session->scene.route.states;
    int count = session_is_for(session, RULE_VALID_OUTPUT) ? FULL_UPDATES : BRIEF_UPDATES;
    TRY(repaint(easel, error));
    for (int i = 1; i <= count && session->verdict.outcome != FAILED; i++) {
        if (i == count - 1 && layer->commit) {
            layer->commit(session_call(session, "commit"));
            session_end_control_call(session);
        }
        if (i == count && layer->clear) {
            layer->clear(session_call(session, "clear"), wend_grid_rect(&easel->world.grid));
            session_end_control_call(session);
        }
        TRY(update(easel, route[i].pose, i * UPDATE_PERIOD_S, error));
    }
    if (instance_can(session->instance, WEND_LAYER_READS_CLOUDS) && !easel->canvas.surface)
        session_flaw(session, RULE_VALID_OUTPUT, "it made no surface of a 3D map");
    return WEND_OK;
}

static bool set_up(struct easel *easel, struct session *session)
{
    wend_arena *arena = &session->scene.own_map->arena;
    *easel = (struct easel){.session = session, .world = *session->scene.world};
    easel->cell_count = wend_cell_count(&easel->world.grid);
    struct planes *all[] = {&easel->now, &easel->before_call, &easel->before_update};
    for (size_t i = 0; i < WEND_COUNT(all); i++) {
        all[i]->cost = wend_arena_array(arena, easel->cell_count, 1);
        all[i]->speed_limit = wend_arena_array(arena, easel->cell_count, sizeof(float));
        if (!all[i]->cost || !all[i]->speed_limit)
            return false;
    }
    bool limits_speed = instance_can(session->instance, WEND_LAYER_LIMITS_SPEED);
    easel->canvas = (wend_canvas){.size = sizeof(wend_canvas),
                                  .world = &easel->world,
                                  .cost = easel->now.cost,
                                  .speed_limit = limits_speed ? easel->now.speed_limit : NULL,
                                  .add_shapes = add_shapes,
                                  .add_movers = add_movers};
    easel->world.cost = easel->canvas.cost;
    easel->world.speed_limit = easel->canvas.speed_limit;
    return true;
}

wend_status exercise_layer(struct session *session, wend_error *error)
{
    const wend_layer *layer = &session->instance->plugin.layer;
    struct easel easel;
    if (!set_up(&easel, session))
        return wend_out_of_memory(error);
    if (layer->reset) {
        wend_layer_scene scene = {sizeof scene, session->scene.map, session->robot};
        void *self = session_call(session, "reset");
        TRY(session_explain(session, layer->reset(self, &scene, error), error));
    }
    TRY(cross_room(&easel, error));
    session->starts_afresh = layer->reset;
    session_end_answer(session, true);
    return WEND_OK;
}
