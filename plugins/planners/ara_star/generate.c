/* Primitives from the robot. Every site within reach is tried, nearest first, and a primitive is
 * kept unless shorter ones do its work nearly as well. */
#include "lattice.h"

#include <stdlib.h>

/* Far enough for a gentle turn between neighbours of sixteen headings, such as to (4, 1). */
static const double LEAST_REACH_SITES = 4.2;

/* A robot that can turn on the spot gains nothing from going beyond (3, 1). */
static const double PIVOTING_REACH_SITES = 3.2;

/* A robot that can turn on the spot does that rather than drive a tighter curve than this. */
static const double PIVOTING_RADIUS_SITES = 1;

/* A heading may move by this share of the angle between two, to point straight at a site. */
static const double HEADING_PLAY = 0.3;

/* These keep the work of generating within seconds. */
enum { MOST_REACH_SITES = 32, MOST_CANDIDATES = 500000, MOST_FOR_A_HEADING = 300 };

/* What stands in for a primitive may begin with this many turns on the spot. */
enum { LEADING_PIVOTS = 2 };

struct generator {
    struct lattice *lattice;
    const struct model *model;
    struct site_offset {
        int32_t x, y;
    } * sites; /* within reach, nearest first */
    size_t site_count;
    int32_t reach, most_turn; /* in sites and headings */

