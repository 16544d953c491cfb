/* An obstacle that lies across the band pushes along it, or not at all. So the band is first laid
 * round one side, and the forces take over from there. */
#ifndef ELASTIC_BAND_SWERVE_H
#define ELASTIC_BAND_SWERVE_H

#include <wend/kit/band.h>

/* The length of path that the robot takes to move this far sideways with ease. */
double swerve_length(const wend_robot *robot, double offset);

enum side { NEARER_SIDE, FARTHER_SIDE };

/* Shifts each blocked run of a freshly laid band sideways until it is free, by at most `widest`.
 * False if some run finds no room. */
bool swerve(wend_band *band, enum side side, double widest);

#endif
