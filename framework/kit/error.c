#include <string.h>
#include <wend/kit/error.h>
#include <wend/kit/geometry.h>

void wend_error_append(wend_error *error, const char *format, ...)
{
    size_t length = strlen(error->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text + length, sizeof error->text - length, format, arguments);
    va_end(arguments);
}

void wend_error_prepend(wend_error *error, const char *format, ...)
{
    wend_error rest = *error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    wend_error_append(error, "%s", rest.text);
}

wend_status wend_fail_at(wend_error *error, wend_status status, wend_place place,
                         const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    return wend_blame(place, status, error);
}

wend_status wend_blame(wend_place place, wend_status status, wend_error *error)
{
    if (status == WEND_OK)
        return WEND_OK;
    if (place.line)
        wend_error_prepend(error, "%s:%u:%u: ", place.source, place.line, place.column);
    else if (place.source)
        wend_error_prepend(error, "%s: ", place.source);
    return status;
}

const char *wend_status_name(wend_status status)
{
    static const char *const names[] = {
        [WEND_OK] = "ok",
        [WEND_START_BLOCKED] = "start_blocked",
        [WEND_GOAL_BLOCKED] = "goal_blocked",
        [WEND_START_OFF_MAP] = "start_off_map",
        [WEND_GOAL_OFF_MAP] = "goal_off_map",
        [WEND_NO_PATH] = "no_path",
        [WEND_TIMEOUT] = "timeout",
        [WEND_CANCELLED] = "cancelled",
        [WEND_UNSUPPORTED] = "unsupported",
        [WEND_STALE_DATA] = "stale_data",
        [WEND_NO_SAFE_COMMAND] = "no_safe_command",
        [WEND_DEVICE_FAULT] = "device_fault",
        [WEND_BAD_CONFIG] = "bad_config",
        [WEND_BAD_FILE] = "bad_file",
        [WEND_OUT_OF_MEMORY] = "out_of_memory",
        [WEND_INVALID] = "invalid",
        [WEND_CRASHED] = "crashed",
        [WEND_COLLIDED] = "collided",
        [WEND_STUCK] = "stuck",
        [WEND_LOST] = "lost",
    };
    return status >= 0 && (size_t)status < WEND_COUNT(names) ? names[status] : "failed";
}
