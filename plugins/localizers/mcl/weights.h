/* The sensor model: from a scan to the particles' weights. */
#ifndef MCL_WEIGHTS_H
#define MCL_WEIGHTS_H

#include "particles.h"

/* Fills in the scores for a scan with some returns, and gives the best-scoring pose. A return lies
 * about a surface with `deviation_m`, or anywhere with the relative likelihood `stray`. */
wend_pose score_particles(struct particles *particles, const struct field *field,
                          const struct scan *scan, double deviation_m, double stray);

/* Sets the weights as if from `returns` independent returns, or from fewer if so many would leave
 * an effective sample size below `least_share` of the count. Gives the number that it used. */
double weigh_particles(struct particles *particles, double returns, double least_share);

#endif
