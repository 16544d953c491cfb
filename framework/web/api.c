#include "bench/nodes.h"
#include "web/call.h"
#include "web/encode.h"

#include <stdlib.h>
#include <string.h>

/* What a call may have to wait for. */
enum pace {
    AT_ONCE,
    IN_TURN,  /* other changes of the stack */
    LABOURING /* other long work; it takes the turn itself, for no longer than it must */
};

/* Beyond this many, calls that would wait are refused, so that they cannot use up the connections
 * that a stop needs. */
enum { MAX_WAITING = 16 };

#define JSON "application/json"
#define YAML "application/yaml"
#define BYTES "application/octet-stream"

/* docs/api.md describes each. */
static const struct api_route {
    const char *method, *name;
    const struct endpoint *endpoint;
    const char *reply_type;
    enum pace pace;
    bool is_upload;
} ROUTES[] = {
    {"GET", "info", &GET_INFO, JSON, AT_ONCE},
    {"GET", "state", &GET_STATE, JSON, AT_ONCE},
    {"GET", "events", &GET_EVENTS, "text/event-stream", AT_ONCE},
    {"POST", "goal", &POST_GOAL, JSON, AT_ONCE},
    {"POST", "cancel", &POST_CANCEL, JSON, AT_ONCE},
    {"POST", "pause", &POST_PAUSE, JSON, AT_ONCE},
    {"POST", "resume", &POST_RESUME, JSON, AT_ONCE},
    {"POST", "emergency-stop", &POST_EMERGENCY_STOP, JSON, AT_ONCE},
    {"POST", "release", &POST_RELEASE, JSON, AT_ONCE},
    {"POST", "clear-sensed", &POST_CLEAR_SENSED, JSON, AT_ONCE},
    {"POST", "commit-sensed", &POST_COMMIT_SENSED, JSON, AT_ONCE},
    {"POST", "pose", &POST_POSE, JSON, IN_TURN},
    {"GET", "map", &GET_MAP, JSON, IN_TURN},
    {"POST", "map", &POST_MAP, JSON, IN_TURN},
    {"GET", "zones", &GET_ZONES, JSON, IN_TURN},
    {"POST", "zones", &POST_ZONES, JSON, IN_TURN},
    {"GET", "obstacles.yaml", &GET_OBSTACLES_FILE, YAML, IN_TURN},
    {"GET", "plugins", &GET_PLUGINS, JSON, IN_TURN},
    {"GET", "settings", &GET_SETTINGS, JSON, IN_TURN},
    {"POST", "settings", &POST_SETTINGS, JSON, IN_TURN},
    {"GET", "stack.yaml", &GET_STACK_FILE, YAML, IN_TURN},
    {"POST", "plan", &POST_PLAN, JSON, LABOURING},
    {"POST", "dump", &POST_DUMP, BYTES, LABOURING},
    {"GET", "primitives", &GET_PRIMITIVES, JSON, LABOURING},
    {"POST", "replay", &POST_REPLAY, JSON, LABOURING, .is_upload = true},
};

bool api_owns(const char *path)
{
    return strcmp(path, "/api") == 0 || strncmp(path, "/api/", strlen("/api/")) == 0;
}

/* A path without a version means version 1, and always will. */
static const char *name_in(const char *path)
{
    static const char *const prefixes[] = {"/api/v1/", "/api/"};
    for (size_t i = 0; i < WEND_COUNT(prefixes); i++)
        if (strncmp(path, prefixes[i], strlen(prefixes[i])) == 0)
            return path + strlen(prefixes[i]);
    return "";
}

static const struct api_route *find_route(const char *method, const char *path)
{
    for (const struct api_route *route = ROUTES; route < ROUTES + WEND_COUNT(ROUTES); route++)
        if (strcmp(route->name, name_in(path)) == 0 && strcmp(route->method, method) == 0)
            return route;
    return NULL;
}

size_t api_body_limit(const char *method, const char *path)
{
    const struct api_route *route = find_route(method, path);
    return route && route->is_upload ? MAX_UPLOAD_BYTES : MAX_BODY_BYTES;
}

struct reply api_refusal(unsigned code, const char *cause)
{
    json_t *value = json_pack("{so}", "error", json_text(cause));
    char *text = json_dumps(value, ENCODE_STYLE);
    json_decref(value);
    return (struct reply){code, JSON, {text, text ? strlen(text) : 0}};
}

static struct reply refuse_path(const struct request *request)
{
    wend_error cause;
    bool takes_get = find_route("GET", request->path);
    bool takes_post = find_route("POST", request->path);
    if (takes_get || takes_post) {
        const char *methods = !takes_post ? "GET" : !takes_get ? "POST" : "GET or POST";
        wend_fail(&cause, WEND_OK, "%s takes %s, not %s", request->path, methods, request->method);
        return api_refusal(405, cause.text);
    }
    wend_spelling spelling = {.word = name_in(request->path)};
    for (size_t i = 0; i < WEND_COUNT(ROUTES); i++)
        wend_spelling_consider(&spelling, ROUTES[i].name);
    wend_fail(&cause, WEND_OK, "version %d of the API has no %s", API_VERSION, request->path);
    if (spelling.best)
        wend_error_append(&cause, "; did you mean \"%s\"?", spelling.best);
    return api_refusal(404, cause.text);
}

static unsigned code_for(wend_status status)
{
    switch (status) {
    case WEND_BAD_CONFIG:
    case WEND_BAD_FILE:
        return 400;
    case WEND_TIMEOUT:
        return 429;
    case WEND_OUT_OF_MEMORY:
        return 500;
    default:
        return 409;
    }
}

