#include "bench/primitives.h"

#include "cli/command.h"
#include "host/stack.h"
#include "picture/picture.h"

#include <wend/kit/grid.h>
#include <wend/kit/text.h>

static const struct option OPTIONS[] = {
    {"--picture", "FILE", "draw them, as .svg or .png", 0},
    {"--heading", "N", "only those that start in this heading, counted from 0 along +x", 0},
    {"--resolution", "METRES", "of the map; the stack's world.resolution if left out", 0},
    {"--planner", "NAME", "use this planner instead of the stack's", 0},
    {"--set", "KEY=VALUE", "change a key of the stack, such as planner.headings=32",
     OPTION_REPEATS},
    {0},
};

static const struct kind {
    const char *name;
    uint32_t colour;
} KINDS[PRIMITIVE_KINDS] = {
    [WEND_PRIMITIVE_FORWARD] = {"forward", 0x1565d8},
    [WEND_PRIMITIVE_REVERSE] = {"reverse", 0xf08a00},
    [WEND_PRIMITIVE_LATERAL] = {"lateral", 0xb04fd0},
    [WEND_PRIMITIVE_PIVOT] = {"pivots", 0x13a05a},
};

static const uint32_t EVERY_HEADING = UINT32_MAX;

static wend_status ask_planner(const wend_stack *stack, double resolution, uint32_t heading,
                               struct primitive_set *set, wend_error *error)
{
    if (!stack->planning.planner)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "the stack has no planner; name one with --planner");
    TRY(primitives_collect(set, stack->planning.planner, resolution, error));
    if (heading == EVERY_HEADING)
        return WEND_OK;
    if (heading >= set->heading_count)
        return wend_fail(error, WEND_BAD_CONFIG, "--heading is %u, but the headings are 0 to %u",
                         heading, set->heading_count - 1);
    size_t kept = 0;
    for (size_t i = 0; i < set->count; i++)
        if (set->items[i].start_heading == heading)
            set->items[kept++] = set->items[i];
    set->count = kept;
    return WEND_OK;
}

static double reach_of(const struct primitive_set *set)
{
    double reach = 0;
    for (const wend_primitive *at = set->items; at < set->items + set->count; at++)
        for (const wend_pose *pose = at->poses; pose < at->poses + at->pose_count; pose++)
            reach = wend_max(reach, wend_max(fabs(pose->x), fabs(pose->y)));
    return reach;
}

/* Draws a line through poses that are given from a panel's centre. */
static void add_line(struct picture *picture, wend_point centre, struct pen pen,
                     const wend_pose *poses, uint32_t count)
{
    wend_point *points = wend_arena_array(&picture->arena, count, sizeof *points);
    for (uint32_t i = 0; points && i < count; i++)
        points[i] = (wend_point){centre.x + poses[i].x, centre.y + poses[i].y};
    if (points)
        picture_add_points(picture, FIGURE_LINE, pen, points, count);
    else
        picture->ran_out_of_memory = true;
}

static void add_grid(struct picture *picture, wend_point centre, int32_t sites, double spacing)
{
    const struct pen pen = {0xd9e0ea, 1, 1};
    double far = sites * spacing;
    for (int32_t i = -sites; i <= sites; i++) {
        double at = i * spacing;
        add_line(picture, centre, pen, (wend_pose[]){{at, -far, 0, 0}, {at, far, 0, 0}}, 2);
        add_line(picture, centre, pen, (wend_pose[]){{-far, at, 0, 0}, {far, at, 0, 0}}, 2);
    }
}

/* Its track, and an arrowhead for the heading that it ends in. A pivot gets a shaft too. */
static void add_primitive(struct picture *picture, wend_point centre,
                          const wend_primitive *primitive, double head)
{
    struct pen pen = {KINDS[primitive->kind].colour, 0.85, 1.5};
    wend_pose end = primitive->poses[primitive->pose_count - 1];
    if (primitive->kind == WEND_PRIMITIVE_PIVOT) {
        end = wend_compose(end, (wend_pose){.x = 3 * head});
        add_line(picture, centre, pen, (wend_pose[]){primitive->poses[0], end}, 2);
    } else {
        add_line(picture, centre, pen, primitive->poses, primitive->pose_count);
    }
    wend_pose arrow[] = {wend_compose(end, (wend_pose){-head, head / 3, 0, 0}), end,
                         wend_compose(end, (wend_pose){-head, -head / 3, 0, 0})};
    add_line(picture, centre, pen, arrow, WEND_COUNT(arrow));
}

