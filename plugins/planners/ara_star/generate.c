/* Primitives from the robot. Every site within reach is tried, nearest first, and a primitive is
 * kept unless shorter ones do its work nearly as well. */
#include "lattice.h"

#include <stdlib.h>

/* Far enough for a gentle turn between any two neighbours of sixteen headings, such as to (4, 1).
 */
static const double LEAST_REACH_SITES = 4.2;

/* A heading may move by this share of the angle between two, to point straight at a site. */
static const double HEADING_PLAY = 0.3;

/* These keep the work of generating within seconds. */
enum { MOST_GENERATED_REACH_SITES = 32, MOST_STAND_INS = 4 };

struct generator {
    struct lattice *lattice;
    const struct model *model;
    struct site_offset {
        int32_t x, y;
    } * sites; /* within reach, nearest first */
    size_t site_count;

    /* For each heading, a list of its primitives through `next`, numbered from 1. */
    uint32_t newest[MAX_HEADINGS], *next;
    size_t next_capacity;
};

static int nearer_first(const void *one, const void *other)
{
    const struct site_offset *a = one, *b = other;
    int32_t farther = a->x * a->x + a->y * a->y - b->x * b->x - b->y * b->y;
    return farther ? farther : a->x != b->x ? a->x - b->x : a->y - b->y;
}

static bool list_sites(struct generator *self, double reach)
{
    int32_t most = (int32_t)reach, side = 2 * most + 1;
    self->sites = calloc((size_t)side * (size_t)side, sizeof *self->sites);
    if (!self->sites)
        return false;
    for (int32_t y = -most; y <= most; y++)
        for (int32_t x = -most; x <= most; x++)
            if ((x || y) && wend_norm(x, y) <= reach)
                self->sites[self->site_count++] = (struct site_offset){x, y};
    qsort(self->sites, self->site_count, sizeof *self->sites, nearer_first);
    return true;
}

/* Headings that point at a site make straight lines straight: 26.6 degrees rather than 22.5. */
static double choose_heading(const struct generator *self, uint32_t number)
{
    double step = 2 * WEND_PI / self->lattice->heading_count, even = wend_wrap(number * step);
    for (size_t i = 0; i < self->site_count; i++) {
        double bearing = atan2(self->sites[i].y, self->sites[i].x);
        if (fabs(wend_wrap(bearing - even)) < HEADING_PLAY * step)
            return bearing;
    }
    return even;
}

/* What is left of a draft's work, and of what may be spent on it. */
struct errand {
    int32_t x, y;
    uint32_t heading, end_heading;
    double cost, length;
};

static bool can_be_done(const struct generator *self, struct errand errand, int primitives)
{
    const struct lattice *lattice = self->lattice;
    double distance = lattice->spacing * wend_norm(errand.x, errand.y);
    double turn =
        fabs(wend_wrap(lattice->headings[errand.end_heading] - lattice->headings[errand.heading]));
    if (distance > errand.length || distance * self->model->least_per_metre > errand.cost ||
        turn * self->model->least_per_radian > errand.cost)
        return false;
    if (distance == 0 && errand.heading == errand.end_heading)
        return true;
    for (uint32_t at = self->newest[errand.heading]; at && primitives; at = self->next[at - 1]) {
        const struct primitive *first = &lattice->primitives[at - 1];
        struct errand rest = {errand.x - first->x,       errand.y - first->y,
                              first->end_heading,        errand.end_heading,
                              errand.cost - first->cost, errand.length - first->length};
        if (can_be_done(self, rest, primitives - 1))
            return true;
    }
    return false;
}

/* False without memory. */
static bool consider(struct generator *self, const struct draft *draft)
{
    const double rounding = 1e-5;
    const struct settings *settings = self->model->settings;
    double cost = draft_cost(draft, self->model), length = draft_length(draft);
    if (isinf(cost) || (settings->max_length > 0 && length > settings->max_length + rounding))
        return true;
    double leeway = 1 + settings->sparseness + rounding;
    struct errand errand = {draft->x,           draft->y,      draft->start_heading,
                            draft->end_heading, leeway * cost, leeway * length};
    if (can_be_done(self, errand, MOST_STAND_INS))
        return true;

    size_t index = self->lattice->count;
    if (!WEND_RESERVE(self->next, self->next_capacity, index + 1) ||
        !lattice_add(self->lattice, self->model, draft))
        return false;
    self->next[index] = self->newest[draft->start_heading];
    self->newest[draft->start_heading] = (uint32_t)index + 1;
    return true;
}

/* Tries each class of motion to one state. Turns on the spot and glides go one heading at a time,
 * since they lose nothing by being strung together. */
static bool try_state(struct generator *self, struct site_offset site, uint32_t heading,
                      int32_t turn)
{
    const struct lattice *lattice = self->lattice;
    int32_t count = (int32_t)lattice->heading_count;
    struct draft draft = {.x = site.x,
                          .y = site.y,
                          .start_heading = heading,
                          .end_heading = (uint32_t)(((int32_t)heading + turn + count) % count),
                          .multiplier = 1,
                          .count = 1};
    draft.motions[0] = wend_glide_between(lattice_pose(lattice, 0, 0, heading),
                                          lattice_pose(lattice, site.x, site.y, draft.end_heading));
    draft.motions[0].glides = site.x || site.y;
    if (abs(turn) <= 1 && !consider(self, &draft))
        return false;
    for (int gear = 1; gear >= -1; gear -= 2)
        if (draft_fit_spline(&draft, lattice, gear) && !consider(self, &draft))
            return false;
    return true;
}

static bool try_all_states(struct generator *self)
{
    struct lattice *lattice = self->lattice;
    for (uint32_t heading = 0; heading < lattice->heading_count; heading++)
        lattice->headings[heading] = choose_heading(self, heading);
    for (uint32_t heading = 0; heading < lattice->heading_count; heading++)
        for (int32_t turn = -1; turn <= 1; turn += 2)
            if (!try_state(self, (struct site_offset){0, 0}, heading, turn))
                return false;

    /* Turns come in the order 0, -1, 1, -2, 2. */
    for (size_t site = 0; site < self->site_count; site++)
        for (int32_t i = 0; i < self->model->settings->end_headings; i++)
            for (uint32_t heading = 0; heading < lattice->heading_count; heading++)
                if (!try_state(self, self->sites[site], heading, i % 2 ? -(i + 1) / 2 : i / 2))
                    return false;
    return true;
}

wend_status lattice_generate(struct lattice *lattice, const struct model *model, wend_error *error)
{
    /* An arc of this many radians, a little over two of sixteen headings, is within reach. */
    const double arc = 1.2, rounding = 1e-6;
    const struct settings *settings = model->settings;
    double reach = settings->reach / lattice->spacing + rounding;
    if (settings->reach == 0)
        reach = wend_clamp(arc * model->robot.min_turning_radius / lattice->spacing + rounding,
                           LEAST_REACH_SITES, MOST_GENERATED_REACH_SITES);
    if (reach >= MOST_GENERATED_REACH_SITES + 1)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "a reach of %g m spans more than %d sites of %g m; lower it or raise the "
                         "spacing",
                         settings->reach, MOST_GENERATED_REACH_SITES, lattice->spacing);

    lattice->heading_count = (uint32_t)settings->headings;
    struct generator generator = {.lattice = lattice, .model = model};
    bool has_memory = list_sites(&generator, reach) && try_all_states(&generator);
    free(generator.sites);
    free(generator.next);
    return has_memory ? lattice_finish(lattice, error) : wend_out_of_memory(error);
}
