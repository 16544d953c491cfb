#include "web/server.h"

#include "web/api.h"

#include <errno.h>
#include <microhttpd.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The name and the text of each file in page/. */
extern const char *const PAGE_FILES[][2];

enum { MAX_QUERY_KEYS = 16, STREAM_BLOCK_BYTES = 64 << 10 };

/* Left alone, the kernel would queue megabytes for a slow client, which would then watch
 * the past. */
static const int MAX_UNSENT_BYTES = 16 << 10;

/* The page loads nothing from elsewhere, and no other page may frame it and steal its clicks. */
static const char PAGE_POLICY[] =
    "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/* A recording's page brings its own script, so it is shown where it can reach nothing. */
static const char VIEWER_POLICY[] = "sandbox allow-scripts; default-src 'none'; img-src data:; "
                                    "script-src 'unsafe-inline'; style-src 'unsafe-inline'";

/* What has come of a request's body so far. */
struct upload {
    char *bytes;
    size_t size, capacity, limit;
    bool is_too_large;
};

static enum MHD_Result send_response(struct MHD_Connection *connection, unsigned code,
                                     const char *type, const char *policy,
                                     struct MHD_Response *response)
{
    if (!response)
        return MHD_NO;
    const char *const headers[][2] = {
        {"Content-Type", type},
        {"Content-Security-Policy", policy},
        {"Cache-Control", "no-store"},
        {"Referrer-Policy", "no-referrer"},
        {"X-Content-Type-Options", "nosniff"},
        {"WWW-Authenticate", code == MHD_HTTP_UNAUTHORIZED ? "Bearer" : NULL},
    };
    bool is_whole = true;
    for (size_t i = 0; i < WEND_COUNT(headers); i++)
        is_whole &=
            !headers[i][1] || MHD_add_response_header(response, headers[i][0], headers[i][1]);
    enum MHD_Result result = is_whole ? MHD_queue_response(connection, code, response) : MHD_NO;
    MHD_destroy_response(response);
    return result;
}

static ssize_t read_events(void *stream, uint64_t position, char *buffer, size_t size)
{
    (void)position;
    size_t count = stream_read(stream, buffer, size);
    return count > 0 ? (ssize_t)count : MHD_CONTENT_READER_END_OF_STREAM;
}

static void close_events(void *stream)
{
    stream_close(stream);
}

static enum MHD_Result send_reply(struct MHD_Connection *connection, struct reply reply)
{
    struct MHD_Response *response =
        reply.stream ? MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, STREAM_BLOCK_BYTES,
                                                         read_events, reply.stream, close_events)
                     : MHD_create_response_from_buffer(reply.body.size, reply.body.data,
                                                       MHD_RESPMEM_MUST_FREE);
    if (!response) {
        stream_close(reply.stream);
        free(reply.body.data);
    }
    return send_response(connection, reply.code, reply.type, PAGE_POLICY, response);
}

static const char *type_of(const char *name)
{
    return wend_has_extension(name, ".js")    ? "text/javascript; charset=utf-8"
           : wend_has_extension(name, ".css") ? "text/css; charset=utf-8"
           : wend_has_extension(name, ".svg") ? "image/svg+xml"
                                              : "text/html; charset=utf-8";
}

/* The page's files are the same everywhere and hold no secret, so they need no token. */
static enum MHD_Result send_file(struct MHD_Connection *connection, const char *method,
                                 const char *path)
{
    const char *name = strcmp(path, "/") == 0 ? "index.html" : path + (*path == '/');
    if (strcmp(method, "GET") != 0 && strcmp(method, "HEAD") != 0)
        return send_reply(connection, api_refusal(MHD_HTTP_METHOD_NOT_ALLOWED,
                                                  "only paths under /api/ take more than GET"));
    for (size_t i = 0; PAGE_FILES[i][0]; i++) {
        const char *text = PAGE_FILES[i][1];
        if (strcmp(PAGE_FILES[i][0], name) == 0)
            return send_response(connection, MHD_HTTP_OK, type_of(name),
                                 strcmp(name, "viewer.html") == 0 ? VIEWER_POLICY : PAGE_POLICY,
                                 MHD_create_response_from_buffer(strlen(text), (void *)text,
                                                                 MHD_RESPMEM_PERSISTENT));
    }
    return send_reply(connection, api_refusal(MHD_HTTP_NOT_FOUND, "there is no such page"));
}

