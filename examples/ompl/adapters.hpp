// What OMPL asks of its user: collision tests and random numbers. It gets the same tests as Wend's
// own planners, and generators that follow the request's seed in place of OMPL's process-wide one.
#pragma once

#include "spaces.hpp"

#include <ompl/base/SpaceInformation.h>
#include <ompl/geometric/PathSimplifier.h>

namespace og = ompl::geometric;

// Sweeps the true footprint along a whole curve, where OMPL's own validators test poses on it.
class SweepValidator : public ob::MotionValidator
{
  public:
    SweepValidator(ob::SpaceInformation *information, const Curves &curves, wend_collider collider)
        : MotionValidator(information), curves(curves), collider(collider)
    {
    }

    bool checkMotion(const ob::State *from, const ob::State *to) const override
    {
        wend_curve curve = curves.between(from, to);
        bool is_free = si_->satisfiesBounds(to) &&
                       wend_curve_is_free(&collider, wend_frame_of(pose_of(from)), &curve);
        (is_free ? valid_ : invalid_)++;
        return is_free;
    }

    // Neither RRTConnect nor the simplifier asks how far a blocked motion gets.
    bool checkMotion(const ob::State *, const ob::State *,
                     std::pair<ob::State *, double> &) const override
    {
        throw ompl::Exception("partial motions are not supported");
    }

  private:
    const Curves &curves;
    wend_collider collider;
};

// Uniform over the map, but never with the base in a solid cell, like the kit's sampler.
class SeededSampler : public ob::StateSampler
{
  public:
    SeededSampler(const ob::StateSpace *space, const wend_world &world, wend_random &random)
        : StateSampler(space), random(random)
    {
        wend_sampler_init(&places, &world, {});
    }

    void sampleUniform(ob::State *state) override
    {
        wend_point place{};
        if (!wend_sample(&places, {.length = INFINITY}, &random, &place))
            place = {uniform(0, places.bounds.max.x), uniform(0, places.bounds.max.y)};
        set_pose(state, {place.x, place.y, uniform(-WEND_PI, WEND_PI)});
    }

    void sampleUniformNear(ob::State *state, const ob::State *near, double distance) override
    {
        scatter(state, near, [&] { return uniform(-distance, distance); });
    }

    void sampleGaussian(ob::State *state, const ob::State *mean, double deviation) override
    {
        scatter(state, mean, [&] { return wend_random_normal(&random, deviation); });
    }

  private:
    double uniform(double low, double high)
    {
        return wend_random_uniform(&random, low, high);
    }

    void scatter(ob::State *state, const ob::State *centre, auto offset)
    {
        wend_pose pose = pose_of(centre);
        set_pose(state, {pose.x + offset(), pose.y + offset(), pose.yaw + offset()});
        space_->enforceBounds(state);
    }

    wend_random &random;
    wend_sampler places{};
};

struct SeededSimplifier : og::PathSimplifier {
    SeededSimplifier(const ob::SpaceInformationPtr &information, wend_random &random)
        : PathSimplifier(information)
    {
        rng_.setLocalSeed(static_cast<uint32_t>(wend_random_bits(&random)));
    }
};
