#include "framework/web/serving.h"

#include <arpa/inet.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static struct {
    pid_t process;
    char address[256], token[129];
    uint16_t port;
    json_t *replies, *event; /* kept until the test ends */
} server;

void serve_words(const char *words)
{
    const char *line = format("exec '%s' serve %s --port 0", WEND_PROGRAM, words);
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    server.process = fork();
    if (server.process == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(ends[1], STDOUT_FILENO);
        execl("/bin/sh", "sh", "-c", line, NULL);
        _exit(EXIT_FAILURE);
    }
    close(ends[1]);
    FILE *out = fdopen(ends[0], "r");
    ck_assert_msg(fgets(server.address, sizeof server.address, out), "the server did not start");
    fclose(out);
    ck_assert_int_eq(
        sscanf(server.address, "http://127.0.0.1:%hu/?token=%128s", &server.port, server.token), 2);
    if (!server.replies)
        server.replies = json_array();
}

void serve(const char *stack, const char *arguments)
{
    serve_words(format("%s --map %s %s", write_file("stack.yaml", stack),
                       write_file("floor.yaml", OPEN_FLOOR), arguments));
}

const char *served_address(void)
{
    return format("127.0.0.1:%u", server.port);
}

const char *served_token(void)
{
    return format("%s", server.token);
}

void quit(int signal_number)
{
    int status = 0;
    ck_assert_int_eq(kill(server.process, signal_number), 0);
    ck_assert_int_eq(waitpid(server.process, &status, 0), server.process);
    ck_assert_msg(WIFEXITED(status) && WEXITSTATUS(status) == 0, "the server ended with %#x",
                  status);
}

int send_bytes(const char *bytes, size_t size)
{
    struct sockaddr_in place = {AF_INET, htons(server.port), {htonl(INADDR_LOOPBACK)}};
    int connection = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    ck_assert_int_eq(connect(connection, (struct sockaddr *)&place, sizeof place), 0);
    ck_assert_int_eq(send(connection, bytes, size, MSG_NOSIGNAL), (ssize_t)size);
    return connection;
}

/* In HTTP/1.0 a reply comes in one piece, and ends with its connection. */
static int send_with_body(const char *method, const char *path, const char *bytes, size_t size)
{
    const char *head = format("%s %s HTTP/1.0\r\nHost: %s\r\nAuthorization: Bearer %s\r\n"
                              "Content-Length: %zu\r\n\r\n",
                              method, path, served_address(), server.token, size);
    int connection = send_bytes(head, strlen(head));
    if (size > 0)
        send(connection, bytes, size, MSG_NOSIGNAL);
    return connection;
}

int send_call(const char *method, const char *path, const char *body)
{
    char *text = wend_arena_format(test_arena(), "%s", body);
    for (char *quote = strchr(text, '\''); quote; quote = strchr(quote, '\''))
        *quote = '"';
    return send_with_body(method, path, text, strlen(text));
}

struct response receive(int connection)
{
    wend_bytes all = {0};
    FILE *stream = open_memstream(&all.data, &all.size);
    char piece[4096];
    for (ssize_t count; (count = read(connection, piece, sizeof piece)) > 0;)
        fwrite(piece, 1, (size_t)count, stream);
    fclose(stream);
    close(connection);
    char *head = wend_arena_copy(test_arena(), all.data, all.size + 1);
    char *blank = strstr(head, "\r\n\r\n");
    free(all.data);
    if (!blank)
        return (struct response){0, "", ""};

    *blank = '\0';
    struct response response = {atoi(head + strlen("HTTP/1.x")), head, blank + strlen("\r\n\r\n")};
    response.size = all.size - (size_t)(response.body - head);
    response.json = json_loads(response.body, 0, NULL);
    json_array_append_new(server.replies, response.json);
    return response;
}

struct response exchange(const char *head)
{
    const char *text = format("%s\r\nConnection: close\r\n\r\n", head);
    return receive(send_bytes(text, strlen(text)));
}

struct response get(const char *path)
{
    return receive(send_call("GET", path, ""));
}

struct response post(const char *path, const char *body)
{
    return receive(send_call("POST", path, body));
}

struct response upload(const char *path, const char *bytes, size_t size)
{
    return receive(send_with_body("POST", path, bytes, size));
}

json_t *ask(const char *path)
{
    struct response response = get(path);
    assert_code(response, 200);
    return response.json;
}

json_t *command(const char *path, const char *body)
{
    struct response response = post(path, body);
    assert_code(response, 200);
    return response.json;
}

json_t *at(const json_t *value, const char *path)
{
    for (char *rest = wend_arena_format(test_arena(), "%s", path); rest;) {
        const char *step = strsep(&rest, ".");
        value = json_is_array(value) ? json_array_get(value, strtoul(step, NULL, 10))
                                     : json_object_get(value, step);
    }
    return (json_t *)value;
}

double number_at(const json_t *value, const char *path)
{
    ck_assert_msg(json_is_number(at(value, path)), "there is no number at %s", path);
    return json_number_value(at(value, path));
}

const char *text_at(const json_t *value, const char *path)
{
    ck_assert_msg(json_is_string(at(value, path)), "there is no text at %s", path);
    return json_string_value(at(value, path));
}

FILE *open_events(const char *topics)
{
    FILE *events = fdopen(send_call("GET", format("/api/events?topics=%s", topics), ""), "r");
    char line[64] = "";
    ck_assert(fgets(line, sizeof line, events));
    assert_contains(line, " 200 ");
    return events;
}

json_t *next_event(FILE *events, const char *topic)
{
    const char *wanted = format("event: %s\n", topic);
    char *line = NULL;
    size_t capacity = 0;
    do
        ck_assert_msg(getline(&line, &capacity, events) > 0, "the stream has ended");
    while (strcmp(line, wanted) != 0);
    ck_assert(getline(&line, &capacity, events) > 0);
    json_decref(server.event);
    server.event = json_loads(line + strlen("data: "), 0, NULL);
    free(line);
    ck_assert_ptr_nonnull(server.event);
    return server.event;
}

json_t *await_phase(const char *phase)
{
    FILE *events = open_events("state");
    json_t *state = next_event(events, "state");
    for (; strcmp(text_at(state, "phase"), phase) != 0; state = next_event(events, "state"))
        ck_assert_msg(strcmp(text_at(state, "phase"), "failed") != 0, "%s",
                      text_at(state, "reason"));
    fclose(events);
    return state;
}
