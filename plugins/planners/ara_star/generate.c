/* Primitives from the robot. Every site within reach is tried, nearest first, and a primitive is
 * kept unless shorter ones do its work nearly as well. */
#include "lattice.h"

#include <stdlib.h>

/* Far enough for a gentle turn between any two neighbours of sixteen headings, such as to (4, 1).
 */
static const double LEAST_REACH_SITES = 4.2;

/* A robot that can turn on the spot gains nothing from going beyond (3, 1). */
static const double PIVOTING_REACH_SITES = 3.2;

/* A robot that can turn on the spot does that rather than drive a tighter curve than this. */
static const double PIVOTING_RADIUS_SITES = 1;

/* A heading may move by this share of the angle between two, to point straight at a site. */
static const double HEADING_PLAY = 0.3;

/* These keep the work of generating within seconds. */
enum { MOST_GENERATED_REACH_SITES = 32, MOST_STAND_INS = 6 };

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

static int32_t squared(struct site_offset site)
{
    return site.x * site.x + site.y * site.y;
}

static int nearer_first(const void *one, const void *other)
{
    const struct site_offset *a = one, *b = other;
    int32_t farther = squared(*a) - squared(*b);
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

static bool is_needed(const struct generator *self, const struct draft *draft)
{
    const double rounding = 1e-5;
    const struct settings *settings = self->model->settings;
    double cost = draft_cost(draft, self->model), length = draft_length(draft);
    if (isinf(cost) || (settings->max_length > 0 && length > settings->max_length + rounding))
        return false;
    double leeway = 1 + settings->sparseness + rounding;
    struct errand errand = {draft->x,           draft->y,      draft->start_heading,
                            draft->end_heading, leeway * cost, leeway * length};
    return !can_be_done(self, errand, MOST_STAND_INS);
}

static bool bends_gently(const struct generator *self, const struct draft *draft)
{
    double radius = self->model->may_pivot ? PIVOTING_RADIUS_SITES * self->lattice->spacing : 0;
    for (uint32_t i = 0; i < draft->count; i++)
        if (fabs(draft->motions[i].turn) * radius > fabs(draft->motions[i].forward))
            return false;
    return true;
}

/* The cheapest class of motion to one state. Turns on the spot and glides go one heading at a time,
 * since they lose nothing by being strung together. */
static struct draft draft_to(const struct generator *self, struct site_offset site,
                             uint32_t heading, int32_t turn)
{
    const struct lattice *lattice = self->lattice;
    int32_t count = (int32_t)lattice->heading_count;
    struct draft best = {.x = site.x,
                         .y = site.y,
                         .start_heading = heading,
                         .end_heading = (uint32_t)(((int32_t)heading + turn + count) % count),
                         .multiplier = abs(turn) <= 1 ? 1 : INFINITY,
                         .count = 1};
    best.motions[0] = wend_glide_between(lattice_pose(lattice, 0, 0, heading),
                                         lattice_pose(lattice, site.x, site.y, best.end_heading));
    best.motions[0].glides = site.x || site.y;

    struct draft spline = best;
    spline.multiplier = 1;
    for (int gear = 1; gear >= -1; gear -= 2)
        if (draft_fit_spline(&spline, lattice, gear) && bends_gently(self, &spline) &&
            draft_cost(&spline, self->model) < draft_cost(&best, self->model))
            best = spline;
    return best;
}

/* Tries the sites of one ring with one size of turn. These primitives may stand in for others only
 * once all have been tried, which keeps the set symmetric. False without memory. */
static bool try_ring(struct generator *self, const struct site_offset *ring, size_t count,
                     int32_t turn)
{
    struct lattice *lattice = self->lattice;
    size_t first = lattice->count;
    for (size_t site = 0; site < count; site++)
        for (uint32_t heading = 0; heading < lattice->heading_count; heading++)
            for (int32_t side = turn ? -1 : 1; side <= 1; side += 2) {
                struct draft draft = draft_to(self, ring[site], heading, side * turn);
                if (is_needed(self, &draft) && !lattice_add(lattice, self->model, &draft))
                    return false;
            }
    if (!WEND_RESERVE(self->next, self->next_capacity, lattice->count + 1))
        return false;
    for (size_t i = first; i < lattice->count; i++) {
        uint32_t *newest = &self->newest[lattice->primitives[i].start_heading];
        self->next[i] = *newest;
        *newest = (uint32_t)i + 1;
    }
    return true;
}

static bool try_all_rings(struct generator *self)
{
    for (uint32_t heading = 0; heading < self->lattice->heading_count; heading++)
        self->lattice->headings[heading] = choose_heading(self, heading);
    if (!try_ring(self, &(struct site_offset){0, 0}, 1, 1))
        return false;
    for (size_t first = 0, end = 0; first < self->site_count; first = end) {
        while (end < self->site_count && squared(self->sites[end]) == squared(self->sites[first]))
            end++;
        for (int32_t turn = 0; turn <= self->model->settings->end_headings / 2; turn++)
            if (!try_ring(self, self->sites + first, end - first, turn))
                return false;
    }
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
                           model->may_pivot ? PIVOTING_REACH_SITES : LEAST_REACH_SITES,
                           MOST_GENERATED_REACH_SITES);
    if (reach >= MOST_GENERATED_REACH_SITES + 1)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "a reach of %g m spans more than %d sites of %g m; lower it or raise the "
                         "spacing",
                         settings->reach, MOST_GENERATED_REACH_SITES, lattice->spacing);

    lattice->heading_count = (uint32_t)settings->headings;
    struct generator generator = {.lattice = lattice, .model = model};
    bool has_memory = list_sites(&generator, reach) && try_all_rings(&generator);
    free(generator.sites);
    free(generator.next);
    return has_memory ? lattice_finish(lattice, error) : wend_out_of_memory(error);
}
