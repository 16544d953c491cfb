/* Every remembered point needs its bearing in every frame, and atan2 took a third of that work. */
#ifndef OBSTACLES_BEARING_H
#define OBSTACLES_BEARING_H

#include <wend/kit/geometry.h>

/* atan2(y, x), to within 1e-9 rad. The angle is folded into the first eighth of the circle, and
 * measured from the middle of that, where a short series is enough. */
static inline double bearing_of(double x, double y)
{
    const double middle = WEND_SQRT2 - 1; /* the tangent of pi / 8 */
    double across = fabs(x), up = fabs(y);
    double low = wend_min(across, up), high = wend_max(across, up);
    if (high == 0)
        return 0;
    double tangent = (low - middle * high) / (high + middle * low), square = tangent * tangent;
    double series = 0;
    for (int power = 19; power > 0; power -= 2)
        series = 1.0 / power - square * series;
    double angle = WEND_PI / 8 + tangent * series;
    angle = up > across ? WEND_PI / 2 - angle : angle;
    return copysign(x < 0 ? WEND_PI - angle : angle, y);
}

#endif
