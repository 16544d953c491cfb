/* The primitives of ara_star as its extension lists them: generated, read and drawn. */
#include "support/support.h"

#include <wend/ext/primitives.h>

struct census {
    const wend_robot *robot;
    uint32_t count, kinds[4], from_heading[32];
    uint32_t most_turn; /* in headings */
    double longest, farthest, tightest;
    wend_status status;
    wend_error error;
};

static void count_primitive(void *context, const wend_primitive *primitive)
{
    struct census *census = context;
    census->count++;
    census->kinds[primitive->kind]++;
    census->from_heading[primitive->start_heading]++;
    uint32_t headings = primitive->heading_count;
    uint32_t turn = (primitive->end_heading + headings - primitive->start_heading) % headings;
    turn = turn > headings / 2 ? headings - turn : turn;
    census->most_turn = turn > census->most_turn ? turn : census->most_turn;

    double length = 0;
    bool is_drivable = true;
    for (const wend_pose *at = primitive->poses + 1; at < primitive->poses + primitive->pose_count;
         at++) {
        is_drivable &= !wend_step_fault(census->robot, at[-1], *at);
        wend_motion step = wend_arc_between(at[-1], *at);
        length += wend_motion_length(step);
        if (primitive->kind != WEND_PRIMITIVE_PIVOT && step.turn != 0)
            census->tightest = wend_min(census->tightest, fabs(step.forward / step.turn));
    }
    wend_pose end = primitive->poses[primitive->pose_count - 1];
    ck_assert(is_drivable);
    assert_near(remainder(end.x, primitive->spacing), 0, 1e-9);
    assert_near(remainder(end.y, primitive->spacing), 0, 1e-9);
    ck_assert_double_ge(primitive->cost, length / census->robot->max_speed - 1e-3);
    census->longest = wend_max(census->longest, length);
    census->farthest = wend_max(census->farthest, wend_norm(end.x, end.y));
}

static const char *stack_text(const char *robot, const char *keys)
{
    return format("robot: %s\nplanner: {plugin: ara_star, %s}\nplanning: {time_limit: 100}", robot,
                  keys);
}

static struct census try_census(const char *robot, const char *keys)
{
    wend_stack *stack = open_stack(stack_text(robot, keys), NULL);
    const struct instance *planner = stack->planning.planner;
    const wend_primitives *primitives = instance_extension(planner, WEND_EXT_PRIMITIVES);
    struct census census = {.robot = &stack->robot, .tightest = INFINITY};
    census.status = primitives->list(planner->self, 0.05, count_primitive, &census, &census.error);
    return census;
}

static struct census census_of(const char *robot, const char *keys)
{
    struct census census = try_census(robot, keys);
    assert_ok(census.status, census.error);
    return census;
}

START_TEST(each_drive_gets_the_classes_it_can_make_and_a_symmetric_set)
{
    static const struct {
        const char *robot;
        bool kinds[4];
    } cases[] = {{CAR, {true, true, false, false}},
                 {DIFFERENTIAL, {true, true, false, true}},
                 {HOLONOMIC, {true, true, true, true}},
                 {"{drive: differential, reverse: false, radius: 0.3, " LIMITS "}",
                  {true, false, false, true}}};
    struct census census = census_of(cases[_i].robot, "");
    for (int kind = 0; kind < 4; kind++)
        ck_assert_int_eq(census.kinds[kind] > 0, cases[_i].kinds[kind]);
    for (int heading = 0; heading < 16; heading++) {
        ck_assert_uint_eq(census.from_heading[heading], census.from_heading[(heading + 4) % 16]);
        ck_assert_uint_eq(census.from_heading[heading], census.from_heading[(16 - heading) % 16]);
    }
}
END_TEST