static wend_status read_body(struct call *call, wend_node *node, wend_error *error)
{
    const struct request *request = call->request;
    json_error_t fault;
    call->body = json_loadb(request->body, request->body_size,
                            JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, &fault);
    if (!call->body)
        return wend_fail(error, WEND_BAD_CONFIG, "the body is not JSON: line %d, column %d: %s",
                         fault.line, fault.column, fault.text);
    if (!json_is_object(call->body))
        return wend_fail(error, WEND_BAD_CONFIG, "the body must be a JSON object");
    return node_from_json(&call->arena, call->body, node, error);
}

static wend_status read_fields(struct call *call, const struct api_route *route, wend_error *error)
{
    const struct request *request = call->request;
    const wend_node *given = request->query;
    bool takes_body = strcmp(route->method, "POST") == 0 && !route->is_upload;
    wend_node body = {0};
    /* Nothing that is wrong with the rest of a request may keep the robot from stopping. */
    if (route->endpoint == &POST_EMERGENCY_STOP || route->endpoint == &POST_CANCEL)
        return WEND_OK;
    if (takes_body && given && given->count > 0)
        return wend_fail(error, WEND_BAD_CONFIG, "\"%s\" belongs in the body, as JSON",
                         given->items->key);
    if (takes_body && request->body_size > 0) {
        TRY(read_body(call, &body, error));
        given = wend_arena_copy(&call->arena, &body, sizeof body);
        if (!given)
            return wend_out_of_memory(error);
    }
    const wend_parameter_table *table = &route->endpoint->fields;
    void *fields = wend_arena_array(&call->arena, 1, table->settings_size);
    const char *title = wend_arena_format(&call->arena, "%s /api/%s", route->method, route->name);
    if (!fields || !title)
        return wend_out_of_memory(error);
    call->fields = fields;
    return parameters_read(&(struct parameter_reader){.arena = &call->arena, .error = error},
                           (struct section){title, table}, given, fields);
}

static wend_status answer_unless_closing(struct call *call, const struct api_route *route,
                                         wend_error *error)
{
    if (atomic_load(&call->workbench->is_closing))
        return wend_fail(error, WEND_CANCELLED, "the server is shutting down");
    return route->endpoint->answer(call, error);
}

static wend_status answer_at_pace(struct call *call, const struct api_route *route,
                                  wend_error *error)
{
    struct workbench *workbench = call->workbench;
    if (route->pace == AT_ONCE)
        return answer_unless_closing(call, route, error);
    wend_status status =
        wend_fail(error, WEND_TIMEOUT, "%d requests are waiting already", MAX_WAITING);
    if (atomic_fetch_add(&workbench->waiting, 1) < MAX_WAITING) {
        pthread_mutex_t *mutex = route->pace == IN_TURN ? &workbench->turn : &workbench->labour;
        pthread_mutex_lock(mutex);
        if (route->pace == LABOURING)
            atomic_store(&workbench->is_labour_cancelled, false);
        status = answer_unless_closing(call, route, error);
        pthread_mutex_unlock(mutex);
    }
    atomic_fetch_sub(&workbench->waiting, 1);
    return status;
}

struct reply api_answer(struct workbench *workbench, const struct request *request)
{
    const struct api_route *route = find_route(request->method, request->path);
    if (!route)
        return refuse_path(request);
    struct reply reply = {200, route->reply_type};
    struct call call = {workbench, request,
                        .out = open_memstream(&reply.body.data, &reply.body.size)};
    if (!call.out)
        return api_refusal(code_for(WEND_OUT_OF_MEMORY), "out of memory");

    wend_error error = {""};
    wend_status status = read_fields(&call, route, &error);
    if (status == WEND_OK)
        status = answer_at_pace(&call, route, &error);
    if (ftell(call.out) == 0)
        fputs("{\"status\":\"ok\"}\n", call.out);
    if (fclose(call.out) != 0)
        status = wend_out_of_memory(&error);
    json_decref(call.body);
    wend_arena_free(&call.arena);
    if (status == WEND_OK && !call.stream)
        return reply;
    free(reply.body.data);
    if (status == WEND_OK)
        return (struct reply){200, route->reply_type, .stream = call.stream};
    stream_close(call.stream);
    return api_refusal(code_for(status), error.text);
}

wend_status call_reply(struct call *call, json_t *value, wend_error *error)
{
    bool is_written = json_dumpf(value, call->out, ENCODE_STYLE) == 0;
    json_decref(value);
    fputc('\n', call->out);
    return is_written ? WEND_OK : wend_out_of_memory(error);
}

wend_status call_goals(struct call *call, wend_list via, const wend_node *goal, wend_goal **goals,
                       uint32_t *count, wend_error *error)
{
    if (via.count >= MAX_GOALS)
        return wend_fail(error, WEND_BAD_CONFIG, "\"via\" may hold %d poses at most",
                         MAX_GOALS - 1);
    *count = via.count + 1;
    *goals = wend_arena_array(&call->arena, *count, sizeof **goals);
    if (!*goals)
        return wend_out_of_memory(error);
    for (uint32_t i = 0; i < *count; i++) {
        wend_goal read = {0};
        bool is_last = i == via.count;
        TRY(goal_from_node(is_last ? goal : ((const wend_node *const *)via.items)[i],
                           is_last ? "goal" : "via", &read, error));
        (*goals)[i] = wend_stack_goal(call->workbench->stack, read.pose, read.flags);
    }
    return WEND_OK;
}

void error_replace_start(wend_error *error, const char *start, const char *replacement)
{
    wend_error whole = *error;
    if (strncmp(whole.text, start, strlen(start)) == 0)
        wend_fail(error, WEND_OK, "%s%s", replacement, whole.text + strlen(start));
}
