// OMPL's state space for each kind of robot, and its curves as the kit's motions.
#pragma once

#include "kit.hpp"

#include <ompl/base/spaces/DubinsStateSpace.h>
#include <ompl/base/spaces/ReedsSheppStateSpace.h>

namespace ob = ompl::base;

inline wend_pose pose_of(const ob::State *state)
{
    const auto *pose = state->as<ob::SE2StateSpace::StateType>();
    return {pose->getX(), pose->getY(), pose->getYaw(), 0};
}

inline void set_pose(ob::State *state, wend_pose pose)
{
    // OMPL's headings stop short of pi.
    double yaw = wend_wrap(pose.yaw);
    state->as<ob::SE2StateSpace::StateType>()->setXY(pose.x, pose.y);
    state->as<ob::SE2StateSpace::StateType>()->setYaw(yaw < WEND_PI ? yaw : -WEND_PI);
}

// The way that a space interpolates, in a form that can be swept exactly.
struct Curves {
    virtual ~Curves() = default;
    virtual wend_curve between(const ob::State *from, const ob::State *to) const = 0;
};

// `side` is 1 for a left turn, -1 for a right turn and 0 for a line. `length` is in turning radii.
inline void add_segment(wend_curve &curve, int side, double length, double radius)
{
    if (length != 0)
        curve.motions[curve.count++] = {.forward = length * radius, .turn = side * length};
}

struct ReversingCarSpace : ob::ReedsSheppStateSpace, Curves {
    using ReedsSheppStateSpace::ReedsSheppStateSpace;

    wend_curve between(const ob::State *from, const ob::State *to) const override
    {
        ReedsSheppPath path = reedsShepp(from, to);
        wend_curve curve{};
        for (int i = 0; i < 5 && path.type_[i] != RS_NOP; i++)
            add_segment(curve, (path.type_[i] == RS_LEFT) - (path.type_[i] == RS_RIGHT),
                        path.length_[i], rho_);
        return curve;
    }
};

struct ForwardCarSpace : ob::DubinsStateSpace, Curves {
    using DubinsStateSpace::DubinsStateSpace;

    wend_curve between(const ob::State *from, const ob::State *to) const override
    {
        DubinsPath path = dubins(from, to);
        wend_curve curve{};
        for (int i = 0; i < 3; i++)
            add_segment(curve, (path.type_[i] == DUBINS_LEFT) - (path.type_[i] == DUBINS_RIGHT),
                        path.length_[i], rho_);
        return curve;
    }
};

struct GlidingSpace : ob::SE2StateSpace, Curves {
    wend_curve between(const ob::State *from, const ob::State *to) const override
    {
        return {.motions = {wend_glide_between(pose_of(from), pose_of(to))}, .count = 1};
    }
};

// OMPL has no space for a robot that turns on the spot but cannot slide, so this one takes the
// kit's turn-drive-turn curves. Its distance stays that of SE(2): a metric, and cheap to search by.
class PivotingSpace : public ob::SE2StateSpace, public Curves
{
  public:
    explicit PivotingSpace(const wend_steering &steering) : steering(steering)
    {
    }

    wend_curve between(const ob::State *from, const ob::State *to) const override
    {
        return wend_steer(&steering, pose_of(from), pose_of(to));
    }

    void interpolate(const ob::State *from, const ob::State *to, double fraction,
                     ob::State *state) const override
    {
        wend_curve curve = between(from, to);
        wend_pose pose = pose_of(from);
        double cost_left = fraction * curve.cost;
        for (uint32_t i = 0; i < curve.count && cost_left > 0; i++) {
            double cost = wend_motion_cost(&steering.costs, curve.motions[i]);
            double part = wend_min(cost_left / cost, 1);
            pose = wend_pose_after(pose, wend_motion_scaled(curve.motions[i], part));
            cost_left -= cost;
        }
        set_pose(state, pose);
    }

    bool hasSymmetricInterpolate() const override
    {
        return steering.reverse;
    }

  private:
    wend_steering steering;
};

// Each of these is also a `Curves`.
inline std::shared_ptr<ob::SE2StateSpace> space_for(const wend_robot &robot)
{
    wend_steering steering = wend_steering_for(&robot);
    switch (steering.kind) {
    case WEND_STEER_REEDS_SHEPP:
        return std::make_shared<ReversingCarSpace>(steering.radius);
    case WEND_STEER_DUBINS:
        return std::make_shared<ForwardCarSpace>(steering.radius);
    case WEND_STEER_STRAIGHT:
        return std::make_shared<GlidingSpace>();
    default:
        return std::make_shared<PivotingSpace>(steering);
    }
}
