/* A request to the workbench: "METHOD PATH" on the first line, and then its body. */
#include "fuzz/fuzz.h"

#ifdef WEND_HAS_WEB

#include "web/api.h"

#include <stdlib.h>
#include <string.h>

static struct workbench *workbench;

static void close_workbench(void)
{
    workbench_close(workbench);
}

static void open_workbench(void)
{
    static const char *const maps[] = {"served.yaml"};
    fuzz_write_text(maps[0], "bounds: [0, 0, 4, 3]\n");
    wend_stack *stack = fuzz_open_stack("extends: differential\nworld: {resolution: 0.25}\n"
                                        "planning: {time_limit: 0.02, optimize_time_limit: 0.02}\n"
                                        "driver: {lidar: {beams: 8}}\n");
    wend_error error;
    REQUIRE(workbench_open(stack, &(struct workbench_options){"fuzz", maps, 1}, &workbench,
                           &error) == WEND_OK);
    atexit(close_workbench);
}

wend_status fuzz_api(wend_bytes input, wend_error *error)
{
    if (!workbench)
        open_workbench();
    char *body = input.data, *path = strsep(&body, "\n");
    const char *method = strsep(&path, " ");
    struct request request = {method, path ? path : "", NULL, body,
                              body ? input.size - (size_t)(body - input.data) : 0};
    fuzz_reseal((wend_bytes){body, request.body_size});
    struct reply reply = api_answer(workbench, &request);
    json_t *refusal =
        reply.code == 200 ? NULL : json_loadb(reply.body.data, reply.body.size, 0, NULL);
    wend_status status = wend_fail(error, reply.code == 200 ? WEND_OK : WEND_BAD_CONFIG, "%s",
                                   json_text_at(refusal, "error"));
    json_decref(refusal);
    stream_close(reply.stream);
    free(reply.body.data);
    workbench_emergency_stop(workbench, false);
    return status;
}

#else

wend_status fuzz_api(wend_bytes input, wend_error *error)
{
    (void)input;
    return wend_fail(error, WEND_UNSUPPORTED, "this was built without libmicrohttpd");
}

#endif
