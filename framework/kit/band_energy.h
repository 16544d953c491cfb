/* A band's energy is a sum of squares, each of which involves at most three nodes in a row. */
#ifndef WEND_KIT_BAND_ENERGY_H
#define WEND_KIT_BAND_ENERGY_H

#include <wend/kit/band.h>

/* The unknowns are x, y and yaw of each node in turn. */
enum { NODE_UNKNOWNS = 3, BANDWIDTH = 3 * NODE_UNKNOWNS };

/* One of the Gauss-Newton equations. `left[k]` lies k columns left of the diagonal. */
struct wend_band_row {
    double left[BANDWIDTH];
    double force;
};

/* With `rows`, which have to be zero, it also sets up the equations for the next move. */
double wend_band_energy(const wend_band *band, struct wend_band_row *rows);

/* Notes what a node has round it at its origin. */
void wend_band_survey(const wend_band *band, wend_band_node *node);

#endif