static const char *header(struct MHD_Connection *connection, const char *name)
{
    return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

static struct reply refuse_size(size_t limit)
{
    wend_error cause;
    wend_fail(&cause, WEND_OK, "the body may have %zu bytes at most", limit);
    return api_refusal(413, cause.text);
}

/* Decides from the headers alone, so that a stranger's body is never read. A code of 0 admits. */
static struct reply admit(const struct server *server, struct MHD_Connection *connection,
                          const char *path, size_t limit)
{
    wend_error cause;
    if (access_check_site(&server->access, header(connection, "Host"), header(connection, "Origin"),
                          &cause) != WEND_OK)
        return api_refusal(MHD_HTTP_FORBIDDEN, cause.text);
    if (api_owns(path) &&
        !access_has_token(&server->access, header(connection, "Authorization"),
                          MHD_lookup_connection_value(connection, MHD_GET_ARGUMENT_KIND, "token")))
        return api_refusal(MHD_HTTP_UNAUTHORIZED,
                           "this needs the token from the address that \"wend serve\" printed, as "
                           "\"Authorization: Bearer TOKEN\" or \"?token=TOKEN\"");
    const char *length = header(connection, "Content-Length");
    return length && strtoull(length, NULL, 10) > limit ? refuse_size(limit) : (struct reply){0};
}

static enum MHD_Result add_to_query(void *query, enum MHD_ValueKind kind, const char *key,
                                    const char *value)
{
    (void)kind;
    wend_node *mapping = query;
    if (strcmp(key, "token") != 0)
        ((wend_node *)mapping->items)[mapping->count++] =
            (wend_node){.kind = WEND_NODE_SCALAR, .text = value ? value : "", .key = key};
    return mapping->count < MAX_QUERY_KEYS ? MHD_YES : MHD_NO;
}

static enum MHD_Result answer(const struct server *server, struct MHD_Connection *connection,
                              const char *method, const char *path, const struct upload *upload)
{
    if (upload->is_too_large)
        return send_reply(connection, refuse_size(upload->limit));
    if (!api_owns(path))
        return send_file(connection, method, path);
    wend_node keys[MAX_QUERY_KEYS], query = {WEND_NODE_MAPPING, 0, keys, ""};
    MHD_get_connection_values(connection, MHD_GET_ARGUMENT_KIND, add_to_query, &query);
    struct request request = {method, path, &query, upload->bytes, upload->size};
    return send_reply(connection, api_answer(server->workbench, &request));
}

/* No reply can be sent halfway through a body, so the rest of one that is too large is dropped. */
static bool take_in(struct upload *upload, const char *bytes, size_t size)
{
    upload->is_too_large |= size > upload->limit - upload->size;
    if (upload->is_too_large)
        return true;
    if (!WEND_RESERVE(upload->bytes, upload->capacity, upload->size + size))
        return false;
    memcpy(upload->bytes + upload->size, bytes, size);
    upload->size += size;
    return true;
}

/* Called with the headers, then with each piece of the body, and once more at its end. */
static enum MHD_Result handle(void *server, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *piece,
                              size_t *piece_size, void **state)
{
    (void)version;
    struct upload *upload = *state;
    if (!upload) {
        size_t limit = api_body_limit(method, path);
        struct reply refusal = admit(server, connection, path, limit);
        if (refusal.code)
            return send_reply(connection, refusal);
        *state = upload = calloc(1, sizeof *upload);
        if (upload)
            upload->limit = limit;
        return upload ? MHD_YES : MHD_NO;
    }
    if (*piece_size == 0)
        return answer(server, connection, method, path, upload);
    bool is_taken = take_in(upload, piece, *piece_size);
    *piece_size = 0;
    return is_taken ? MHD_YES : MHD_NO;
}

static void forget(void *server, struct MHD_Connection *connection, void **state,
                   enum MHD_RequestTerminationCode code)
{
    (void)server;
    (void)connection;
    (void)code;
    struct upload *upload = *state;
    if (upload)
        free(upload->bytes);
    free(upload);
    *state = NULL;
}

static bool bind_socket(struct server *server, const struct addrinfo *place)
{
    server->socket = socket(place->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    server->has_socket = server->socket >= 0;
    /* Where this is not to be had, the only loss is freshness. */
    if (server->has_socket)
        setsockopt(server->socket, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &MAX_UNSENT_BYTES, sizeof(int));
    return server->has_socket &&
           setsockopt(server->socket, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
           bind(server->socket, place->ai_addr, place->ai_addrlen) == 0 &&
           listen(server->socket, MAX_CONNECTIONS) == 0;
}

static bool describe_socket(struct server *server)
{
    struct sockaddr_storage bound = {0};
    socklen_t size = sizeof bound;
    char host[64], port[8];
    if (getsockname(server->socket, (struct sockaddr *)&bound, &size) != 0 ||
        getnameinfo((struct sockaddr *)&bound, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV) != 0)
        return false;
    server->access.is_loopback = strncmp(host, "127.", 4) == 0 || strcmp(host, "::1") == 0;
    /* No browser can go to "every address", so the one that always works stands in. */
    const char *shown = strcmp(host, "0.0.0.0") == 0 ? "127.0.0.1"
                        : strcmp(host, "::") == 0    ? "::1"
                                                     : host;
    bool is_six = bound.ss_family == AF_INET6;
    snprintf(server->address, sizeof server->address, "http://%s%s%s:%s/?token=%s",
             is_six ? "[" : "", shown, is_six ? "]" : "", port, server->access.token);
    return true;
}

wend_status server_listen(struct server *server, const char *address, uint16_t port,
                          wend_error *error)
{
    char service[8];
    snprintf(service, sizeof service, "%u", port);
    struct addrinfo *place = NULL, wish = {.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV,
                                           .ai_socktype = SOCK_STREAM};
    if (getaddrinfo(address, service, &wish, &place) != 0)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "\"%s\" is not an address to listen on, such as 127.0.0.1 or 0.0.0.0",
                         address);
    bool is_ready = bind_socket(server, place) && describe_socket(server);
    int cause = errno;
    freeaddrinfo(place);
    if (is_ready)
        return WEND_OK;
    return wend_fail(error, WEND_BAD_CONFIG, "cannot listen on port %u of %s: %s%s", port, address,
                     strerror(cause), cause == EADDRINUSE ? "; --port 0 picks a free one" : "");
}

wend_status server_start(struct server *server, struct workbench *workbench, wend_error *error)
{
    server->workbench = workbench;
    server->daemon = MHD_start_daemon(
        MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_THREAD_PER_CONNECTION | MHD_USE_ITC, 0, NULL, NULL,
        handle, server, MHD_OPTION_LISTEN_SOCKET, server->socket, MHD_OPTION_CONNECTION_LIMIT,
        (unsigned)MAX_CONNECTIONS, MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS,
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)MAX_HEADER_BYTES, MHD_OPTION_NOTIFY_COMPLETED,
        forget, server, MHD_OPTION_END);
    /* The daemon has taken the socket over, even if it failed. */
    server->has_socket = false;
    return server->daemon ? WEND_OK
                          : wend_fail(error, WEND_OUT_OF_MEMORY, "cannot start the HTTP server");
}

void server_close(struct server *server)
{
    if (server->daemon)
        MHD_stop_daemon(server->daemon);
    if (server->has_socket)
        close(server->socket);
    *server = (struct server){0};
}
