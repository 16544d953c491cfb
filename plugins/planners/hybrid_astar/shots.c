#include "shots.h"

/* Within this many turning radii of the end, its heading matters and every node gets a shot. */
static const double NEAR_RADII = 4;

/* From farther off, a shot is tried now and then if the guide's way is about straight. */
static const double STRAIGHT_ENOUGH = 1.1;
enum { STEPS_BETWEEN_LONG_SHOTS = 4, STEPS_BETWEEN_MEETINGS = 16 };

static const double LANDMARK_STEPS = 4;
static const double LANDMARK_TURN = WEND_PI / 4;

struct end {
    uint32_t node;
    wend_pose pose;
    int gear;
    double cost;
};

static struct end end_at(const struct search *search, uint32_t index)
{
    const struct node *node = &search->nodes[index];
    return (struct end){index, node_pose(node), node->gear, node->cost};
}

static double shoot(struct leg *leg, struct end from, struct end to, uint32_t tries)
{
    wend_joiner joiner = leg->model->joiner;
    joiner.tries = tries;
    wend_steer_query query = {from.pose, to.pose, leg->any_heading, from.gear, to.gear};
    wend_curve curve;
    double least = 0, spent = from.cost + to.cost;
    if (wend_join(&joiner, &query, leg->best.cost - spent, &curve, &least))
        leg->best = (struct solution){spent + curve.cost, from.node, to.node, curve};
    return least;
}

double shoot_at_end(struct search *search, uint32_t node)
{
    struct leg *leg = search->leg;
    struct end own = end_at(search, node);
    struct end start = {WEND_NO_ITEM, leg->start, leg->gear_before, 0};
    struct end goal = {WEND_NO_ITEM, leg->goal, 0, 0};

    double reach = NEAR_RADII * wend_max(leg->model->radius, leg->model->step);
    double estimate = search->nodes[node].estimate;
    double distance =
        wend_pose_distance(own.pose, search->grows_from_goal ? leg->start : leg->goal);
    bool is_near = distance < reach && estimate < 2 * reach;
    bool is_due = search->steps_since_shot++ >= STEPS_BETWEEN_LONG_SHOTS || node == 0;
    bool is_wedged = node != 0 && search->nodes[node].scale < 1;
    bool is_in_sight = is_near || estimate < STRAIGHT_ENOUGH * distance + reach / 2;
    if (!is_in_sight || !(is_due || (is_near && !is_wedged)))
        return 0;

    search->steps_since_shot = 0;
    uint32_t tries = is_near ? 2 : 1;
    double least =
        search->grows_from_goal ? shoot(leg, start, own, tries) : shoot(leg, own, goal, tries);
    return is_near ? least : 0;
}

static uint64_t landmark_key(const struct model *model, const struct node *node)
{
    double size = LANDMARK_STEPS * model->step;
    return (uint64_t)(node->frame.x / size) << 36 | (uint64_t)(node->frame.y / size) << 8 |
           (uint64_t)((node->yaw + WEND_PI) / LANDMARK_TURN);
}

bool shoot_at_other_tree(struct search *search, uint32_t node, const struct search *other)
{
    uint64_t key = landmark_key(search->leg->model, &search->nodes[node]);
    uint32_t *landmark = wend_table_entry(&search->landmarks, key);
    if (!landmark)
        return false;
    if (*landmark == WEND_NO_ITEM)
        *landmark = node;
    else if (search->steps % STEPS_BETWEEN_MEETINGS != 0)
        return true;

    uint32_t match = other ? wend_table_find(&other->landmarks, key) : WEND_NO_ITEM;
    if (match == WEND_NO_ITEM)
        return true;
    if (search->grows_from_goal)
        shoot(search->leg, end_at(other, match), end_at(search, node), 2);
    else
        shoot(search->leg, end_at(search, node), end_at(other, match), 2);
    return true;
}
