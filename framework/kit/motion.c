#include <wend/kit/grid.h>
#include <wend/kit/motion.h>

/* Below this a motion is rounding noise, and a state for it would have no direction. */
static const double NEGLIGIBLE = 1e-9;

wend_motion wend_motion_reversed(wend_motion motion)
{
    if (!motion.glides)
        return wend_motion_scaled(motion, -1);
    wend_frame end = {motion.forward, motion.sideways, cos(motion.turn), sin(motion.turn)};
    wend_point back = wend_into(end, (wend_point){0, 0});
    return (wend_motion){back.x, back.y, -motion.turn, true};
}

wend_motion wend_glide_between(wend_pose from, wend_pose to)
{
    wend_pose step = wend_relative(from, to);
    return (wend_motion){step.x, step.y, step.yaw, true};
}

wend_motion wend_arc_between(wend_pose from, wend_pose to)
{
    double half = wend_wrap(to.yaw - from.yaw) / 2;
    from.yaw += half;
    wend_point chord = wend_into(wend_frame_of(from), wend_position(to));
    double stretch = half == 0 ? 1 : half / sin(half);
    return (wend_motion){chord.x * stretch, chord.y * stretch, 2 * half, false};
}

static wend_frame turned(wend_frame frame, double cosine, double sine)
{
    return (wend_frame){frame.x, frame.y, frame.cos * cosine - frame.sin * sine,
                        frame.sin * cosine + frame.cos * sine};
}

static wend_frame shifted(wend_frame frame, double forward, double sideways)
{
    wend_point to = wend_out_of(frame, (wend_point){forward, sideways});
    return (wend_frame){to.x, to.y, frame.cos, frame.sin};
}

wend_frame wend_frame_after(wend_frame from, wend_motion motion)
{
    if (motion.turn == 0)
        return shifted(from, motion.forward, motion.sideways);
    if (motion.glides)
        return turned(shifted(from, motion.forward, motion.sideways), cos(motion.turn),
                      sin(motion.turn));

    /* An arc is half the turn, its chord, and the other half. */
    double half = motion.turn / 2, cosine = cos(half), sine = sin(half), shrink = sine / half;
    wend_frame facing = turned(from, cosine, sine);
    return turned(shifted(facing, motion.forward * shrink, motion.sideways * shrink), cosine, sine);
}

wend_pose wend_pose_after(wend_pose from, wend_motion motion)
{
    wend_frame to = wend_frame_after(wend_frame_of(from), motion);
    return (wend_pose){to.x, to.y, wend_wrap(from.yaw + motion.turn), from.z};
}

/* Each of a motion's equal parts is the same as seen from the last, so the trigonometry is done
 * once. A glide's are the same as seen from its start, so its frames keep that heading. */
static wend_frame step_of(wend_motion part)
{
    return part.glides ? (wend_frame){part.forward, part.sideways, 1, 0}
                       : wend_frame_after((wend_frame){.cos = 1}, part);
}

static wend_frame stepped(wend_frame frame, wend_frame step)
{
    return turned(shifted(frame, step.x, step.y), step.cos, step.sin);
}

bool wend_append_motion(wend_trajectory *trajectory, wend_motion motion)
{
    /* Steps stay within the limits even after their poses are rounded for a results file. */
    const double for_rounding = 1.0001;
    double length = wend_motion_length(motion);
    if (length < NEGLIGIBLE && fabs(motion.turn) < NEGLIGIBLE)
        return true;
    uint32_t steps = (uint32_t)ceil(
        for_rounding * wend_max(length / WEND_MAX_STEP_M, fabs(motion.turn) / WEND_MAX_STEP_RAD));
    uint32_t total = trajectory->count + steps;
    if (total > trajectory->capacity && !trajectory->reserve(trajectory, total))
        return false;

    wend_pose from = trajectory->states[trajectory->count - 1].pose;

    wend_motion part = wend_motion_scaled(motion, 1.0 / steps);
    wend_frame at = wend_frame_of(from), step = step_of(part);
    double curvature = wend_motion_gear(motion) ? motion.turn / motion.forward : 0;
    for (uint32_t i = 1; i <= steps; i++) {
        at = stepped(at, step);
        trajectory->states[trajectory->count++] =
            (wend_state){.pose = {at.x, at.y, wend_wrap(from.yaw + i * part.turn), from.z},
                         .curvature = curvature};
    }
    return true;
}

static double translation_cost(const wend_motion_costs *costs, double forward, double sideways)
{
    forward *= forward < 0 ? -costs->reverse : 1;
    return sideways == 0 ? forward : wend_norm(forward, sideways * costs->lateral);
}

double wend_motion_cost(const wend_motion_costs *costs, wend_motion motion)
{
    if (motion.forward == 0 && motion.sideways == 0)
        return costs->pivot * fabs(motion.turn);
    double cost = translation_cost(costs, motion.forward, motion.sideways);
    if (motion.glides && motion.turn != 0 && (costs->reverse != 1 || costs->lateral != 1)) {
        /* A glide ends facing another way than it began. */
        wend_motion back = wend_motion_reversed(motion);
        cost = (cost + translation_cost(costs, -back.forward, back.sideways)) / 2;
    }
    return cost + costs->turn * fabs(motion.turn);
}

double wend_soft_cost_along(const wend_world *world, wend_frame from, wend_motion motion,
                            double weight)
{
    const double cells_between_samples = 3;
    double length = wend_motion_length(motion);
    if (weight == 0 || length == 0 || !(world->flags & WEND_HAS_SOFT_COSTS))
        return 0;
    int samples = 1 + (int)(length / (cells_between_samples * world->grid.resolution));
    wend_frame half = step_of(wend_motion_scaled(motion, 0.5 / samples));
    wend_frame at = stepped(from, half), step = stepped(half, half);
    double sum = 0;
    for (int i = 0; i < samples; i++, at = stepped(at, step))
        sum += wend_soft_cost_at(world, (wend_point){at.x, at.y});
    return weight * length * sum / samples;
}
