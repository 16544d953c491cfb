#include <stdlib.h>
#include <wend/kit/chain.h>
#include <wend/kit/memory.h>

bool wend_chain_add(wend_chain *chain, wend_motion motion)
{
    if (!WEND_RESERVE(chain->links, chain->capacity, chain->count + 1))
        return false;
    chain->links[chain->count++] = (wend_link){chain->end, motion};
    chain->end = wend_pose_after(chain->end, motion);
    return true;
}

bool wend_chain_add_curve(wend_chain *chain, const wend_curve *curve)
{
    for (uint32_t i = 0; i < curve->count; i++)
        if (!wend_chain_add(chain, curve->motions[i]))
            return false;
    return true;
}

static bool continues(wend_motion last, wend_motion next)
{
    return !last.glides && !next.glides && last.sideways == 0 && next.sideways == 0 &&
           last.forward * next.forward > 0 &&
           fabs(last.turn * next.forward - next.turn * last.forward) < 1e-13;
}

void wend_chain_add_merging(wend_chain *chain, wend_link link)
{
    if (chain->count == 0 || !continues(chain->links[chain->count - 1].motion, link.motion)) {
        chain->links[chain->count++] = link;
        return;
    }
    chain->links[chain->count - 1].motion.forward += link.motion.forward;
    chain->links[chain->count - 1].motion.turn += link.motion.turn;
}

bool wend_append_chain(wend_trajectory *trajectory, const wend_chain *chain)
{
    for (size_t i = 0; i < chain->count; i++)
        if (!wend_append_motion(trajectory, chain->links[i].motion))
            return false;
    return true;
}

double wend_chain_length(const wend_chain *chain)
{
    double length = 0;
    for (size_t i = 0; i < chain->count; i++)
        length += wend_motion_length(chain->links[i].motion);
    return length;
}

void wend_chain_free(wend_chain *chain)
{
    free(chain->links);
    *chain = (wend_chain){0};
}
