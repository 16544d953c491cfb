#include "contest.h"

/* Rounding leaves motions this small where the exact answer has none. */
static const double NEGLIGIBLE = 1e-10;

wend_steering wend_steering_for(const wend_robot *robot)
{
    wend_steering steering = {.reverse = robot->reverse, .costs = WEND_LENGTH_ONLY};
    if (robot->drive == WEND_ACKERMANN) {
        steering.kind = robot->reverse ? WEND_STEER_REEDS_SHEPP : WEND_STEER_DUBINS;
        steering.radius = robot->min_turning_radius;
        return steering;
    }
    /* A glide may face any way, so it is not for a robot that must not move backward. */
    steering.kind = wend_can_glide(robot) ? WEND_STEER_STRAIGHT : WEND_STEER_TURN_DRIVE_TURN;
    steering.costs.pivot = robot->max_speed / robot->max_turn_rate;
    return steering;
}

static void place_on_shortlist(struct contest *contest, const wend_curve *curve)
{
    wend_shortlist *list = contest->shortlist;
    for (uint32_t i = 0; i < list->count; i++) {
        const wend_curve *known = &list->curves[i];
        if (fabs(known->cost - curve->cost) < NEGLIGIBLE && known->count == curve->count &&
            (curve->count == 0 || fabs(known->motions[0].turn - curve->motions[0].turn) < 1e-9))
            return;
    }
    uint32_t at = list->count < contest->wanted ? list->count++ : list->count - 1;
    for (; at > 0 && list->curves[at - 1].cost > curve->cost; at--)
        list->curves[at] = list->curves[at - 1];
    list->curves[at] = *curve;
    if (list->count == contest->wanted)
        contest->bound = list->curves[list->count - 1].cost;
}

void wend_contest_enter(struct contest *contest, const wend_motion *motions, uint32_t count)
{
    const wend_motion_costs *costs = &contest->steering->costs;
    wend_curve curve;
    curve.count = 0;
    curve.cost = 0;
    int gear = contest->query->gear_before;
    for (uint32_t i = 0; i < count; i++) {
        wend_motion motion = motions[i];
        if (fabs(motion.forward) + fabs(motion.sideways) + fabs(motion.turn) < NEGLIGIBLE)
            continue;
        curve.cost += wend_motion_cost(costs, motion);
        curve.cost += wend_cusp_cost(costs, gear, wend_motion_gear(motion));
        if (curve.cost >= contest->bound)
            return;
        gear = wend_motion_gear(motion);
        curve.motions[curve.count++] = motion;
    }
    curve.cost += wend_cusp_cost(costs, gear, contest->query->gear_after);
    if (curve.cost < contest->bound)
        place_on_shortlist(contest, &curve);
}

static wend_motion pivot(double turn)
{
    return (wend_motion){.turn = wend_wrap(turn)};
}

static void enter_turn_drive_turn(struct contest *contest, wend_pose goal)
{
    double length = wend_norm(goal.x, goal.y);
    double bearing = length < NEGLIGIBLE ? 0 : atan2(goal.y, goal.x);
    for (int gear = 1; gear >= (contest->steering->reverse ? -1 : 1); gear -= 2) {
        double heading = gear > 0 ? bearing : bearing + WEND_PI;
        wend_motion motions[] = {
            pivot(heading), {.forward = gear * length}, pivot(goal.yaw - heading)};
        wend_contest_enter(contest, motions, contest->query->any_heading ? 2 : 3);
    }
}

static void enter_straight(struct contest *contest, wend_pose goal)
{
    double turn = contest->query->any_heading ? 0 : goal.yaw;
    wend_contest_enter(contest, &(wend_motion){goal.x, goal.y, turn, true}, 1);

    /* These cost more than the glide unless moving backward or sideways is dear. */
    const wend_motion_costs *costs = &contest->steering->costs;
    if (contest->wanted == 1 && costs->reverse == 1 && costs->lateral == 1 &&
        costs->turn <= costs->pivot)
        return;
    enter_turn_drive_turn(contest, goal);
    if (turn == 0)
        return;
    wend_point after_turn = wend_into(wend_frame_of((wend_pose){.yaw = turn}), wend_position(goal));
    wend_contest_enter(contest, (wend_motion[]){{goal.x, goal.y, 0, true}, pivot(turn)}, 2);
    wend_contest_enter(contest, (wend_motion[]){pivot(turn), {after_turn.x, after_turn.y, 0, true}},
                       2);
}

void wend_steer_shortlist(const wend_steering *steering, const wend_steer_query *query,
                          uint32_t wanted, double bound, wend_shortlist *shortlist)
{
    struct contest contest = {steering, query, shortlist,
                              wanted < WEND_MAX_SHORTLIST ? wanted : WEND_MAX_SHORTLIST, bound};
    shortlist->count = 0;
    wend_pose goal = wend_relative(query->from, query->to);
    if (steering->kind == WEND_STEER_STRAIGHT)
        enter_straight(&contest, goal);
    else if (steering->kind == WEND_STEER_TURN_DRIVE_TURN)
        enter_turn_drive_turn(&contest, goal);
    else
        wend_enter_car_curves(&contest, goal);
}

wend_curve wend_steer(const wend_steering *steering, wend_pose from, wend_pose to)
{
    wend_shortlist shortlist;
    wend_steer_shortlist(steering, &(wend_steer_query){.from = from, .to = to}, 1, INFINITY,
                         &shortlist);
    return shortlist.count ? shortlist.curves[0] : (wend_curve){.cost = INFINITY};
}

bool wend_append_curve(wend_trajectory *trajectory, const wend_curve *curve)
{
    for (uint32_t i = 0; i < curve->count; i++)
        if (!wend_append_motion(trajectory, curve->motions[i]))
            return false;
    return true;
}