START_TEST(each_option_shapes_the_set)
{
    struct census plain = census_of(DIFFERENTIAL, "");
    ck_assert(plain.most_turn == 2 && plain.from_heading[16] == 0);
    ck_assert(plain.longest > 0.6 && plain.farthest > 0.6 && plain.tightest < 0.5);

    ck_assert_uint_gt(census_of(DIFFERENTIAL, "headings: 32").from_heading[31], 0);
    ck_assert_uint_eq(census_of(DIFFERENTIAL, "end_headings: 3").most_turn, 1);
    ck_assert_double_le(census_of(DIFFERENTIAL, "reach: 0.6").farthest, 0.6);
    ck_assert_double_le(census_of(DIFFERENTIAL, "max_length: 0.6").longest, 0.6);
    ck_assert_double_ge(census_of(DIFFERENTIAL, "min_turning_radius: 0.5").tightest, 0.499);
    ck_assert_uint_lt(census_of(DIFFERENTIAL, "sparseness: 0.5").count, plain.count);
    ck_assert_uint_gt(census_of(DIFFERENTIAL, "sparseness: 0").count, plain.count);

    struct census none = try_census(CAR, "max_length: 0.01");
    assert_status(none.status, WEND_BAD_CONFIG, none.error);
    assert_contains(none.error.text, "no primitive is left");
}
END_TEST

/* Eight headings. From each: one cell ahead, a turn on the spot either way, and a slide of five
 * degrees off the heading, such as SBPL's files have. */
static const char *mprim_text(const char *header_lines, const char *primitive_lines)
{
    const char *text =
        format("resolution_m: 0.050000\n%stotalnumberofprimitives: 32\n", header_lines);
    for (int heading = 0; heading < 8; heading++) {
        double yaw = heading * WEND_PI / 4;
        int x = (int)lround(cos(yaw)), y = (int)lround(sin(yaw));
        const int ends[][3] = {{x, y, 0}, {0, 0, 1}, {0, 0, -1}, {11 * x - y, 11 * y + x, 0}};
        for (int id = 0; id < 4; id++) {
            const int *end = ends[id];
            text = format("%sprimID: %d\nstartangle_c: %d\nendpose_c: %d %d %d\n"
                          "additionalactioncostmult: %d\n%sintermediateposes: 3\n",
                          text, id, heading, end[0], end[1], heading + end[2], id == 0 ? 2 : 5,
                          primitive_lines);
            for (int i = 0; i <= 2; i++)
                text = format("%s%.4f %.4f %.4f\n", text, 0.025 * i * end[0], 0.025 * i * end[1],
                              yaw + i * end[2] * WEND_PI / 8);
        }
    }
    return text;
}

#define EVEN_HEADER "numberofangles: 8\n"
#define FROM_FILE "primitive_file: set.mprim"

START_TEST(it_plans_with_an_mprim_file_and_its_multipliers)
{
    const char *listed = "min_turning_radius_m: 0.1\n" EVEN_HEADER;
    for (int i = 0; i < 8; i++)
        listed = format("%sangle:%d %.8f\n", listed, i, i * WEND_PI / 4);
    write_file("set.mprim",
               _i ? mprim_text(listed, "turning_radius: 0.0\n") : mprim_text(EVEN_HEADER, ""));
    struct census census = census_of(DIFFERENTIAL, FROM_FILE);
    ck_assert_uint_eq(census.kinds[WEND_PRIMITIVE_FORWARD], 16);
    ck_assert_uint_eq(census.kinds[WEND_PRIMITIVE_PIVOT], 16);
    ck_assert_str_eq(warnings(), "");

    /* All but the joins at either end, of 0.125 m at most, is driven at twice its time. */
    wend_stack *stack = open_stack(stack_text(DIFFERENTIAL, FROM_FILE), "bounds: [0, 0, 6, 3]");
    struct trial *trial = plan_to(stack, POSE(1, 1.525, 0), POSE(5, 1.525, 0));
    assert_ok(trial->status, trial->error);
    assert_near(trial_length(trial), 4, 1e-3);
    assert_near(trial->plan->cost, 2 * 4 - 0.2, 0.06);
}
END_TEST

START_TEST(primitives_that_the_robot_cannot_drive_are_left_out_with_a_warning)
{
    write_file("set.mprim", mprim_text(EVEN_HEADER, ""));
    ck_assert_uint_eq(census_of(DIFFERENTIAL, FROM_FILE ", pivots: false").count, 16);
    assert_contains(warnings(), "16 of its 32 primitives are left out");
}
END_TEST

