/* Dubins and Reeds-Shepp curves, as chains of turning circles.
 *
 * Lengths are in turning radii. A circle's side is +1 if it lies to the robot's left and -1 if to
 * its right. With e and n the unit vectors along and to the left of the heading, driving a line of
 * length u moves the current centre by u e, and switching to the circle on side s moves it by 2 s
 * n. A chain's moves must add up to the offset between the first and last centres. The offset's
 * length then fixes the chain's one free length or angle, and its bearing fixes the first arc.
 *
 * Reeds and Shepp (1990) show that the shortest path is one of 48 words. Each is one of the three
 * kinds of chain below with its outer arcs taken the short way round. */
#include "contest.h"

static const double QUARTER = WEND_PI / 2;

struct ends {
    struct contest *contest;
    int first, last;        /* the sides of the outer circles */
    double length, bearing; /* of the offset between their centres */
    double yaw;             /* of the goal */
    double tangent;         /* the length of a line that crosses between the circles, or -1 */
    double skew;            /* from that line to the offset */
};

static bool may_reverse(const struct contest *contest)
{
    return contest->steering->kind == WEND_STEER_REEDS_SHEPP;
}

static wend_motion arc(const struct contest *contest, int side, double turn)
{
    return (wend_motion){.forward = side * turn * contest->steering->radius, .turn = turn};
}

static wend_motion line(const struct contest *contest, double length)
{
    return (wend_motion){.forward = length * contest->steering->radius};
}

/* Most words lose by far. Their size tells so before their motions are made and priced. */
static bool is_outrun(const struct contest *contest, double straight, double turning)
{
    const wend_steering *steering = contest->steering;
    return (straight + turning) * steering->radius + turning * steering->costs.turn >=
           contest->bound;
}

/* Enters the curve with each arc the short way round. Where reversing is dear or impossible, it
 * also enters it with each backward arc taken the long way round, forward. */
static void enter(struct contest *contest, wend_motion *motions, uint32_t count, bool has_forward)
{
    const double rounding = 1e-10;
    const wend_motion_costs *costs = &contest->steering->costs;
    if (may_reverse(contest)) {
        wend_contest_enter(contest, motions, count);
        has_forward &= costs->reverse > 1 || costs->cusp > 0;
    }
    if (!has_forward)
        return;
    double length = 0;
    for (uint32_t i = 0; i < count; i++) {
        double turn = motions[i].turn;
        if (motions[i].forward < 0 && fabs(turn) > rounding)
            motions[i] = wend_motion_scaled(motions[i], 1 - 2 * WEND_PI / fabs(turn));
        length += motions[i].forward;
    }
    if (length < contest->bound)
        wend_contest_enter(contest, motions, count);
}

/* CSC, and the words with a quarter turn before the line, after it, or both. Each quarter turn is
 * driven in the line's direction, and moves the centre two radii along it. */
static inline void enter_line_chain(const struct ends *ends, int before, int after)
{
    struct contest *contest = ends->contest;
    int side_before = before ? -ends->first : ends->first;
    int side_after = after ? -ends->last : ends->last;
    bool crosses = side_after != side_before;
    double straight = (crosses ? ends->tangent : ends->length) - 2 * (before + after);
    double quarters = QUARTER * (before + after);
    if (straight < 0 || is_outrun(contest, straight, quarters))
        return;

    double skew = crosses ? side_after * ends->skew : 0;
    for (int gear = 1; gear >= (may_reverse(contest) ? -1 : 1); gear -= 2) {
        double heading = ends->bearing - (gear > 0 ? skew : WEND_PI - skew);
        double turn_before = before * side_before * gear * QUARTER;
        double turn_after = after * side_after * gear * QUARTER;
        double turn_first = wend_wrap(heading - turn_before);
        double turn_last = wend_wrap(ends->yaw - heading - turn_after);
        if (is_outrun(contest, straight, fabs(turn_first) + quarters + fabs(turn_last)))
            continue;
        wend_motion motions[] = {
            arc(contest, ends->first, turn_first), arc(contest, side_before, turn_before),
            line(contest, gear * straight),        arc(contest, side_after, turn_after),
            arc(contest, ends->last, turn_last),
        };
        enter(contest, motions, WEND_COUNT(motions), gear > 0 && !before && !after);
    }
}

