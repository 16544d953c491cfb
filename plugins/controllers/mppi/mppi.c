#include "mppi.h"

#include "lanes.h"

#include <string.h>
#include <wend/kit/dynamics.h>
#include <wend/kit/random.h>

/* Backing away from a mover is at up to half speed, and a skew at most 64 degrees. */
static const float MOST_SLOWING = 1.5F;
static const float MOST_SKEW = 0.9F;

/* Lanes take these shares of the noise in turn: wide to find a way, and narrow to refine it. */
static const float NOISE_SCALES[] = {1, 0.3F, 1, 0.1F};

/* A rollout that is this many temperatures worse than the best has no weight to speak of. */
static const float NEGLIGIBLE = 10;

static const struct plan FOLLOW_THE_COURSE = {{{0}}};

static void put_plan(struct batch *batch, int lane, const struct plan *plan)
{
    for (int knot = 0; knot < KNOTS; knot++)
        for (int control = 0; control < CONTROLS; control++)
            batch->controls[knot][control][lane] = plan->controls[knot][control];
}

static void add_plan(struct plan *sum, const struct batch *batch, int lane, float weight)
{
    for (int knot = 0; knot < KNOTS; knot++)
        for (int control = 0; control < CONTROLS; control++)
            sum->controls[knot][control] += weight * batch->controls[knot][control][lane];
}

/* Knots keep their moments as time passes, so a plan loses nothing by being carried over. */
static void age_plan(struct mppi *self, double seconds)
{
    double age = self->plan_age + seconds / self->model.time_step * self->model.knots_per_step;
    for (int passed = 0; passed < KNOTS && passed + 1 <= age; passed++)
        memmove(self->plan.controls, self->plan.controls + 1,
                (KNOTS - 1) * sizeof *self->plan.controls);
    self->plan_age = age - floor(age);
}

/* Marsaglia's xorshift, which unlike the kit's generator vectorises. The sum of its four bytes is
 * near enough to normal. */
static inline float draw_noise(uint32_t *state)
{
    const float per_deviation = 1 / 147.8F;
    *state ^= *state << 13;
    *state ^= *state >> 17;
    *state ^= *state << 5;
    uint32_t pairs = (*state & 0x00ff00ffU) + (*state >> 8 & 0x00ff00ffU);
    return (float)((int32_t)((pairs >> 16) + (pairs & 0xffffU)) - 2 * 255) * per_deviation;
}

/* Half of the variance lasts the whole plan, since it takes a steady push to get round anything. */
WEND_INLINE void perturb(struct mppi *self, struct batch *restrict batch, const struct plan *plan,
                         int control, double deviation, float low, float high)
{
    float scale[LANES], lasting[LANES];
    for (size_t lane = 0; lane < LANES; lane++)
        scale[lane] =
            (float)(deviation / WEND_SQRT2) * NOISE_SCALES[lane % WEND_COUNT(NOISE_SCALES)];
    for (int lane = 0; lane < LANES; lane++)
        lasting[lane] = draw_noise(&self->generators[lane]);
    for (int knot = 0; knot < KNOTS; knot++) {
        float mean = plan->controls[knot][control];
        for (int lane = 0; lane < LANES; lane++) {
            float noise = scale[lane] * (lasting[lane] + draw_noise(&self->generators[lane]));
            batch->controls[knot][control][lane] = between(mean + noise, low, high);
        }
    }
}

WEND_INLINE void sample(struct mppi *self, struct batch *batch, const struct plan *plan)
{
    const struct settings *settings = self->settings;
    float offset = (float)settings->max_offset;
    perturb(self, batch, plan, SLOWING, settings->speed_noise, 0, MOST_SLOWING);
    perturb(self, batch, plan, OFFSET, settings->offset_noise, -offset, offset);
    if (self->robot->drive == WEND_HOLONOMIC)
        perturb(self, batch, plan, SKEW, settings->heading_noise, -MOST_SKEW, MOST_SKEW);
}

WEND_KERNEL(sample, (struct mppi * self, struct batch *batch, const struct plan *plan),
            (self, batch, plan))

/* Three plans are always tried as they are: the last, to follow the course, and to stop. */
static void add_standing_plans(const struct mppi *self, struct batch *batch)
{
    struct plan stop = self->plan;
    for (int knot = 0; knot < KNOTS; knot++)
        stop.controls[knot][SLOWING] = 1;
    put_plan(batch, 0, &FOLLOW_THE_COURSE);
    put_plan(batch, 1, &self->plan);
    put_plan(batch, 2, &stop);
}

/* Every fourth batch starts afresh from the course, so that no plan becomes a trap. */
static void explore(struct mppi *self)
{
    for (uint32_t i = 0; i < self->batch_count; i++) {
        const struct plan *plan = i % 4 == 3 ? &FOLLOW_THE_COURSE : &self->plan;
        WEND_VECTORISED(sample, self->settings->instructions)(self, &self->batches[i], plan);
        if (i == 0)
            add_standing_plans(self, &self->batches[i]);
        self->roll_out(&self->model, &self->batches[i], NULL);
    }
}

