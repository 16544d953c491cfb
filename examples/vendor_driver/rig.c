/* Stands in for the motor controller, for one driver at a time. When a driver lets go, it prints
 * how far each wheel has rolled.
 * usage: rig SOCKET */
#include "protocol.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static void serve(int link)
{
    struct acme_status status = {0};
    for (double time = now(), watchdog_time = 0;;) {
        nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
        double before = time;
        time = now();
        double seconds = fmax(fmin(time, watchdog_time) - before, 0);
        status.left_m += status.left_speed * seconds;
        status.right_m += status.right_speed * seconds;

        struct acme_order order;
        while (recv(link, &order, sizeof order, MSG_DONTWAIT) == sizeof order) {
            status.left_speed = order.left_speed;
            status.right_speed = order.right_speed;
            watchdog_time = time + order.watchdog_s;
        }
        if (time >= watchdog_time)
            status.left_speed = status.right_speed = 0;
        if (send(link, &status, sizeof status, MSG_DONTWAIT | MSG_NOSIGNAL) < 0 && errno != EAGAIN)
            break;
    }
    printf("%.3f %.3f\n", status.left_m, status.right_m);
    fflush(stdout);
}

int main(int count, char **words)
{
    struct sockaddr_un address;
    if (count != 2 || !acme_address(words[1], &address)) {
        fputs("usage: rig SOCKET\n", stderr);
        return EXIT_FAILURE;
    }
    int listener = socket(AF_UNIX, SOCK_SEQPACKET, 0);
    if (listener >= 0 && bind(listener, (struct sockaddr *)&address, sizeof address) == 0 &&
        listen(listener, 1) == 0) {
        puts("ready");
        fflush(stdout);
        for (int link; (link = accept(listener, NULL, NULL)) >= 0; close(link))
            serve(link);
    }
    perror(words[1]);
    return EXIT_FAILURE;
}
