/* The workbench over HTTP: its page, and its API behind the checks of access.h. */
#ifndef WEB_SERVER_H
#define WEB_SERVER_H

#include "web/access.h"
#include "web/workbench.h"

enum { MAX_CONNECTIONS = 64, IDLE_SECONDS = 10, MAX_HEADER_BYTES = 32 << 10 };

/* Starts out zero. The caller gives `access` its token and hosts. */
struct server {
    struct access access;
    char address[128 + MAX_TOKEN_LENGTH]; /* for a browser, with the token */

    bool has_socket;
    int socket;
    struct MHD_Daemon *daemon;
    struct workbench *workbench;
};

/* Takes the port, or a free one for 0. `address` is an IPv4 or IPv6 address of this machine. */
wend_status server_listen(struct server *server, const char *address, uint16_t port,
                          wend_error *error);

/* Answers requests from now on, each on a thread of its own. */
wend_status server_start(struct server *server, struct workbench *workbench, wend_error *error);

/* Waits for the requests that are under way, so halt the workbench first. */
void server_close(struct server *server);

#endif
