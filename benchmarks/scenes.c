#include "measure.h"

#include <stdlib.h>
#include <wend/kit/grid.h>
#include <wend/kit/output.h>
#include <wend/kit/random.h>
#include <wend/kit/ros_map.h>

/* Each plot of the cluttered map has one obstacle at most, and a gap round it. */
enum { PLOT_CELLS = 125, GAP_CELLS = 10, LEAST_RADIUS = 20, MOST_RADIUS = 50 };

static const double POST_RADIUS_M = 0.075, LANE_WIDTH_M = 5, LANE_LENGTH_M = 14;

/* Posts that stand free are this far apart at least, which lets a small robot through. */
static const double POST_SPACING_M = 0.9;

int32_t large_side(const struct session *session)
{
    return session->is_quick ? 4 * PLOT_CELLS : 16 * PLOT_CELLS;
}

static void fill_plot(uint8_t *cells, const wend_grid *grid, int32_t left, int32_t bottom,
                      wend_random *random)
{
    double radius = wend_random_uniform(random, LEAST_RADIUS, MOST_RADIUS);
    double least = GAP_CELLS + radius, most = PLOT_CELLS - least;
    double middle_x = wend_random_uniform(random, least, most);
    double middle_y = wend_random_uniform(random, least, most);
    for (int32_t y = 0; y < PLOT_CELLS; y++)
        for (int32_t x = 0; x < PLOT_CELLS; x++)
            if (wend_norm(x - middle_x, y - middle_y) < radius)
                cells[wend_cell_index(grid, left + x, bottom + y)] = WEND_OCCUPANCY_FULL;
}

static void scatter_obstacles(uint8_t *cells, const wend_grid *grid)
{
    const double share_of_plots = 0.8;
    wend_random random = {1};
    int32_t last = grid->width / PLOT_CELLS - 1;
    for (int32_t row = 0; row <= last; row++) {
        for (int32_t column = 0; column <= last; column++) {
            bool is_corner = (row == 0 || row == last) && (column == 0 || column == last);
            if (!is_corner && wend_random_uniform(&random, 0, 1) < share_of_plots)
                fill_plot(cells, grid, column * PLOT_CELLS, row * PLOT_CELLS, &random);
        }
    }
}

static wend_status make_square(struct session *session, int32_t side, bool is_cluttered,
                               const char **path, wend_error *error)
{
    wend_grid grid = {.resolution = CELL_M, .width = side, .height = side};
    *path = wend_arena_format(&session->arena, "%s/%s-%d.yaml", session->folder,
                              is_cluttered ? "cluttered" : "empty", side);
    uint8_t *cells = calloc(wend_cell_count(&grid), 1);
    if (cells && is_cluttered)
        scatter_obstacles(cells, &grid);
    wend_status status =
        cells && *path ? wend_save_ros_map(*path, &grid, cells, error) : wend_out_of_memory(error);
    free(cells);
    return status;
}

wend_status make_cluttered_map(struct session *session, int32_t side, const char **path,
                               wend_error *error)
{
    return make_square(session, side, true, path, error);
}

wend_status make_empty_map(struct session *session, int32_t side, const char **path,
                           wend_error *error)
{
    return make_square(session, side, false, path, error);
}

static void write_post(FILE *stream, double x, double y)
{
    fprintf(stream, "  - [%.3f, %.3f, %g]\n", x, y, POST_RADIUS_M);
}

static void write_posts(FILE *stream, wend_random random)
{
    enum { TRIES = 200 };
    fputs("circles:\n", stream);
    for (int i = 0; 2 * POST_RADIUS_M * i < LANE_LENGTH_M; i++) {
        write_post(stream, 0, 2 * POST_RADIUS_M * i);
        write_post(stream, LANE_WIDTH_M, 2 * POST_RADIUS_M * i);
    }
    wend_point posts[TRIES];
    for (int tries = 0, count = 0; tries < TRIES; tries++) {
        wend_point post = {wend_random_uniform(&random, 0, LANE_WIDTH_M)};
        post.y = LANE_LENGTH_M * wend_random_uniform(&random, 0.25, 0.75);
        bool has_room = true;
        for (int i = 0; i < count; i++)
            has_room &= wend_distance(post, posts[i]) > POST_SPACING_M;
        if (has_room) {
            posts[count++] = post;
            write_post(stream, post.x, post.y);
        }
    }
}

wend_status make_lane_of_posts(struct session *session, uint64_t seed, const char **path,
                               wend_error *error)
{
    wend_output output;
    *path =
        wend_arena_format(&session->arena, "%s/lane-%ju.yaml", session->folder, (uintmax_t)seed);
    if (!*path)
        return wend_out_of_memory(error);
    TRY(wend_output_open(&output, *path, error));
    fprintf(output.stream, "bounds: [-1, -1, %g, %g]\nobstacles: []\n", LANE_WIDTH_M + 1,
            LANE_LENGTH_M + 1);
    if (seed > 0)
        write_posts(output.stream, (wend_random){seed});
    return wend_output_commit(&output, error);
}

wend_status open_stack_on(const char *name, const char *const *settings, const char *map,
                          wend_stack **stack, wend_error *error)
{
    wend_stack_options options = {sizeof options, name, settings};
    while (settings && settings[options.setting_count])
        options.setting_count++;
    TRY(wend_stack_open(&options, stack, error));
    return map ? wend_stack_load_map(*stack, map, error) : WEND_OK;
}
