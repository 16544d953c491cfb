/* A serial port that never makes its user wait. */
#ifndef VESC_PORT_H
#define VESC_PORT_H

#include <stdbool.h>
#include <wend/base.h>

wend_status port_check_baud(int32_t baud, wend_error *error);

/* Raw, with eight bits and no flow control, and locked against a second driver. */
wend_status port_open(const char *path, int32_t baud, int *port, wend_error *error);

/* These are false once the device has gone. */
bool port_read(int port, uint8_t *bytes, size_t room, size_t *size);

/* If the line is backed up, drops all that waits on it, as commands must not arrive late. */
bool port_write(int port, const uint8_t *bytes, size_t size);

#endif
