/* Keeps a test's DDS traffic to itself. */
#ifndef TESTS_ROS2_CONFINE_H
#define TESTS_ROS2_CONFINE_H

#include "support/support.h"

#include <net/if.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

enum { PATIENCE_S = 120 };

/* Tries the condition every 10 ms, after doing `step`. */
#define await(condition, step) \
    for (double deadline = wall_time() + PATIENCE_S; (step), !(condition); usleep(10000)) \
    ck_assert_msg(wall_time() < deadline, "never came true: %s\n%s", #condition, warnings())

/* Every participant is configured for 127.0.0.1 without multicast. Where the system allows it, the
 * test also moves into a network of its own, which has nothing but that address. Returns a domain
 * id that other runs are unlikely to have, with room for one above it. */
static inline uint32_t confine(void)
{
    ck_assert(setenv("ROS_LOCALHOST_ONLY", "1", 1) == 0);
    const char *const others[] = {
        "ROS_DOMAIN_ID",  "ROS_AUTOMATIC_DISCOVERY_RANGE",  "ROS_DISCOVERY_SERVER",
        "CYCLONEDDS_URI", "FASTRTPS_DEFAULT_PROFILES_FILE", "FASTDDS_ENVIRONMENT_FILE"};
    for (size_t i = 0; i < WEND_COUNT(others); i++)
        unsetenv(others[i]);
    if (unshare(CLONE_NEWNET) == 0 || unshare(CLONE_NEWUSER | CLONE_NEWNET) == 0) {
        struct ifreq loopback = {.ifr_name = "lo", .ifr_flags = IFF_UP};
        int handle = socket(AF_INET, SOCK_DGRAM, 0);
        ck_assert(handle >= 0 && ioctl(handle, SIOCSIFFLAGS, &loopback) == 0);
        close(handle);
    }
    return 50 + (uint32_t)getpid() % 50;
}

#endif
