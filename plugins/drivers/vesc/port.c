#include "port.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

/* A few cycles' requests. */
enum { MOST_BYTES_WAITING = 128 };

/* Anything slower would not carry the answers. */
static speed_t speed_of(int32_t baud)
{
    switch (baud) {
    case 57600:
        return B57600;
    case 115200:
        return B115200;
    case 230400:
        return B230400;
    case 460800:
        return B460800;
    case 921600:
        return B921600;
    default:
        return B0;
    }
}

wend_status port_check_baud(int32_t baud, wend_error *error)
{
    if (speed_of(baud) != B0)
        return WEND_OK;
    return wend_fail(error, WEND_BAD_CONFIG,
                     "\"baud\" must be 57600, 115200, 230400, 460800 or 921600, not %d", baud);
}

/* NULL, or what went wrong. */
static const char *set_up(int port, speed_t speed)
{
    struct termios mode;
    if (tcgetattr(port, &mode) != 0)
        return "is not a serial port";
    if (flock(port, LOCK_EX | LOCK_NB) != 0)
        return "is in use by another program";
    cfmakeraw(&mode);
    mode.c_iflag &= ~(tcflag_t)IXOFF;
    mode.c_cflag = (mode.c_cflag & ~(tcflag_t)(CSTOPB | CRTSCTS)) | CLOCAL | CREAD;
    if (cfsetspeed(&mode, speed) != 0 || tcsetattr(port, TCSANOW, &mode) != 0)
        return "does not take this baud rate";
    tcflush(port, TCIOFLUSH);
    return NULL;
}

wend_status port_open(const char *path, int32_t baud, int *port, wend_error *error)
{
    int opened = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (opened < 0)
        return wend_fail(error, WEND_DEVICE_FAULT, "%s: cannot be opened: %s%s", path,
                         strerror(errno),
                         errno == EACCES ? "; is this user in group dialout?" : "");
    const char *fault = set_up(opened, speed_of(baud));
    if (fault) {
        close(opened);
        return wend_fail(error, WEND_DEVICE_FAULT, "%s: %s", path, fault);
    }
    *port = opened;
    return WEND_OK;
}

static bool is_only_busy(void)
{
    return errno == EAGAIN || errno == EINTR;
}

bool port_read(int port, uint8_t *bytes, size_t room, size_t *size)
{
    ssize_t got = read(port, bytes, room);
    *size = got > 0 ? (size_t)got : 0;
    return got > 0 || (got < 0 && is_only_busy());
}

bool port_write(int port, const uint8_t *bytes, size_t size)
{
    int waiting = 0;
    if (ioctl(port, TIOCOUTQ, &waiting) == 0 && waiting > MOST_BYTES_WAITING)
        tcflush(port, TCOFLUSH);
    ssize_t sent = write(port, bytes, size);
    if (sent < 0 && !is_only_busy())
        return false;
    if (sent != (ssize_t)size)
        tcflush(port, TCOFLUSH);
    return true;
}
