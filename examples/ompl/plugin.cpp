// OMPL's RRTConnect as a Wend planner, so that `wend compare` can race it against any other.
#include "adapters.hpp"

#include <ompl/base/ScopedState.h>
#include <ompl/base/goals/GoalStates.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>

namespace
{

// A goal without a heading becomes one goal state for each of these that is free.
constexpr int GOAL_HEADINGS = 32;

// OMPL chooses a fifth of the map's diagonal, which on a large map makes paths longer and no
// sooner.
constexpr double MAX_CHOSEN_RANGE_M = 8;

enum { SIMPLIFY_NOT, SIMPLIFY_SHORTCUTS, SIMPLIFY_FULLY };
const char *const SIMPLIFICATIONS[] = {"none", "shortcuts", "full", nullptr};

struct Settings {
    double range;
    int32_t simplify;
};

const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(Settings, range, REAL), .preset = "0", .max = 1e6, .unit = "m",
     .help = "the most that a tree grows towards one sample; 0 is OMPL's choice, up to 8 m"},
    {WEND_FIELD(Settings, simplify, CHOICE), .preset = "shortcuts",
     .help = "shortcuts is one round of reduceVertices and shortcutPath; full is simplifyMax",
     .choices = SIMPLIFICATIONS},
};

struct Planner {
    const wend_host *host;
    const wend_robot *robot;
    const Settings *settings;
    wend_body body;
};

// One query. OMPL's objects point into it, so it stays where it is.
class Search
{
  public:
    Search(const Planner &planner, const wend_plan_request &request)
        : planner(planner), request(request),
          collider(wend_planning_collider(request.world, &planner.body)), random{request.seed},
          space(space_for(*planner.robot)), curves(dynamic_cast<const Curves &>(*space)),
          information(std::make_shared<ob::SpaceInformation>(space)),
          should_stop([this] { return stop_reason() != WEND_OK; })
    {
        wend_box map = wend_grid_box(&request.world->grid);
        ob::RealVectorBounds bounds(2);
        bounds.high = {map.max.x, map.max.y};
        space->setBounds(bounds);
        space->setStateSamplerAllocator([this](const ob::StateSpace *of) {
            return std::make_shared<SeededSampler>(of, *collider.world, random);
        });
        information->setStateValidityChecker([this](const ob::State *state) {
            return wend_pose_is_free(&collider, pose_of(state));
        });
        information->setMotionValidator(
            std::make_shared<SweepValidator>(information.get(), curves, collider));
        information->setup();
    }

    Search(const Search &) = delete;
    Search &operator=(const Search &) = delete;

    wend_status run(wend_plan_result &result, wend_error *error)
    {
        auto goals = free_goals();
        if (!goals->hasStates())
            return wend_fail(error, WEND_GOAL_BLOCKED, "the goal is blocked");
        auto problem = std::make_shared<ob::ProblemDefinition>(information);
        problem->addStartState(state_at(request.start));
        problem->setGoal(goals);

        og::RRTConnect trees(information);
        trees.setRange(planner.settings->range);
        trees.setProblemDefinition(problem);
        trees.setup();
        if (planner.settings->range == 0)
            trees.setRange(wend_min(trees.getRange(), MAX_CHOSEN_RANGE_M));
        ob::PlannerStatus status = trees.solve(should_stop);
        if (status != ob::PlannerStatus::EXACT_SOLUTION)
            return wend_fail(error, should_stop ? stop_reason() : WEND_NO_PATH, "OMPL says: %s",
                             status.asString().c_str());

        const auto &found = *problem->getSolutionPath()->as<og::PathGeometric>();
        og::PathGeometric simpler = simplified(found);
        write(simpler.check() ? simpler : found, *result.path);
        result.cost = wend_path_length(result.path->states, result.path->count);
        result.flags = should_stop ? WEND_RESULT_CUT_SHORT : 0;
        planner.host->count(planner.host, "motions", information->getCheckedMotionCount());
        return WEND_OK;
    }

