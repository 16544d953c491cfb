/* The robot's description. */
#ifndef HOST_CONFIG_ROBOT_H
#define HOST_CONFIG_ROBOT_H

#include "host/config/parameters.h"

#include <wend/robot.h>

extern const wend_parameter_table ROBOT_PARAMETERS;

/* Indexed by drive, with NULL behind the last. */
extern const char *const DRIVE_NAMES[];

/* Checks the description, and derives the limits that it leaves out. */
wend_status robot_read(const struct parameter_reader *reader, const wend_node *mapping,
                       wend_robot *robot);

#endif