    /* The cheapest known way to each candidate that has been tried, and 0 for the rest. */
    float *known;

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
    int32_t most = self->reach, side = 2 * most + 1;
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

/* A state as seen from another, with the turn counted in headings. */
struct errand {
    int32_t x, y, turn;
    uint32_t heading;
};

static size_t known_count(const struct generator *self)
{
    size_t side = 2 * (size_t)self->reach + 1;
    return side * side * (2 * (size_t)self->most_turn + 1) * self->lattice->heading_count;
}

/* NULL beyond the candidates. */
static float *known_cost(const struct generator *self, struct errand errand)
{
    int32_t reach = self->reach, most_turn = self->most_turn;
    if (abs(errand.x) > reach || abs(errand.y) > reach || abs(errand.turn) > most_turn)
        return NULL;
    int32_t site = (errand.y + reach) * (2 * reach + 1) + errand.x + reach;
    int32_t state = site * (2 * most_turn + 1) + errand.turn + most_turn;
    return &self->known[(size_t)state * self->lattice->heading_count + errand.heading];
}

/* The cheapest way that begins with a primitive already kept, and goes on by a known way. */
static double cost_by_others(const struct generator *self, struct errand errand, int pivots)
{
    int32_t count = (int32_t)self->lattice->heading_count;
    double least = INFINITY;
    for (uint32_t at = self->newest[errand.heading]; at; at = self->next[at - 1]) {
        const struct primitive *first = &self->lattice->primitives[at - 1];
        int32_t turn = (int32_t)first->end_heading - (int32_t)first->start_heading;
        turn += turn > count / 2 ? -count : turn < -count / 2 ? count : 0;
        struct errand rest = {errand.x - first->x, errand.y - first->y, errand.turn - turn,
                              first->end_heading};
        const float *known = known_cost(self, rest);
        if (rest.x == 0 && rest.y == 0 && rest.turn == 0)
            least = wend_min(least, first->cost);
        else if (known && *known > 0)
            least = wend_min(least, first->cost + *known);
        else if (first->length == 0 && pivots > 0)
            least = wend_min(least, first->cost + cost_by_others(self, rest, pivots - 1));
    }
    return least;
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
static struct draft draft_for(const struct generator *self, struct errand errand)
{
    const struct lattice *lattice = self->lattice;
    int32_t count = (int32_t)lattice->heading_count;
    struct draft best = {.x = errand.x,
                         .y = errand.y,
                         .start_heading = errand.heading,
                         .end_heading =
                             (uint32_t)(((int32_t)errand.heading + errand.turn + count) % count),
                         .multiplier = abs(errand.turn) <= 1 ? 1 : INFINITY,
                         .count = 1};
    best.motions[0] = wend_glide_between(lattice_pose(lattice, 0, 0, best.start_heading),
                                         lattice_pose(lattice, best.x, best.y, best.end_heading));
    best.motions[0].glides = best.x || best.y;

    struct draft spline = best;
    spline.multiplier = 1;
    for (int gear = 1; gear >= -1; gear -= 2)
        if (draft_fit_spline(&spline, lattice, gear) && bends_gently(self, &spline) &&
            draft_cost(&spline, self->model) < draft_cost(&best, self->model))
            best = spline;
    return best;
}

/* Keeps the candidate unless others replace it. False without memory. */
static bool try_candidate(struct generator *self, struct errand errand, float *cheapest)
{
    const double rounding = 1e-5;
    const struct settings *settings = self->model->settings;
    struct draft draft = draft_for(self, errand);
    double own = draft_cost(&draft, self->model);
    double others = cost_by_others(self, errand, LEADING_PIVOTS);
    bool is_kept =
        own * (1 + settings->sparseness + rounding) < others &&
        (settings->max_length == 0 || draft_length(&draft) <= settings->max_length + rounding);
    *cheapest = (float)(is_kept ? own : others);
    return !is_kept || lattice_add(self->lattice, self->model, &draft);
}

static bool enlist(struct generator *self, size_t first)
{
    const struct lattice *lattice = self->lattice;
    if (!WEND_RESERVE(self->next, self->next_capacity, lattice->count + 1))
        return false;
    for (size_t i = first; i < lattice->count; i++) {
        uint32_t *newest = &self->newest[lattice->primitives[i].start_heading];
        self->next[i] = *newest;
        *newest = (uint32_t)i + 1;
    }
    return true;
}

/* Tries the sites of one ring with one size of turn. None of these may stand in for another, so
 * their order does not matter and the set comes out symmetric. False without memory. */
static bool try_ring(struct generator *self, const struct site_offset *ring, size_t sites,
                     int32_t turn)
{
    size_t first = self->lattice->count, headings = self->lattice->heading_count;
    size_t sides = turn ? 2 : 1, count = sites * headings * sides;
    struct outcome {
        float *known, cost;
    } *outcomes = calloc(count + 1, sizeof *outcomes);
    bool has_memory = outcomes != NULL;
    for (size_t i = 0; has_memory && i < count; i++) {
        struct site_offset site = ring[i / sides / headings];
        struct errand errand = {site.x, site.y, i % sides ? -turn : turn,
                                (uint32_t)(i / sides % headings)};
        outcomes[i].known = known_cost(self, errand);
        has_memory = try_candidate(self, errand, &outcomes[i].cost);
    }
    for (size_t i = 0; has_memory && i < count; i++)
        if (outcomes[i].known && isfinite(outcomes[i].cost))
            *outcomes[i].known = outcomes[i].cost;
    free(outcomes);
    return has_memory && enlist(self, first);
}

static wend_status try_all_rings(struct generator *self, wend_error *error)
{
    struct lattice *lattice = self->lattice;
    for (uint32_t heading = 0; heading < lattice->heading_count; heading++)
        lattice->headings[heading] = choose_heading(self, heading);
    for (int32_t turn = 1; turn == 1 || turn <= self->most_turn; turn++)
        if (!try_ring(self, &(struct site_offset){0, 0}, 1, turn))
            return wend_out_of_memory(error);
    for (size_t first = 0, end = 0; first < self->site_count; first = end) {
        while (end < self->site_count && squared(self->sites[end]) == squared(self->sites[first]))
            end++;
        for (int32_t turn = 0; turn <= self->most_turn; turn++)
            if (!try_ring(self, self->sites + first, end - first, turn))
                return wend_out_of_memory(error);
        if (lattice->count > (size_t)MOST_FOR_A_HEADING * lattice->heading_count)
            return wend_fail(error, WEND_BAD_CONFIG,
                             "the settings make more than %d primitives for each heading; raise "
                             "sparseness, or lower reach or end_headings",
                             MOST_FOR_A_HEADING);
    }
    return WEND_OK;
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
                           MOST_REACH_SITES);
    if (WEND_PI * reach * reach * settings->headings * settings->end_headings > MOST_CANDIDATES)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "a reach of %g m on a lattice of %g m makes too many primitives to choose "
                         "from; lower reach, headings or end_headings, or raise spacing",
                         reach * lattice->spacing, lattice->spacing);

    lattice->heading_count = (uint32_t)settings->headings;
    struct generator generator = {.lattice = lattice,
                                  .model = model,
                                  .reach = (int32_t)reach,
                                  .most_turn = settings->end_headings / 2};
    generator.known = calloc(known_count(&generator), sizeof *generator.known);
    wend_status status = generator.known && list_sites(&generator, reach)
                             ? try_all_rings(&generator, error)
                             : wend_out_of_memory(error);
    free(generator.known);
    free(generator.sites);
    free(generator.next);
    return status == WEND_OK ? lattice_finish(lattice, error) : status;
}
