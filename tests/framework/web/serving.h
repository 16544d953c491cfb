/* "wend serve" as a child process on a free port of 127.0.0.1, and a plain client for it. */
#ifndef TESTS_SERVING_H
#define TESTS_SERVING_H

#include "bench/json.h"
#include "support/support.h"

struct response {
    int code;
    const char *head, *body;
    size_t size;
    json_t *json; /* NULL if the body is not JSON */
};

/* Keeps a stack from stopping its robot because the machine is loaded. */
#define PATIENT "guard: {control_timeout: 100, sensor_timeout: 100, pose_timeout: 100}\n"

/* Serves the text of a stack on OPEN_FLOOR, as the map "floor", with further arguments. */
void serve(const char *stack, const char *arguments);
void serve_words(const char *words);
const char *served_address(void);
const char *served_token(void);

/* Signals the server, which must then exit with 0. Under a sanitizer that shows it has no leaks. */
void quit(int signal_number);

/* Connects, and sends any bytes. */
int send_bytes(const char *bytes, size_t size);

/* Sends a call with the token, and does not wait. A body's single quotes become double ones. */
int send_call(const char *method, const char *path, const char *body);

/* Reads until the server closes the connection. */
struct response receive(int connection);

/* `head` is a request's lines up to the blank one. */
struct response exchange(const char *head);

struct response get(const char *path);
struct response post(const char *path, const char *body);
struct response upload(const char *path, const char *bytes, size_t size);

#define assert_code(call, expected) \
    do { \
        struct response got = (call); \
        ck_assert_msg(got.code == (expected), "%d, not %d: %.300s", got.code, expected, got.body); \
    } while (0)

/* A call that must succeed. */
json_t *ask(const char *path);
json_t *command(const char *path, const char *body);

/* By keys and indices with dots between, such as "path.0.1". A path that leads nowhere is NULL. */
json_t *at(const json_t *value, const char *path);
double number_at(const json_t *value, const char *path);
const char *text_at(const json_t *value, const char *path);

FILE *open_events(const char *topics);

/* The data of the next event on a topic. It holds until the next call. */
json_t *next_event(FILE *events, const char *topic);

/* The first state with that phase. A mission that fails instead fails the test. */
json_t *await_phase(const char *phase);

#endif
