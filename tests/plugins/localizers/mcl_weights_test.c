#include "support/support.h"

/* NOLINTNEXTLINE(bugprone-suspicious-include) */
#include "../../../plugins/localizers/mcl/weights.c"

enum { WIDTH = 90, HEIGHT = 70 };

static float one_at_a_time(const struct batch *batch, int i, const struct field *field,
                           const float *level_scores, const struct scan *scan)
{
    float total = 0;
    for (uint32_t j = 0; j < scan->count; j++) {
        float x = (float)scan->returns[j].x, y = (float)scan->returns[j].y;
        int column = (int)floorf(batch->x[i] + batch->cos[i] * x - batch->sin[i] * y);
        int row = (int)floorf(batch->y[i] + batch->sin[i] * x + batch->cos[i] * y);
        total += level_scores[field->levels[wend_clamp_int(row, 0, HEIGHT - 1) * WIDTH +
                                            wend_clamp_int(column, 0, WIDTH - 1)]];
    }
    return total;
}

START_TEST(with_any_instructions_a_batch_scores_as_its_particles_do_one_at_a_time)
{
    static uint8_t levels[WIDTH * HEIGHT];
    static struct scan scan = {.count = 200};
    struct field field = {.grid = {.resolution = 0.1, WIDTH, HEIGHT}, .levels = levels};
    float level_scores[FIELD_LEVELS];
    struct particle particles[BATCH];
    wend_random random = {1};
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        levels[i] = (uint8_t)wend_random_bits(&random);
    for (int i = 0; i < FIELD_LEVELS; i++)
        level_scores[i] = logf((float)i + 1);
    for (uint32_t i = 0; i < scan.count; i++)
        scan.returns[i] = (wend_point){0.03 * i * cos(i), 0.03 * i * sin(i)};
    for (int i = 0; i < BATCH; i++)
        particles[i] = (struct particle){0.14F * (float)i,
                                         (float)wend_random_uniform(&random, 0, 7), (float)i};

    struct batch batch;
    load_batch(&batch, &field, particles, BATCH);
    WEND_VECTORISED(add_returns, _i)(&batch, &field, level_scores, &scan);
    for (int i = 0; i < BATCH; i++)
        ck_assert_float_eq(batch.total[i], one_at_a_time(&batch, i, &field, level_scores, &scan));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests,
                        with_any_instructions_a_batch_scores_as_its_particles_do_one_at_a_time,
                        WEND_INSTRUCTIONS_BEST, WEND_INSTRUCTIONS_PORTABLE + 1);
}