  private:
    wend_status stop_reason() const
    {
        return planner.host->should_stop(planner.host);
    }

    ob::ScopedState<> state_at(wend_pose pose) const
    {
        ob::ScopedState<> state(space);
        set_pose(state.get(), pose);
        return state;
    }

    std::shared_ptr<ob::GoalStates> free_goals() const
    {
        auto goals = std::make_shared<ob::GoalStates>(information);
        bool is_any = request.goal.flags & WEND_GOAL_ANY_HEADING;
        wend_pose goal = request.goal.pose;
        if (is_any)
            goal.yaw = atan2(goal.y - request.start.y, goal.x - request.start.x);
        for (int i = 0; i < (is_any ? GOAL_HEADINGS : 1); i++) {
            if (wend_pose_is_free(&collider, goal))
                goals->addState(state_at(goal));
            goal.yaw += 2 * WEND_PI / GOAL_HEADINGS;
        }
        return goals;
    }

    // A shortcut can split a curve into two that differ from it, so the result needs checking.
    og::PathGeometric simplified(og::PathGeometric path)
    {
        SeededSimplifier simplifier(information, random);
        if (planner.settings->simplify == SIMPLIFY_FULLY) {
            simplifier.simplify(path, should_stop, false);
        } else if (planner.settings->simplify == SIMPLIFY_SHORTCUTS) {
            simplifier.reduceVertices(path);
            og::PathGeometric shorter = path;
            if (simplifier.shortcutPath(shorter) && shorter.check())
                path = shorter;
            simplifier.reduceVertices(path);
        }
        return path;
    }

    void write(const og::PathGeometric &path, wend_trajectory &trajectory) const
    {
        if (!wend_trajectory_start(&trajectory, request.start))
            throw std::bad_alloc();
        for (unsigned i = 1; i < path.getStateCount(); i++) {
            wend_curve curve = curves.between(path.getState(i - 1), path.getState(i));
            if (!wend_append_curve(&trajectory, &curve))
                throw std::bad_alloc();
        }
    }

    const Planner &planner;
    const wend_plan_request &request;
    wend_collider collider;
    wend_random random;
    std::shared_ptr<ob::SE2StateSpace> space;
    const Curves &curves;
    ob::SpaceInformationPtr information;
    ob::PlannerTerminationCondition should_stop;
};

// No exception may cross into the host, which is C.
wend_status plan(void *self, const wend_plan_request *request, wend_plan_result *result,
                 wend_error *error)
{
    try {
        return Search(*static_cast<Planner *>(self), *request).run(*result, error);
    } catch (const std::bad_alloc &) {
        return wend_fail(error, WEND_OUT_OF_MEMORY, "out of memory");
    } catch (const std::exception &exception) {
        return wend_fail(error, WEND_NO_PATH, "OMPL failed: %s", exception.what());
    }
}

wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    auto *planner = new (std::nothrow)
        Planner{setup->host, setup->robot, static_cast<const Settings *>(setup->settings)};
    if (!planner)
        return wend_fail(error, WEND_OUT_OF_MEMORY, "out of memory");
    wend_body_init(&planner->body, setup->robot);
    // OMPL would print to stdout, where the results go.
    ompl::msg::setLogLevel(ompl::msg::LOG_NONE);
    *self = planner;
    return WEND_OK;
}

void destroy(void *self)
{
    delete static_cast<Planner *>(self);
}

const wend_planner FUNCTIONS = {.size = sizeof(wend_planner), .plan = plan};

const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_PLANNER,
    .drives = WEND_ANY_DRIVE,
    .capabilities = WEND_PLANS_ANY_HEADING,
    .name = "ompl_rrt_connect",
    .version = "0.1.0",
    .vendor = "Wend",
    .summary = "OMPL's RRTConnect and path simplifier, with Wend's collision tests",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, Settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

} // namespace

WEND_EXPORT_PLUGIN(PLUGIN)