/* A panel for each start heading, in reading order, on a blank world of one cell a site. */
static wend_status draw(const struct primitive_set *set, bool is_alone, const char *path,
                        wend_error *error)
{
    const double rounding = 1e-6, heads_across_a_panel = 30;
    int32_t panels = is_alone ? 1 : (int32_t)set->heading_count;
    int32_t columns = (int32_t)ceil(sqrt(panels)), rows = (panels + columns - 1) / columns;
    int32_t sites = (int32_t)wend_max(ceil(reach_of(set) / set->spacing - rounding), 1);
    int32_t side = 2 * sites + 1;
    wend_world blank = {.grid = {{0, 0, 0, 0}, set->spacing, columns * side, rows * side}};
    blank.cost = wend_arena_array(set->arena, wend_cell_count(&blank.grid), 1);
    blank.solid = wend_arena_array(set->arena, (size_t)blank.grid.width / 64 + 1, sizeof(uint64_t));
    if (!blank.cost || !blank.solid)
        return wend_out_of_memory(error);

    struct picture picture = picture_of(&blank);
    for (int32_t panel = 0; panel < panels; panel++) {
        wend_point centre = wend_cell_centre(&blank.grid, panel % columns * side + sites,
                                             (rows - 1 - panel / columns) * side + sites);
        add_grid(&picture, centre, sites, set->spacing);
        for (const wend_primitive *at = set->items; at < set->items + set->count; at++)
            if (is_alone || at->start_heading == (uint32_t)panel)
                add_primitive(&picture, centre, at, side * set->spacing / heads_across_a_panel);
    }
    wend_status status = picture_save(&picture, path, error);
    picture_free(&picture);
    return status;
}

static void describe(const struct primitive_set *set)
{
    printf("%zu primitives on a lattice of %g m with %u headings:", set->count, set->spacing,
           set->heading_count);
    for (size_t kind = 0; kind < WEND_COUNT(KINDS); kind++) {
        size_t count = 0;
        for (size_t i = 0; i < set->count; i++)
            count += (size_t)set->items[i].kind == kind;
        printf(" %zu %s%s", count, KINDS[kind].name, kind + 1 < WEND_COUNT(KINDS) ? "," : "\n");
    }
}

static wend_status show(struct arguments *arguments, const wend_stack *stack, wend_error *error)
{
    const char *path = argument(arguments, "--picture"),
               *size = argument(arguments, "--resolution");
    struct primitive_set set = {.arena = &arguments->arena};
    uint32_t heading = EVERY_HEADING;
    double resolution = stack->services.resolution;
    if (size && !(wend_parse_number(size, &resolution) && resolution > 0))
        return wend_fail(error, WEND_BAD_CONFIG,
                         "--resolution must be a number of metres above 0, not \"%s\"", size);
    TRY(argument_integer(arguments, "--heading", 0, MOST_HEADINGS, &heading, error));
    if (path)
        TRY(picture_check_path(path, error));

    TRY(ask_planner(stack, resolution, heading, &set, error));
    if (path)
        TRY(draw(&set, heading != EVERY_HEADING, path, error));
    describe(&set);
    return WEND_OK;
}

static wend_status run(struct arguments *arguments, wend_error *error)
{
    wend_stack *stack = NULL;
    TRY(open_stack_as_told(arguments, arguments->operand, &stack, error));
    wend_status status = show(arguments, stack, error);
    stack_close(stack);
    return status;
}

const struct command PRIMITIVES_COMMAND = {
    .name = "primitives",
    .operand = "STACK",
    .summary = "count and draw a planner's motion primitives",
    .details = "Shows the motions that the stack's planner builds paths from. The picture has a "
               "panel for\neach start heading: forward is blue, reverse orange, lateral violet and "
               "pivots green.",
    .options = OPTIONS,
    .examples = "  wend primitives ackermann --planner ara_star --picture primitives.png\n",
    .run = run,
};
