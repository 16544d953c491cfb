/* What passes between the driver and the motor controller of an imaginary two-wheeled vehicle: one
 * struct a packet, over a local socket. This is the part that a vendor keeps to itself. */
#ifndef ACME_PROTOCOL_H
#define ACME_PROTOCOL_H

#include <stdbool.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>

#define ACME_TRACK_M 0.5

/* The controller stops the wheels if no other order follows within `watchdog_s`. */
struct acme_order {
    double left_speed, right_speed, watchdog_s;
};

/* Sent a hundred times a second. */
struct acme_status {
    double left_speed, right_speed, left_m, right_m;
};

/* False if the path is too long for a socket. */
static inline bool acme_address(const char *path, struct sockaddr_un *address)
{
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    return snprintf(address->sun_path, sizeof address->sun_path, "%s", path) <
           (int)sizeof address->sun_path;
}

#endif
