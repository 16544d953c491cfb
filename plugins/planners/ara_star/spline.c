/* Cubic Hermite splines between lattice states, as chains of short arcs. */
#include "lattice.h"

/* Beyond this angle between a tangent and the chord, a cubic bends sharply near its end. */
static const double WIDEST_TANGENT = WEND_PI / 3;

/* Arcs are halved until none leans from its heading by more than this for each metre. */
static const double FAITHFUL_SLIP = 0.02;
enum { FEWEST_ARCS = 4 };

struct spline {
    wend_point end, first_tangent, last_tangent;
    int gear;
};

static wend_point blend(const struct spline *spline, double end, double first, double last)
{
    return (wend_point){
        end * spline->end.x + first * spline->first_tangent.x + last * spline->last_tangent.x,
        end * spline->end.y + first * spline->first_tangent.y + last * spline->last_tangent.y};
}

static wend_pose pose_on(const struct spline *spline, double t)
{
    double rest = 1 - t;
    wend_point at = blend(spline, t * t * (3 - 2 * t), t * rest * rest, -t * t * rest);
    wend_point way = blend(spline, 6 * t * rest, rest * (1 - 3 * t), t * (3 * t - 2));
    return (wend_pose){at.x, at.y, atan2(spline->gear * way.y, spline->gear * way.x), 0};
}

static bool cut_into_arcs(struct draft *draft, const struct spline *spline, uint32_t count)
{
    wend_pose from = pose_on(spline, 0);
    for (draft->count = 0; draft->count < count; draft->count++) {
        wend_pose to = pose_on(spline, (draft->count + 1.0) / count);
        wend_motion arc = wend_arc_between(from, to);
        if (fabs(arc.sideways) > FAITHFUL_SLIP * spline->gear * arc.forward)
            return false;
        draft->motions[draft->count] = arc;
        from = to;
    }
    return true;
}

bool draft_fit_spline(struct draft *draft, const struct lattice *lattice, int gear)
{
    const double straight = 1e-9;
    wend_pose end = lattice_pose(lattice, draft->x, draft->y, draft->end_heading);
    double yaw = lattice->headings[draft->start_heading], chord = wend_norm(end.x, end.y);
    double bearing = atan2(gear * end.y, gear * end.x);
    double first = fabs(wend_wrap(yaw - bearing)), last = fabs(wend_wrap(end.yaw - bearing));
    if (chord == 0 || wend_max(first, last) > WIDEST_TANGENT)
        return false;
    if (first + last < straight) {
        draft->motions[0] = (wend_motion){.forward = gear * chord};
        draft->count = 1;
        return true;
    }

    /* With tangents this long, the cubic is all but a circle wherever one joins its ends. */
    double speed = gear * chord / pow(cos((first + last) / 4), 2);
    struct spline spline = {wend_position(end),
                            {speed * cos(yaw), speed * sin(yaw)},
                            {speed * cos(end.yaw), speed * sin(end.yaw)},
                            gear};
    for (uint32_t count = FEWEST_ARCS; count <= MAX_PRIMITIVE_MOTIONS; count *= 2)
        if (cut_into_arcs(draft, &spline, count))
            return true;
    return false;
}