START_TEST(a_file_for_another_resolution_names_both)
{
    write_file("set.mprim", mprim_text(EVEN_HEADER, ""));
    write_file("stack.yaml", stack_text(DIFFERENTIAL, FROM_FILE));
    static const uint8_t cells[50 * 50];
    struct run run = run_wend("plan stack.yaml --map %s --start 1,1,0 --goal 4,4,0",
                              write_cell_map("map.yaml", 0.1, 50, 50, cells));
    ck_assert_int_eq(run.exit_status, 2);
    assert_contains(run.err, "set.mprim:1: the primitives are for a resolution of 0.05 m, but the "
                             "map's is 0.1 m");
}
END_TEST

START_TEST(a_faulty_file_is_refused_with_its_line)
{
    static const char *const faults[][3] = {
        {"resolution_m:", "resolution:", ":1: expected \"resolution_m:\", not \"resolution:\""},
        {"angles: 8", "angles: 0", ":2: expected a whole number from 1 to 128, not \"0\""},
        {"startangle_c: 0", "startangle_c: 8", ":5: expected a whole number from 0 to 7"},
        {"endpose_c: 1 0 0", "endpose_c: 1.5 0 0", ":6: expected a whole number"},
        {"mult: 2", "mult: 0", ":7: expected a number from 1"},
        {"0.0250 0.0000", "nan 0.0000", ":10: expected a number"},
        {"endpose_c: 1 0 0", "endpose_c: 2 0 0", ":11: this end of the primitive is at (0.05, 0)"},
        {"primitives: 32", "primitives: 33", "expected \"primID:\", but the file ends"},
        {"primitives: 32", "primitives: 31", ":252: the file goes on after its 31 primitives"}};
    const char *text = mprim_text(EVEN_HEADER, ""), *at = strstr(text, faults[_i][0]);
    write_file("set.mprim", format("%.*s%s%s", (int)(at - text), text, faults[_i][1],
                                   at + strlen(faults[_i][0])));
    struct census census = try_census(DIFFERENTIAL, FROM_FILE);
    assert_status(census.status, WEND_BAD_FILE, census.error);
    assert_contains(census.error.text, "set.mprim:");
    assert_contains(census.error.text, faults[_i][2]);
}
END_TEST

START_TEST(the_command_counts_and_draws_them)
{
    write_file("set.mprim", mprim_text(EVEN_HEADER, ""));
    write_file("stack.yaml", stack_text(DIFFERENTIAL, FROM_FILE));
    struct run run = run_wend("primitives stack.yaml --heading 3 --picture set.svg");
    ck_assert_str_eq(run.out, "4 primitives on a lattice of 0.05 m with 8 headings: 2 forward, 0 "
                              "reverse, 0 lateral, 2 pivots\n");
    const char *green = "#13a05a", *orange = "#f08a00";
    assert_contains(read_file("set.svg"), green);
    ck_assert(!strstr(read_file("set.svg"), orange));
    assert_contains(run_wend("primitives stack.yaml").out, "32 primitives");
}
END_TEST

START_TEST(the_command_refuses_what_it_cannot_show)
{
    static const char *const cases[][2] = {
        {"--planner hybrid_astar", "\"hybrid_astar\" has no primitives to show"},
        {"--heading 16", "the headings are 0 to 15"},
        {"--resolution fine", "--resolution must be a number"},
        {"--resolution 1e9", "must be from 0.0001 to 100"},
        {"--picture set.gif", "must end in .svg or .png"}};
    write_file("stack.yaml", stack_text(CAR, ""));
    struct run run = run_wend("primitives stack.yaml %s", cases[_i][0]);
    ck_assert_int_eq(run.exit_status, 2);
    assert_contains(run.err, cases[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_drive_gets_the_classes_it_can_make_and_a_symmetric_set, 0, 4);
    tcase_add_test(tests, each_option_shapes_the_set);
    tcase_add_loop_test(tests, it_plans_with_an_mprim_file_and_its_multipliers, 0, 2);
    tcase_add_test(tests, primitives_that_the_robot_cannot_drive_are_left_out_with_a_warning);
    tcase_add_test(tests, a_file_for_another_resolution_names_both);
    tcase_add_loop_test(tests, a_faulty_file_is_refused_with_its_line, 0, 9);
    tcase_add_test(tests, the_command_counts_and_draws_them);
    tcase_add_loop_test(tests, the_command_refuses_what_it_cannot_show, 0, 5);
}
