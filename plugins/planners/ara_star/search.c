#include "search.h"

#include <stdlib.h>
#include <wend/kit/geometry.h>
#include <wend/kit/memory.h>

/* An entry of OPEN is a state, or with this bit the number of an offer. */
static const uint32_t OFFER_BIT = 1U << 31;

/* The same edges summed in another order differ by rounding, which is no reason to expand again. */
static const float CLEARLY_LESS = 1 - 1e-6F;

struct offer {
    uint32_t from;
    struct edge edge;
};

static bool meet_state(struct search *search, uint32_t state)
{
    if (state < search->node_count)
        return true;
    if (state >= OFFER_BIT || !WEND_RESERVE(search->nodes, search->node_capacity, state + 1))
        return false;
    while (search->node_count <= state)
        search->nodes[search->node_count++] = (struct node){.cost = INFINITY, .estimate = -1};
    return true;
}

static float cost_through(const struct search *search, uint32_t from, struct edge edge)
{
    return search->nodes[from].cost + edge.cost;
}

static bool improves(const struct search *search, uint32_t from, struct edge edge)
{
    return cost_through(search, from, edge) < CLEARLY_LESS * search->nodes[edge.to].cost;
}

/* An entry's place in OPEN under some epsilon, and infinity if it has nothing left to give. */
static float key_of(const struct search *search, uint32_t entry, float epsilon)
{
    if (!(entry & OFFER_BIT)) {
        const struct node *node = &search->nodes[entry];
        return node->is_waiting ? node->cost + epsilon * node->estimate : INFINITY;
    }
    const struct offer *offer = &search->offers[entry & ~OFFER_BIT];
    if (!improves(search, offer->from, offer->edge))
        return INFINITY;
    return cost_through(search, offer->from, offer->edge) +
           epsilon * search->nodes[offer->edge.to].estimate;
}

static bool open_entry(struct search *search, uint32_t entry)
{
    float key = key_of(search, entry, search->epsilon);
    return isinf(key) || wend_heap_push(&search->open, key, entry);
}

static bool make_offer(struct search *search, uint32_t from, struct edge edge)
{
    if (search->offer_count >= OFFER_BIT ||
        !WEND_RESERVE(search->offers, search->offer_capacity, search->offer_count + 1))
        return false;
    search->offers[search->offer_count] = (struct offer){from, edge};
    return open_entry(search, OFFER_BIT | (uint32_t)search->offer_count++);
}

/* A round expands no state twice: one that is improved after that waits in INCONS for the next. */
static bool relax(struct search *search, uint32_t from, struct edge edge)
{
    struct node *node = &search->nodes[edge.to];
    node->cost = cost_through(search, from, edge);
    node->parent = from;
    node->label = edge.label;
    node->edge_cost = edge.cost;
    node->is_waiting = true;
    return node->closed_in == search->round || open_entry(search, edge.to);
}

static bool follow(struct search *search, uint32_t from, struct edge edge)
{
    if (!meet_state(search, edge.to))
        return false;
    if (!improves(search, from, edge))
        return true;
    struct node *node = &search->nodes[edge.to];
    if (node->estimate < 0)
        node->estimate = search->graph.estimate(search->graph.self, edge.to);
    if (cost_through(search, from, edge) + node->estimate >= search->nodes[GOAL_STATE].cost)
        return true;
    return edge.is_certain ? relax(search, from, edge) : make_offer(search, from, edge);
}

static bool expand(struct search *search, uint32_t state)
{
    struct node *node = &search->nodes[state];
    if (!node->is_waiting || node->closed_in == search->round)
        return true;
    node->is_waiting = false;
    node->closed_in = search->round;
    search->expansions++;
    if (!search->graph.list_edges(search->graph.self, state, &search->edges))
        return false;
    for (size_t i = 0; i < search->edges.count; i++)
        if (!follow(search, state, search->edges.items[i]))
            return false;
    return true;
}

static bool take_up(struct search *search, uint32_t number)
{
    struct offer offer = search->offers[number];
    search->offers[number].edge.cost = INFINITY;
    if (!improves(search, offer.from, offer.edge))
        return true;
    offer.edge.cost = search->graph.verify(search->graph.self, offer.from, offer.edge);
    offer.edge.is_certain = true;
    return follow(search, offer.from, offer.edge);
}

bool search_begin(struct search *search, struct graph graph, double epsilon)
{
    search->graph = graph;
    search->epsilon = (float)epsilon;
    search->round = 1;
    search->expansions = 0;
    search->node_count = search->open.count = search->offer_count = 0;
    if (!meet_state(search, GOAL_STATE))
        return false;
    search->nodes[START_STATE] = (struct node){.is_waiting = true};
    return open_entry(search, START_STATE);
}

enum progress search_advance(struct search *search, uint32_t steps)
{
    for (uint32_t step = 0; step < steps; step++) {
        float best = search->nodes[GOAL_STATE].cost;
        if (search->open.count == 0 || best <= wend_heap_least_key(&search->open))
            return isinf(best) ? SEARCH_EXHAUSTED : SEARCH_ROUND_DONE;
        uint32_t entry = wend_heap_pop(&search->open);
        if (!(entry & OFFER_BIT ? take_up(search, entry & ~OFFER_BIT) : expand(search, entry)))
            return SEARCH_OUT_OF_MEMORY;
    }
    return SEARCH_GOES_ON;
}

/* It can be below the goal's own cost, which learns of gains on the way only a round later. */
double search_path_cost(const struct search *search)
{
    double cost = 0;
    for (uint32_t at = GOAL_STATE; at != START_STATE; at = search->nodes[at].parent)
        cost += search->nodes[at].edge_cost;
    return cost;
}

double search_least_cost(const struct search *search)
{
    double least = search->nodes[GOAL_STATE].cost;
    for (uint32_t state = 0; state < search->node_count; state++)
        least = wend_min(least, key_of(search, state, 1));
    for (uint32_t offer = 0; offer < search->offer_count; offer++)
        least = wend_min(least, key_of(search, OFFER_BIT | offer, 1));
    return wend_max(least, search->nodes[GOAL_STATE].cost / search->epsilon);
}

static bool can_beat_path(const struct search *search, uint32_t entry)
{
    return key_of(search, entry, 1) < search->nodes[GOAL_STATE].cost;
}

bool search_next_round(struct search *search, double epsilon)
{
    search->epsilon = (float)epsilon;
    search->round++;
    search->open.count = 0;
    for (uint32_t state = 0; state < search->node_count; state++)
        if (can_beat_path(search, state) && !open_entry(search, state))
            return false;

    size_t count = search->offer_count;
    search->offer_count = 0;
    for (uint32_t i = 0; i < count; i++)
        if (can_beat_path(search, OFFER_BIT | i) &&
            !make_offer(search, search->offers[i].from, search->offers[i].edge))
            return false;
    return true;
}

size_t search_memory(const struct search *search)
{
    return search->node_count * sizeof *search->nodes +
           search->offer_count * sizeof *search->offers +
           search->open.count * sizeof *search->open.entries;
}

void search_free(struct search *search)
{
    free(search->nodes);
    free(search->offers);
    free(search->edges.items);
    wend_heap_free(&search->open);
}
