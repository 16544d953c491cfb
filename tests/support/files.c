#include "support/lifetime.h"
#include "support/support.h"

#include <sys/stat.h>
#include <sys/wait.h>

static wend_arena arena;

static struct owned {
    void *thing;
    void (*release)(void *);
    struct owned *earlier;
} * latest;

wend_arena *test_arena(void)
{
    return &arena;
}

void *until_test_ends(void *thing, void (*release)(void *))
{
    latest = wend_arena_copy(&arena, &(struct owned){thing, release, latest}, sizeof *latest);
    return thing;
}

void end_test(void)
{
    for (; latest; latest = latest->earlier)
        latest->release(latest->thing);
    wend_arena_free(&arena);
}

WEND_PRINTF(1, 0) static const char *format_list(const char *pattern, va_list arguments)
{
    char *text = NULL;
    ck_assert_int_ge(vasprintf(&text, pattern, arguments), 0);
    return until_test_ends(text, free);
}

const char *format(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    const char *text = format_list(pattern, arguments);
    va_end(arguments);
    return text;
}

const char *write_bytes(const char *name, const void *bytes, size_t size)
{
    for (const char *slash = name; (slash = strchr(slash + 1, '/'));)
        mkdir(format("%.*s", (int)(slash - name), name), 0777);
    FILE *file = fopen(name, "wb");
    ck_assert_msg(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0,
                  "cannot write %s", name);
    return name;
}

const char *write_file(const char *name, const char *text)
{
    return write_bytes(name, text, strlen(text));
}

const char *read_file(const char *name)
{
    wend_bytes bytes;
    wend_error error;
    assert_ok(wend_read_bytes(name, &bytes, &error), error);
    return until_test_ends(bytes.data, free);
}

const char *write_cell_map(const char *name, double resolution, int width, int height,
                           const uint8_t *occupancy)
{
    char *image = wend_arena_array(&arena, (size_t)width * (size_t)height + 32, 1);
    size_t size = (size_t)sprintf(image, "P5 %d %d 255\n", width, height);
    for (int y = height - 1; y >= 0; y--) {
        for (int x = 0; x < width; x++) {
            uint8_t cell = occupancy[y * width + x];
            image[size++] = (char)(cell == 0 ? 254 : cell == WEND_OCCUPANCY_FULL ? 0 : 205);
        }
    }
    write_bytes(format("%s.pgm", name), image, size);
    return write_file(name, format("image: %s.pgm\nresolution: %g\norigin: [0, 0, 0]\n",
                                   basename(name), resolution));
}

const char *write_random_map(const char *name, uint64_t seed, int count)
{
    enum { WIDTH = 400, HEIGHT = 240, LARGEST = 30 };
    uint8_t *cells = wend_arena_array(&arena, WIDTH, HEIGHT);
    wend_random random = {seed};
    for (int i = 0; i < count; i++) {
        uint32_t x = wend_random_index(&random, WIDTH - LARGEST),
                 y = wend_random_index(&random, HEIGHT - LARGEST);
        uint32_t width = 1 + wend_random_index(&random, LARGEST),
                 height = 1 + wend_random_index(&random, LARGEST);
        for (size_t row = y; row < y + height; row++)
            memset(cells + row * WIDTH + x, WEND_OCCUPANCY_FULL, width);
    }
    return write_cell_map(name, 0.05, WIDTH, HEIGHT, cells);
}

struct run run_wend(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    const char *words = format_list(pattern, arguments);
    va_end(arguments);
    int status = system(format("'%s' >.stdout 2>.stderr %s", WEND_PROGRAM, words));
    ck_assert_msg(WIFEXITED(status), "wend %s was killed", words);
    return (struct run){WEXITSTATUS(status), read_file(".stdout"), read_file(".stderr")};
}