static float cost_of(const struct mppi *self, uint32_t rollout)
{
    return self->batches[rollout / LANES].cost[rollout % LANES];
}

static uint32_t cheapest_rollout(const struct mppi *self)
{
    uint32_t best = 0;
    for (uint32_t i = 1; i < self->batch_count * LANES; i++)
        best = cost_of(self, i) < cost_of(self, best) ? i : best;
    return best;
}

static struct plan weighted_mean(const struct mppi *self, float least_cost)
{
    struct plan mean = {{{0}}};
    float total = 0, coldness = (float)(1 / self->settings->temperature);
    for (uint32_t i = 0; i < self->batch_count * LANES; i++) {
        float excess = (cost_of(self, i) - least_cost) * coldness;
        if (excess < NEGLIGIBLE) {
            float weight = expf(-excess);
            add_plan(&mean, &self->batches[i / LANES], (int)(i % LANES), weight);
            total += weight;
        }
    }
    for (int knot = 0; knot < KNOTS; knot++)
        for (int control = 0; control < CONTROLS; control++)
            mean.controls[knot][control] /= total;
    return mean;
}

static void roll_out_one(const struct mppi *self, const struct model *model,
                         const struct plan *plan, struct batch *batch, wend_point *trails)
{
    for (int lane = 0; lane < LANES; lane++)
        put_plan(batch, lane, plan);
    self->roll_out(model, batch, trails);
}

/* The mean of a way to the left and a way to the right leads straight into the obstacle, so the
 * mean has to be rolled out too, and hold its own against the best sample. */
static void update_plan(struct mppi *self)
{
    struct batch trial;
    uint32_t best = cheapest_rollout(self);
    self->plan = weighted_mean(self, cost_of(self, best));
    roll_out_one(self, &self->model, &self->plan, &trial, NULL);
    if (trial.cost[0] < cost_of(self, best))
        return;
    self->plan = FOLLOW_THE_COURSE;
    add_plan(&self->plan, &self->batches[best / LANES], (int)(best % LANES), 1);
}

static void draw_trails(const struct mppi *self, const char *overlay, wend_pose pose, int count)
{
    uint32_t steps = (uint32_t)self->model.steps;
    for (int lane = 0; lane < count; lane++) {
        wend_point *trail = self->trails + (size_t)lane * steps;
        for (uint32_t i = 0; i < steps; i++)
            trail[i] = (wend_point){pose.x + trail[i].x, pose.y + trail[i].y};
        self->host->draw(self->host, overlay, WEND_DRAW_LINE, trail, steps);
    }
}

static void draw(const struct mppi *self, wend_pose pose)
{
    struct batch batch = self->batches[0];
    self->roll_out(&self->model, &batch, self->trails);
    draw_trails(self, "rollouts", pose, LANES);
    roll_out_one(self, &self->model, &self->plan, &batch, self->trails);
    draw_trails(self, "chosen", pose, 1);
}

/* The command is the plan's first step, taken for one control period. */
static wend_twist first_step(const struct mppi *self, double period)
{
    struct batch batch;
    struct model model = self->model;
    model.steps = 1;
    model.time_step = (float)period;
    roll_out_one(self, &model, &self->plan, &batch, NULL);
    return (wend_twist){batch.speed[0], batch.lateral_speed[0], batch.turn_rate[0]};
}

static void forget_plan(struct mppi *self)
{
    self->plan = FOLLOW_THE_COURSE;
    self->plan_age = 0;
}

void mppi_reset(struct mppi *self, uint64_t seed)
{
    wend_random random = {seed};
    for (int lane = 0; lane < LANES; lane++)
        self->generators[lane] = (uint32_t)wend_random_bits(&random) | 1;
    self->model.start = (struct start){0};
    forget_plan(self);
}

wend_twist mppi_control(struct mppi *self, const wend_control_request *request)
{
    const struct settings *settings = self->settings;
    wend_twist command;
    if (wend_command_on_the_spot(self->robot, request, settings->braking, &command)) {
        forget_plan(self);
        return command;
    }
    wend_course_options options = {settings->steps * settings->time_step, settings->braking,
                                   settings->clearance};
    wend_course_lay(&self->course, self->robot, &self->body, request, options);
    model_update(&self->model, request, &self->course);
    self->model.first_knot = (float)self->plan_age;

    explore(self);
    update_plan(self);
    self->host->count(self->host, "rollouts", self->batch_count * LANES);
    if (self->host->is_watched(self->host))
        draw(self, request->pose);
    command = first_step(self, request->period);
    age_plan(self, request->period);
    return wend_limit_twist(self->robot, command, request->speed_limit);
}
