#include <wend/kit/polygon.h>

static wend_point corner_after(wend_polygon polygon, uint32_t index)
{
    return polygon.points[index + 1 < polygon.count ? index + 1 : 0];
}

double wend_segment_fraction(wend_point a, wend_point b, wend_point point)
{
    double x = b.x - a.x, y = b.y - a.y;
    double along = (point.x - a.x) * x + (point.y - a.y) * y;
    double square = x * x + y * y;
    return along <= 0 ? 0 : along >= square ? 1 : along / square;
}

static double segment_distance_squared(wend_point a, wend_point b, wend_point point)
{
    double fraction = wend_segment_fraction(a, b, point);
    double x = a.x + fraction * (b.x - a.x) - point.x, y = a.y + fraction * (b.y - a.y) - point.y;
    return x * x + y * y;
}

double wend_segment_distance(wend_point a, wend_point b, wend_point point)
{
    return sqrt(segment_distance_squared(a, b, point));
}

double wend_polygon_area(wend_polygon polygon)
{
    double twice = 0;
    for (uint32_t i = 1; i + 1 < polygon.count; i++)
        twice += wend_cross(polygon.points[0], polygon.points[i], polygon.points[i + 1]);
    return twice / 2;
}

wend_box wend_polygon_bounds(wend_polygon polygon)
{
    wend_box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (uint32_t i = 0; i < polygon.count; i++)
        box = wend_box_with(box, polygon.points[i]);
    return box;
}

bool wend_polygon_contains(wend_polygon polygon, wend_point point)
{
    /* The winding number, so that an outline that laps itself is solid throughout. */
    int winding = 0;
    for (uint32_t i = 0; i < polygon.count; i++) {
        wend_point a = polygon.points[i], b = corner_after(polygon, i);
        if (a.y <= point.y && b.y > point.y && wend_cross(a, b, point) > 0)
            winding++;
        else if (a.y > point.y && b.y <= point.y && wend_cross(a, b, point) < 0)
            winding--;
    }
    return winding != 0;
}

static double outline_distance_squared(wend_polygon polygon, wend_point point)
{
    double least = INFINITY;
    for (uint32_t i = 0; i < polygon.count; i++)
        least = wend_min(
            least, segment_distance_squared(polygon.points[i], corner_after(polygon, i), point));
    return least;
}

double wend_polygon_distance(wend_polygon polygon, wend_point point)
{
    double distance = sqrt(outline_distance_squared(polygon, point));
    return wend_polygon_contains(polygon, point) ? -distance : distance;
}

bool wend_polygon_is_simple(wend_polygon polygon)
{
    for (uint32_t i = 0; i < polygon.count; i++) {
        wend_point edge[2] = {polygon.points[i], corner_after(polygon, i)};
        for (uint32_t j = i + 2; j < polygon.count - (i == 0); j++) {
            wend_point other[2] = {polygon.points[j], corner_after(polygon, j)};
            if (wend_convex_gap((wend_polygon){edge, 2}, (wend_polygon){other, 2}, INFINITY) <= 0)
                return false;
        }
    }
    return wend_polygon_area(polygon) != 0;
}

static bool precedes(wend_point a, wend_point b)
{
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

static void sort_points(wend_point *points, uint32_t count)
{
    for (uint32_t i = 1; i < count; i++) {
        wend_point point = points[i];
        uint32_t at = i;
        for (; at > 0 && precedes(point, points[at - 1]); at--)
            points[at] = points[at - 1];
        points[at] = point;
    }
}

/* Andrew's monotone chain. */
wend_polygon wend_convex_hull(wend_point *points, uint32_t count, wend_point *hull)
{
    sort_points(points, count);
    wend_point first = points[0], last = points[count - 1];
    if (!precedes(first, last)) {
        hull[0] = first;
        return (wend_polygon){hull, 1};
    }
    /* Each point goes to one chain only, so rounding cannot make the hull outgrow its buffer. */
    uint32_t size = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (i > 0 && i + 1 < count && wend_cross(first, last, points[i]) >= 0)
            continue;
        while (size >= 2 && wend_cross(hull[size - 2], hull[size - 1], points[i]) <= 0)
            size--;
        hull[size++] = points[i];
    }
    uint32_t lower = size;
    for (uint32_t i = count - 1; i-- > 0;) {
        if (i > 0 && wend_cross(first, last, points[i]) <= 0)
            continue;
        while (size > lower && wend_cross(hull[size - 2], hull[size - 1], points[i]) <= 0)
            size--;
        hull[size++] = points[i];
    }
    return (wend_polygon){hull, size - 1};
}

/* How far all of `other` lies beyond the edge of `polygon` that parts them best. */
static double separation(wend_polygon polygon, wend_polygon other)
{
    double best = -INFINITY;
    for (uint32_t i = 0; i < polygon.count; i++) {
        wend_point a = polygon.points[i], b = corner_after(polygon, i);
        double length = wend_distance(a, b);
        if (length == 0)
            continue;
        double nearest = INFINITY;
        for (uint32_t j = 0; j < other.count; j++)
            nearest = wend_min(nearest, -wend_cross(a, b, other.points[j]));
        best = wend_max(best, nearest / length);
    }
    return best;
}

double wend_convex_gap(wend_polygon a, wend_polygon b, double enough)
{
    double apart = separation(b, a);
    if (apart > 0 && apart >= enough)
        return apart;
    apart = wend_max(apart, separation(a, b));
    if ((apart > 0 && apart >= enough) || (apart < 0 && apart > -INFINITY))
        return apart;

    double least = INFINITY;
    for (uint32_t i = 0; i < a.count; i++)
        least = wend_min(least, outline_distance_squared(b, a.points[i]));
    for (uint32_t i = 0; i < b.count; i++)
        least = wend_min(least, outline_distance_squared(a, b.points[i]));
    return sqrt(least);
}