/* CCC. The outer centres lie 4 sin(turn / 2) apart, along the heading halfway round the middle. */
static void enter_three_arcs(const struct ends *ends)
{
    if (ends->length > 4)
        return;
    struct contest *contest = ends->contest;
    double size = 2 * asin(ends->length / 4);
    for (int way = 1; way >= -1; way -= 2) {
        double turn = way * size;
        double heading = ends->bearing - turn / 2 + (way * ends->first > 0 ? WEND_PI : 0);
        double turn_first = wend_wrap(heading), turn_last = wend_wrap(ends->yaw - heading - turn);
        if (is_outrun(contest, 0, fabs(turn_first) + size + fabs(turn_last)))
            continue;
        wend_motion motions[] = {
            arc(contest, ends->first, turn_first),
            arc(contest, -ends->first, turn),
            arc(contest, ends->first, turn_last),
        };
        enter(contest, motions, WEND_COUNT(motions), true);
    }
}

/* CCCC with middle arcs of one size: turning the same way, or with `sense` -1 opposite ways. */
static void enter_four_arcs(const struct ends *ends, double cosine, int sense)
{
    if (fabs(cosine) > 1)
        return;
    struct contest *contest = ends->contest;
    double size = acos(cosine);
    if (is_outrun(contest, 0, 2 * size))
        return;
    for (int way = 1; way >= -1; way -= 2) {
        double second = way * size, third = sense * second;
        /* The offset as seen from the end of the first arc. */
        double x = sin(second + third) - sin(second), y = cosine - 1 - cos(second + third);
        double heading = ends->bearing - atan2(ends->first * y, ends->first * x);
        wend_motion motions[] = {
            arc(contest, ends->first, wend_wrap(heading)),
            arc(contest, ends->last, second),
            arc(contest, ends->first, third),
            arc(contest, ends->last, wend_wrap(ends->yaw - heading - second - third)),
        };
        enter(contest, motions, WEND_COUNT(motions), false);
    }
}

static void enter_rarer_chains(const struct ends *ends)
{
    if (ends->first == ends->last)
        enter_three_arcs(ends);
    if (!may_reverse(ends->contest))
        return;
    enter_line_chain(ends, 1, 0);
    enter_line_chain(ends, 0, 1);
    if (ends->first != ends->last) {
        enter_line_chain(ends, 1, 1);
        enter_four_arcs(ends, (2 + ends->length) / 4, 1);
        enter_four_arcs(ends, (20 - ends->length * ends->length) / 16, -1);
    }
}

/* To a point in any heading: an arc and its tangent, or two arcs if the point lies near. */
static void enter_curves_to_point(struct contest *contest, wend_point goal, int side)
{
    double length = wend_norm(goal.x, goal.y - side), bearing = atan2(goal.y - side, goal.x);
    if (length < 1 - 1e-12)
        return;
    double along = sqrt(wend_max(length * length - 1, 0));
    for (int gear = 1; gear >= (may_reverse(contest) ? -1 : 1); gear -= 2) {
        wend_motion motions[] = {arc(contest, side, wend_wrap(bearing + atan2(side, gear * along))),
                                 line(contest, gear * along)};
        enter(contest, motions, WEND_COUNT(motions), gear > 0);
    }
    if (length > 3)
        return;
    double size = acos(wend_min((5 - length * length) / 4, 1));
    for (int way = 1; way >= -1; way -= 2) {
        double turn = way * size;
        double heading = bearing - atan2(side * (cos(turn) - 2), -side * sin(turn));
        wend_motion motions[] = {arc(contest, side, wend_wrap(heading)), arc(contest, -side, turn)};
        enter(contest, motions, WEND_COUNT(motions), true);
    }
}

static struct ends ends_between(struct contest *contest, wend_frame goal, double yaw, int first,
                                int last)
{
    double x = goal.x - last * goal.sin, y = goal.y + last * goal.cos - first;
    double square = x * x + y * y - 4;
    struct ends ends = {contest, first, last, wend_norm(x, y), .yaw = yaw, .tangent = -1};
    /* Circles that coincide have no bearing; none at all makes the curve a single arc. */
    ends.bearing = ends.length < 1e-9 ? 0 : atan2(y, x);
    if (square >= -1e-12) {
        ends.tangent = sqrt(wend_max(square, 0));
        ends.skew = atan(2 / ends.tangent);
    }
    return ends;
}

void wend_enter_car_curves(struct contest *contest, wend_pose goal)
{
    goal.x /= contest->steering->radius;
    goal.y /= contest->steering->radius;
    if (contest->query->any_heading) {
        enter_curves_to_point(contest, wend_position(goal), 1);
        enter_curves_to_point(contest, wend_position(goal), -1);
        return;
    }

    /* The plain CSC words go first: they usually win, and their cost then prunes the others. */
    struct ends all[4];
    wend_frame end = wend_frame_of(goal);
    for (int i = 0; i < 4; i++) {
        all[i] = ends_between(contest, end, goal.yaw, i & 1 ? -1 : 1, i & 2 ? -1 : 1);
        enter_line_chain(&all[i], 0, 0);
    }
    for (int i = 0; i < 4; i++)
        enter_rarer_chains(&all[i]);
}
